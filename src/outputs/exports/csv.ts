import Papa from "papaparse";
import { heardTimeOf, type LoggedEvent } from "../../tracking/events.ts";
import { originOf } from "../../tracking/observation.ts";
import { rowOf } from "../../words/events/describe.ts";
import { type ExportSource, homerLine, kindOf } from "../describe.ts";
import { ListedNames } from "../names.ts";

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
  "target",
  "fromLat",
  "fromLon",
  "bearingDeg",
  "sigmaDeg",
  "method",
  "levelDbHz",
  "bearingUid",
  "listedAs",
  "timeGuessed",
] as const;

export type Cell = string | number | boolean | null | undefined;

function particulars(event: LoggedEvent): Record<string, Cell> {
  if ("category" in event) return { kind: kindOf(event) };
  const origin = originOf(event);
  const kind = origin === "real" ? undefined : origin;
  if (!("heardT" in event)) {
    const text = rowOf(event).filter(Boolean).join(" ");
    const place = "from" in event && { fromLat: event.from.lat, fromLon: event.from.lon };
    return { kind, text, ...place, ...("bearingDeg" in event && { bearingUid: event.uid }) };
  }
  const isPlain = !event.resumed && event.stoppedAfter === undefined;
  return { kind, text: isPlain ? undefined : homerLine(event, null), heardTime: heardTimeOf(event) };
}

/** An event as one row, without the columns that do not apply to it. */
export function flatEvent(event: LoggedEvent, ownStation: string, listedAs: string | null): Record<string, Cell> {
  const all: Record<string, unknown> = {
    eventId: event.id,
    station: ownStation,
    ...event,
    ...particulars(event),
    listedAs: listedAs ?? undefined,
  };
  return Object.fromEntries(COLUMNS.flatMap((name) => (all[name] === undefined ? [] : [[name, all[name] as Cell]])));
}

// Without it Excel reads the file in the local code page.
export const BYTE_ORDER_MARK = "\ufeff";

// A spreadsheet would run text that starts like a formula.
const guarded = (cell: Cell): Cell =>
  typeof cell === "string" && /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
// In some countries it would part the cell at these.
const quotes = (cell: Cell): boolean => typeof cell === "string" && /[;\t]/.test(cell);

/** RFC 4180. */
export function csvRow(cells: readonly Cell[]): string {
  return `${Papa.unparse([cells.map(guarded)], { quotes })}\r\n`;
}

export function* writeCsv({ log, filter, station }: ExportSource): Generator<string> {
  yield BYTE_ORDER_MARK + csvRow(COLUMNS);
  const names = new ListedNames(log);
  for (const event of log.each(filter)) {
    const row = flatEvent(event, station, names.ofEvent(event));
    yield csvRow(COLUMNS.map((name) => row[name]));
  }
}
