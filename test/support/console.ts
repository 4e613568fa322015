import { largeRows } from "../../src/views/console/letters.ts";

const ESCAPE = "\x1b";

/** The rows that one painting leaves. Any code but those which begin a row stays in them. */
export const cellsOf = (painted) => painted.split(new RegExp(`${ESCAPE}\\[\\d+H${ESCAPE}\\[[\\d;]+m`)).slice(1);

/** What a reader sees on those rows, in large letters and in small. */
export function readScreen(rows) {
  const [large, small] = [[], []];
  const lineAt = (top, scale) => {
    const shapes = [..." ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:,"].map((each) => [each, `${largeRows(each, scale)}`]);
    const band = rows.slice(top, top + 4 * scale);
    const letters = Array.from({ length: Math.floor(rows[0].length / (6 * scale)) }, (_, index) => {
      const seen = `${band.map((row) => row.slice(6 * scale * index, 6 * scale * (index + 1)))}`;
      return shapes.find(([, shape]) => shape === seen)?.[0];
    });
    return letters.includes(undefined) ? "" : letters.join("").trim();
  };
  for (let top = 0; top < rows.length; top++) {
    const scale = [1, 2, 3, 4].find((each) => lineAt(top, each));
    if (scale) large.push(lineAt(top, scale));
    else small.push(rows[top]);
    if (scale) top += 4 * scale - 1;
  }
  return { large: large.join(" "), small: small.join(" ").replace(/\s+/g, " ").trim() };
}
