import { type Cell, COLUMNS, flatEvent } from "./flat-event.ts";
import type { ExportSource } from "./source.ts";

// Without it Excel reads the file in the local code page.
export const BYTE_ORDER_MARK = "\ufeff";

function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180. */
export function csvRow(cells: readonly Cell[]): string {
  return `${cells.map(cell).join(",")}\r\n`;
}

export function* writeCsv({ log, filter, station }: ExportSource): Generator<string> {
  yield BYTE_ORDER_MARK + csvRow(COLUMNS);
  for (const event of log.each(filter)) {
    const row = flatEvent(event, station);
    yield csvRow(COLUMNS.map((name) => row[name]));
  }
}
