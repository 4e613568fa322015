import { readScreen } from "../../test/support/console.ts";

// Half a character cell, in the kernel's font.
const DOT_PIXELS = 8;
// A console has 16. Smooth letters have many more.
const PAGE_COLOURS = 64;

/** What a screendump shows: the kiosk's page, or the console's large letters. `turned` is case.txt's rotate = 90. */
export function readDisplay(ppm, turned = false) {
  const [header, ...size] = /^P6\s(\d+) (\d+)\s255\s/.exec(ppm.toString("latin1", 0, 32));
  const [width, height] = size.map(Number);
  const pixel = (x, y) => ppm.readUIntBE(header.length + 3 * (y * width + x), 3);
  const colours = new Set();
  for (let y = 0; y < height; y += 2) for (let x = 0; x < width; x++) colours.add(pixel(x, y));
  if (colours.size > PAGE_COLOURS) return { page: true, large: "" };

  const dot = (across, down) => {
    const [x, y] = [across, down].map((dots) => (dots + 0.5) * DOT_PIXELS);
    return turned ? pixel(y, height - 1 - x) : pixel(x, y);
  };
  const [across, down] = (turned ? [height, width] : [width, height]).map((pixels) => pixels / DOT_PIXELS);
  // No row has ink in its first cell.
  const ink = (column, row) => Number(dot(column, row) !== dot(0, row));
  const rows = Array.from({ length: down / 2 }, (_, row) =>
    Array.from({ length: across }, (_, column) => " ▀▄█"[ink(column, 2 * row) + 2 * ink(column, 2 * row + 1)]).join(""),
  );
  return { page: false, large: readScreen(rows).large };
}
