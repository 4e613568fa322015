import { type Line, withLine } from "../tracking/hunt/lines.ts";
import type { Log } from "./log.ts";

/** The steady signals of the current search. */
export const linesIn = (log: Log): readonly Line[] => log.recall(`lines:${log.currentSearch}`) ?? [];

export function noteLines(log: Log, met: readonly Omit<Line, "id">[]): void {
  if (met.length === 0) return;
  const before = linesIn(log);
  const lines = met.reduce(withLine, before);
  if (lines !== before) log.remember(`lines:${log.currentSearch}`, lines);
}
