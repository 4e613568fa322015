export interface BenchOptions {
  /** The counts that docs/design/performance.md quotes, instead of a short run. */
  full: boolean;
  /** The freshly compiled executable. */
  binary: string;
}

/** Prints a Markdown table. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}

export function percent(count: number, total: number): string {
  return `${((100 * count) / total).toFixed(1)} %`;
}

export function verdict(met: boolean): string {
  return met ? "met" : "MISSED";
}
