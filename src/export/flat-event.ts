import type { LoggedEvent } from "../tracking/events.ts";
import { originOf } from "../tracking/observation.ts";
import { kindOf } from "./describe.ts";

/** The columns of a table of events. Later versions add to the end. */
export const COLUMNS = [
  "eventId",
  "time",
  "type",
  "kind",
  "hexId",
  "mmsi",
  "countryCode",
  "country",
  "protocol",
  "lat",
  "lon",
  "resolutionDeg",
  "grade",
  "state",
  "heardTime",
  "frequencyHz",
  "cn0DbHz",
  "hex",
  "nmea",
  "text",
  "station",
  "search",
  "boot",
  "monotonicS",
] as const;

export type Cell = string | number | null | undefined;

function particulars(event: LoggedEvent): Record<string, Cell> {
  if ("category" in event) return { kind: kindOf(event) };
  const origin = originOf(event);
  const kind = origin === "real" ? undefined : origin;
  if (event.type !== "homer") return { kind, text: event.type === "radio" ? event.detail : event.reason };
  const heardMs = event.time && Date.parse(event.time) + 1000 * (event.heardT - event.t);
  return { kind, heardTime: heardMs ? new Date(heardMs).toISOString() : null };
}

/** An event as one row, without the columns that do not apply to it. */
export function flatEvent(event: LoggedEvent, ownStation: string): Record<string, Cell> {
  const all: Record<string, unknown> = { eventId: event.id, station: ownStation, ...event, ...particulars(event) };
  return Object.fromEntries(COLUMNS.flatMap((name) => (all[name] === undefined ? [] : [[name, all[name] as Cell]])));
}
