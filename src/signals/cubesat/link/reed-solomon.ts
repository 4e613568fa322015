// The CCSDS (255,223) code in the conventional basis. The first byte is the highest power, and a shorter word has
// leading zeros that are not sent.
import { GaloisField } from "../../../dsp/galois-field.ts";

export const PARITY_BYTES = 32;
const FIELD = new GaloisField(0x187);
const FIRST_ROOT = 112;
const ROOT_STEP = 11;

/** A power of the element whose consecutive powers are the code's roots. */
const root = (power: number): number => FIELD.power(ROOT_STEP * power);

export function withParity(data: Uint8Array): Uint8Array {
  let generator = [1];
  for (let n = 0; n < PARITY_BYTES; n++) {
    const before = generator;
    generator = [...before, 0].map((term, at) => term ^ FIELD.times(before[at - 1] ?? 0, root(FIRST_ROOT + n)));
  }
  const word = new Uint8Array(data.length + PARITY_BYTES);
  word.set(data);
  for (let at = 0; at < data.length; at++) {
    for (let n = 1; n <= PARITY_BYTES; n++) word[at + n] ^= FIELD.times(word[at], generator[n]);
  }
  word.set(data);
  return word;
}

/** The codeword within 16 bytes of `word`, or null if there is none. */
export function nearestCodeword(word: Uint8Array): Uint8Array | null {
  const syndromes = Array.from({ length: PARITY_BYTES }, (_, n) => FIELD.valueAt(word, root(FIRST_ROOT + n)));
  const locator = FIELD.errorLocator(syndromes);
  const places = [...word.keys()].filter((power) => FIELD.valueAt(locator, root(power)) === 0);
  if (places.length !== locator.length - 1 || places.length > PARITY_BYTES / 2) return null;
  // Forney's formula, whose polynomials have the lowest power first.
  const evaluator = places.map((_, n) =>
    locator.reduce((sum, term, at) => sum ^ FIELD.times(term, syndromes[n - at]), 0),
  );
  const slope = locator.slice(1).map((term, at) => (at % 2 === 0 ? term : 0));
  const corrected = Uint8Array.from(word);
  for (const power of places) {
    const [top, bottom] = [evaluator, slope].map((terms) => FIELD.valueAt(terms.toReversed(), root(-power)));
    corrected[word.length - 1 - power] ^= FIELD.times(root(power * (1 - FIRST_ROOT)), FIELD.over(top, bottom));
  }
  return corrected;
}
