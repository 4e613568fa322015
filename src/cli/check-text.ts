import { megahertz } from "../check/channels.ts";
import type { GoNoGo } from "../check/expected.ts";
import { cellsOf, type Measurements, overallVerdict } from "../check/measurement.ts";

export function homerTitle(frequencyHz: number | null): string {
  return frequencyHz === null ? "Homer" : `Homer on ${megahertz(frequencyHz)}`;
}

/** A table, whose notes are numbered and follow it so that it fits a terminal. */
export function reportText(title: string, measurements: Measurements): string {
  const cells = Object.values(measurements).map(cellsOf);
  if (cells.length === 0) return `${title}\nToo little of it was heard to measure it.\n`;
  const notes = [...new Set(cells.map(({ note }) => note).filter(Boolean))];
  const rows = [
    ["", "Measured", "Limit", "Verdict"],
    ...cells.map(({ label, value, limit, verdict, note }) => [
      label,
      value,
      limit,
      `${verdict === "fail" ? "FAIL" : verdict}${note ? ` [${notes.indexOf(note) + 1}]` : ""}`,
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return [
    title,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd()),
    ...notes.map((note, index) => `  [${index + 1}] ${note}`),
    `${overallVerdict(measurements)}\n`,
  ].join("\n");
}

/** A recording is over, so that what is still awaited is missing. */
export function goNoGoText({ verdict, items }: GoNoGo): string {
  const words = { go: "GO", "no-go": "NO-GO", waiting: "NOT SHOWN" };
  const lines = items.map((item) => `  ${item.label}: ${words[item.verdict]}. ${item.detail}`);
  return [`Against the expected configuration: ${words[verdict]}`, ...lines, ""].join("\n");
}
