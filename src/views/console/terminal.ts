// Fits panels to a Linux console of any size, as console_codes(4) has it.
import { inLetters, LETTER, largeRows } from "./letters.ts";

export interface Size {
  columns: number;
  rows: number;
}

// The console has no bright background, so each of these is bright on dark or black on grey.
const COLOURS = {
  quiet: "0;1;37;40",
  active: "0;1;37;44",
  doubt: "0;1;33;45",
  alarm: "0;1;37;41",
  marked: "0;30;47",
};

/** A stripe across the screen. */
export interface Panel {
  colour: keyof typeof COLOURS;
  large?: string;
  small?: string[];
  /** Where not all can be large, the lowest are the first to be written small. */
  rank?: number;
}

/** Only what the console's font has, and so no control character. */
function printable(text: string): string {
  return text
    .replace(/[′’]/g, "'")
    .replaceAll("\u202f", "\u00a0")
    .replaceAll("″", '"')
    .replace(/[^ -~\u00a0-\u00ff]/gu, "?");
}

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`[^ ].{0,${width - 1}}(?= |$)|[^ ]{1,${width}}`, "g")) ?? [];
}

/** A scale of 0 is the console's own letters. */
function rowsOf({ large = "", small = [] }: Panel, scale: number, columns: number): string[] {
  const plain = (text: string): string[] => wrapped(printable(text), columns - 2).map((line) => ` ${line}`);
  const [letters, width] = [inLetters(large), Math.floor(columns / (LETTER.columns * scale))];
  const heading =
    letters && scale > 0 ? wrapped(letters, width).flatMap((line) => largeRows(line, scale)) : plain(large);
  return [...heading, ...small.flatMap(plain)];
}

// "NOT HEARD", which is never broken.
const LEAST_LETTERS = 9;

/** Each panel's rows, as large as they fit. */
function fitted(panels: Panel[], { columns, rows }: Size): string[][] {
  const largest = Math.floor(columns / (LETTER.columns * LEAST_LETTERS));
  const ranks = [...new Set(panels.map(({ rank = Infinity }) => rank))].sort((a, b) => a - b);
  const choices = [
    ...Array.from({ length: largest }, (_, index) => panels.map(() => largest - index)),
    ...ranks.map((lowest) => panels.map(({ rank = Infinity }) => (rank > lowest ? Math.min(1, largest) : 0))),
  ];
  let drawn: string[][] = [];
  for (const scales of choices) {
    drawn = panels.map((panel, index) => rowsOf(panel, scales[index], columns));
    if (drawn.flat().length <= rows) break;
  }
  return drawn;
}

/** One line that paints every cell, so that nothing flickers, scrolls or is left over from the last. */
export function paint(panels: Panel[], size: Size): string {
  const drawn = fitted(panels, size);
  let spare = Math.max(0, size.rows - drawn.flat().length);
  let sharers = panels.filter(({ large }) => large).length;
  const rows = panels.flatMap(({ colour, large }, index) => {
    const extra = large ? Math.ceil(spare / sharers--) : 0;
    spare -= extra;
    const [above, below] = [Math.floor(extra / 2), Math.ceil(extra / 2)].map((count) => Array<string>(count).fill(""));
    return [...above, ...drawn[index], ...below].map((row) => `\x1b[${COLOURS[colour]}m${row.padEnd(size.columns)}`);
  });
  return rows
    .slice(0, size.rows)
    .map((row, index) => `\x1b[${index + 1}H${row}`)
    .join("");
}
