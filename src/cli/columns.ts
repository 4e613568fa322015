/** Rows as lines, with each column as wide as its widest cell. */
export function inColumns(rows: string[][], gap: string): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  const padded = (cell: string, column: number): string => cell.padEnd(widths[column]);
  return rows.map((cells) => cells.map(padded).join(gap).trimEnd());
}
