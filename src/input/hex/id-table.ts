// Finds the column of a table that its heading names as the beacon's ID, or its message.
import { headingName, isNoValue, type Records, SEPARATORS, tableRecords } from "../table.ts";

export interface IdCell {
  line: number;
  text: string;
}

export interface IdColumn {
  cells: IdCell[];
  /** The heading can mean nothing else, so even plain digits under it are an ID. */
  isSure: boolean;
}

/** Best first. The last may as well head a row's number or a model's name. */
const HEADINGS = [
  /hex(a|adecimale?)?(id|code|uin)|(id|code|identifiant)hex|(15|23)(digit)?hex|^uin|uin$|(beacon|epirb|plb|elt|406|sarsat)(id|ident)|(id|identifiant)(dela)?balise/,
  /^(\d\d|raw|beacon)?hex(a|adecimal)?(message|msg)?$/,
  /^(id|identity|identifier|identifiant|kennung|code|beacon|balise|epirb|plb|elt|message|msg|frame|trame)$/,
];
const MOST_LINES_ABOVE = 40;
const HEADINGS_TRIED = 3;
const ROWS_TRIED = 200;

/** Columns that are lined up with spaces. A cell belongs to the heading that it stands under. */
function alignedRecords(lines: string[], headingAt: number): Records {
  const spansOf = (line: string) => [...line.matchAll(/\S+(?: \S+)*/g)];
  const heads = spansOf(lines[headingAt]);
  return lines.slice(headingAt).flatMap((text, offset) => {
    if (/^[\s=+-]*$|^\s*#/.test(text)) return [];
    const spans = spansOf(text);
    const under = ({ index, 0: name }: RegExpExecArray): string =>
      spans.find((span) => span.index < index + name.length && span.index + span[0].length > index)?.[0] ?? "";
    const cells = spans.length === heads.length ? spans.map(([cell]) => cell) : heads.map(under);
    return { line: headingAt + offset + 1, cells };
  });
}

/** The table under a line, in each way that it can be cut. */
function* tablesUnder(lines: string[], at: number): Generator<Records> {
  const rest = "\n".repeat(at) + lines.slice(at).join("\n");
  for (const separator of SEPARATORS.filter((each) => lines[at].includes(each))) yield tableRecords(rest, separator);
  if (/\S {2,}\S/.test(lines[at])) yield alignedRecords(lines, at);
}

const rankOf = (cell: string): number => HEADINGS.findIndex((heading) => heading.test(headingName(cell)));

export const isIdHeading = (line: string): boolean => [0, 1].includes(rankOf(line));

function columnIn([heading, ...records]: Records, holdsMessage: (text: string) => boolean): IdColumn | null {
  if (!heading || heading.cells.length < 2) return null;
  const rows = records.filter(({ cells }) => !Bun.deepEquals(cells, heading.cells));
  const named = heading.cells.map((cell, at) => ({ at, rank: rankOf(cell) })).filter(({ rank }) => rank >= 0);
  const filled = named.filter(({ at }) => rows.slice(0, ROWS_TRIED).some(({ cells }) => holdsMessage(cells[at] ?? "")));
  // A column of IDs that are all mistyped is still the one to speak of, unless the IDs are plainly elsewhere.
  const isAnywhere = rows
    .slice(0, ROWS_TRIED)
    .some(({ cells }) => cells.some((cell) => /[A-F]/i.test(cell) && holdsMessage(cell)));
  const usable = filled.length > 0 || isAnywhere ? filled : named.filter(({ rank }) => rank < 2);
  if (usable.length === 0) return null;
  const best = Math.min(...usable.map(({ rank }) => rank));
  const columns = usable.filter(({ rank }) => rank === best);
  const cells = rows.flatMap(({ line, cells }) => columns.map(({ at }) => ({ line, text: cells[at] ?? "" })));
  return { cells: cells.filter(({ text }) => text && !isNoValue(text)), isSure: best < 2 };
}

/** Null where no heading above the first message names such a column. */
export function idColumn(lines: string[], holdsMessage: (text: string) => boolean): IdColumn | null {
  const top = lines.slice(0, MOST_LINES_ABOVE);
  const firstMessageAt = top.findIndex(holdsMessage);
  const above = firstMessageAt < 0 ? top : top.slice(0, firstMessageAt);
  const headings = [...above.keys()].filter((at) => above[at].split(/[\t;|,]| {2}/).some((cell) => rankOf(cell) >= 0));
  // The lowest first, since a title may name IDs too.
  for (const at of headings.slice(-HEADINGS_TRIED).reverse()) {
    for (const records of tablesUnder(lines, at)) {
      const column = records[0]?.line === at + 1 && columnIn(records, holdsMessage);
      if (column) return column;
    }
  }
  return null;
}
