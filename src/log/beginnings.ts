// When each run and each search began, which no event says.
import type { Beginnings, Start } from "../tracking/score/score.ts";
import type { Log } from "./log.ts";

export function noteStart(log: Log, boot: number, start: Start): void {
  const starts = log.recall(`starts:${boot}`) ?? [];
  if (!Bun.deepEquals(starts.at(-1), start)) log.remember(`starts:${boot}`, [...starts, start]);
}

export function beginningsOf(log: Log, search: number): Beginnings {
  const starts = new Map<number, Start[]>();
  const began = log.recall(`began:${search}`);
  return {
    starts: (boot) => starts.getOrInsertComputed(boot, () => log.recall(`starts:${boot}`) ?? []),
    searchBeganS(boot, afterS) {
      if (began?.boot !== boot || began.monotonicS <= afterS) return null;
      return began.orLater ? "unknown" : began.monotonicS;
    },
  };
}
