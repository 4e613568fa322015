// Large letters for a text console: five dots by seven, with two dots to a character cell.

// Each is seven rows from the top, in base 32, where 16 is the leftmost dot.
const GLYPHS: Record<string, string> = {
  " ": "0000000",
  "\u00a0": "0000000",
  "-": "000e000",
  ".": "0000004",
  ",": "0000048",
  ":": "0040040",
  "'": "4400000",
  "0": "ehjlphe",
  "1": "4c4444e",
  "2": "eh1248v",
  "3": "u11e11u",
  "4": "26aiv22",
  "5": "vgu11he",
  "6": "68guhhe",
  "7": "v124888",
  "8": "ehhehhe",
  "9": "ehhf12c",
  A: "ehhvhhh",
  B: "uhhuhhu",
  C: "ehggghe",
  D: "sihhhis",
  E: "vgguggv",
  F: "vgguggg",
  G: "ehgnhhf",
  H: "hhhvhhh",
  I: "e44444e",
  J: "72222ic",
  K: "hikokih",
  L: "ggggggv",
  M: "hrllhhh",
  N: "hhpljhh",
  O: "ehhhhhe",
  P: "uhhuggg",
  Q: "ehhhlid",
  R: "uhhukih",
  S: "fgge11u",
  T: "v444444",
  U: "hhhhhhe",
  V: "hhhhha4",
  W: "hhhllrh",
  X: "hha4ahh",
  Y: "hha4444",
  Z: "v1248gv",
};

/** With the gaps before and under it, at a scale of 1. */
export const LETTER = { columns: 6, rows: 4 };

// By the upper dot and twice the lower. Each of the kernel's own fonts has these.
const CELLS = " ▀▄█";

/** The text as it can be drawn large, or null if some of it cannot. */
export function inLetters(text: string): string | null {
  const capitals = text.replaceAll("’", "'").normalize("NFD").replace(/\p{M}/gu, "").toUpperCase();
  return [...capitals].every((letter) => letter in GLYPHS) ? capitals : null;
}

/** The console's rows for one line of `inLetters`. */
export function largeRows(line: string, scale: number): string[] {
  const glyphs = [...line].map((letter) => [...`${GLYPHS[letter]}0`].map((row) => Number.parseInt(row, 32)));
  return Array.from({ length: LETTER.rows * scale }, (_, row) => {
    let cells = "";
    for (const glyph of glyphs) {
      const [upper, lower] = [2 * row, 2 * row + 1].map((dotRow) => glyph[Math.floor(dotRow / scale)]);
      for (let bit = LETTER.columns - 1; bit >= 0; bit--) {
        cells += CELLS[((upper >> bit) & 1) + 2 * ((lower >> bit) & 1)].repeat(scale);
      }
    }
    return cells;
  });
}
