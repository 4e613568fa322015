// A table with a heading, as a spreadsheet saves it or a person types it.
import { parse } from "csv-parse/sync";
import { UserError } from "../common/errors.ts";

export interface Row<Column extends string> {
  line: number;
  /** Empty where the table has no such column. */
  cells: Record<Column, string>;
  /** The cell to the right of each, where no column claims it. A hemisphere or a unit often stands there. */
  beside: Record<Column, string>;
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
 * its `headingName`.
 */
export function readTable<Column extends string>(
  text: string,
  columns: Record<Column, RegExp>,
  needed: NoInfer<Column>[],
): Row<Column>[] | null {
  const names = Object.keys(columns) as Column[];
  const columnOf = (cell: string): Column | undefined => names.find((name) => columns[name].test(headingName(cell)));
  const isHeading = ({ cells }: Records[number]): boolean => needed.every((name) => cells.map(columnOf).includes(name));
  // The heading decides. A guess from the counts of cells is misled by decimal commas, ragged rows and long titles.
  for (const delimiter of [...SEPARATORS, " "]) {
    const records = tableRecords(text, delimiter);
    const at = records.findIndex(isHeading);
    if (at < 0) continue;
    const heading = records[at].cells.map(columnOf);
    const twice = heading.find((name, index) => name && heading.indexOf(name) < index);
    if (twice) throw new UserError("table.twoColumns", { line: records[at].line, column: twice });
    const rows = records.slice(at + 1).filter((record) => !Bun.deepEquals(record.cells, records[at].cells));
    return rows.map(({ line, cells }) => {
      if (cells.slice(heading.length).some(Boolean))
        throw new UserError(delimiter === " " ? "table.moreWords" : "table.moreCells", { line });
      const named = names.map((name) => [name, cells[heading.indexOf(name)] ?? ""]);
      const beside = names.map((name) => {
        const next = heading.indexOf(name) + 1;
        return [name, (next > 0 && !heading[next] && cells[next]) || ""];
      });
      return { line, cells: Object.fromEntries(named), beside: Object.fromEntries(beside) };
    });
  }
  return null;
}
