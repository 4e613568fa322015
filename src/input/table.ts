// A table with a heading, as a spreadsheet saves it or a person types it.
import { parse } from "csv-parse/sync";
import { UserError } from "../common/errors.ts";

export interface Row<Column extends string> {
  line: number;
  /** Empty where the table has no such column. */
  cells: Record<Column, string>;
  /** The cell to the right of each, where no column claims it. A hemisphere or a unit often stands there. */
  beside: Record<Column, string>;
  /** Each column's heading, as it is written. */
  headings: Record<Column, string>;
  /** The cells that no column claims, by their headings. */
  others: ReadonlyMap<string, string>;
}

export type Records = { line: number; cells: string[] }[];

export const SEPARATORS = ["\t", ";", "|", ","];

const plain = (cell: string): string =>
  cell
    .replace(/º/g, "°")
    .replace(/″/g, '"')
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/^\s*(?:="(.*)"|'(.*))\s*$/s, "$1$2")
    .trim();

/** In lower case, with only letters and digits left. */
export const headingName = (cell: string): string => cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** What R, Python, a spreadsheet or a person writes where there is no value. */
export const isNoValue = (cell: string): boolean => /^([-–—?]+|#?n\/?a|<na>|nan|none|null|nil)$/i.test(cell);

export function tableRecords(text: string, delimiter: string): Records {
  const records: Records = [];
  parse(delimiter === " " ? text.replace(/^[ \t]+/gm, "").replace(/[ \t]+/g, " ") : text, {
    delimiter,
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
    ltrim: delimiter !== " ",
    on_skip: (error) => void records.push({ line: Number(error?.lines), cells: ["a quote that is never closed"] }),
    on_record: (cells: string[], { lines }) => void records.push({ line: lines, cells: cells.map(plain) }),
  });
  // Blank rows, comments, and the rule and the fences of Markdown.
  return records.filter(({ cells }) => !/^[\s:+=-]*$/.test(cells.join("")) && !/^(#|\/\/)(\s|$)|^```/.test(cells[0]));
}

/**
 * The rows under the first line that names all the `needed` columns; null if none does. A column's pattern is tried on
 * its `headingName`. Of several patterns, the first that any heading fits is taken.
 */
export function readTable<Column extends string>(
  text: string,
  columns: Record<Column, RegExp | RegExp[]>,
  needed: NoInfer<Column>[],
): Row<Column>[] | null {
  const names = Object.keys(columns) as Column[];
  const patterns = (name: Column): RegExp[] => [columns[name]].flat();
  const fits = (pattern: RegExp, cell: string): boolean => pattern.test(headingName(cell));
  const isHeading = ({ cells }: Records[number]): boolean =>
    needed.every((name) => patterns(name).some((pattern) => cells.some((cell) => fits(pattern, cell))));
  // The heading decides. A guess from the counts of cells is misled by decimal commas, ragged rows and long titles.
  for (const delimiter of [...SEPARATORS, " "]) {
    const records = tableRecords(text, delimiter);
    const at = records.findIndex(isHeading);
    if (at < 0) continue;
    const heading = records[at].cells;
    const claimed: Column[] = [];
    for (const name of names) {
      const [index, twin] =
        patterns(name)
          .map((pattern) => [...heading.keys()].filter((each) => !claimed[each] && fits(pattern, heading[each])))
          .find((found) => found.length > 0) ?? [];
      if (twin !== undefined)
        throw new UserError("table.twoColumns", {
          line: records[at].line,
          first: heading[index],
          second: heading[twin],
        });
      if (index !== undefined) claimed[index] = name;
    }
    const byColumn = (cellAt: (index: number) => string | undefined) =>
      Object.fromEntries(
        names.map((name) => [name, (claimed.includes(name) && cellAt(claimed.indexOf(name))) || ""]),
      ) as Record<Column, string>;
    const headings = byColumn((index) => heading[index]);
    const unclaimed = [...heading.keys()].filter((index) => heading[index] && !claimed[index]);
    const rows = records.slice(at + 1).filter((record) => !Bun.deepEquals(record.cells, heading));
    return rows.map(({ line, cells }) => {
      if (cells.slice(heading.length).some(Boolean))
        throw new UserError(delimiter === " " ? "table.moreWords" : "table.moreCells", { line });
      return {
        line,
        cells: byColumn((index) => cells[index]),
        beside: byColumn((index) => (claimed[index + 1] ? "" : cells[index + 1])),
        headings,
        others: new Map(unclaimed.map((index) => [heading[index], cells[index] ?? ""])),
      };
    });
  }
  return null;
}
