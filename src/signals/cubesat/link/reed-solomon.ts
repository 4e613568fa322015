// The CCSDS (255,223) code in the conventional basis. The first byte is the highest power, and a shorter word has
// leading zeros that are not sent.

export const PARITY_BYTES = 32;
const FIELD_POLYNOMIAL = 0x187;
const FIRST_ROOT = 112;
const ROOT_STEP = 11;

const EXP = new Uint8Array(510);
const LOG = new Uint8Array(256);
for (let power = 0, value = 1; power < 255; power++) {
  EXP[power] = EXP[power + 255] = value;
  LOG[value] = power;
  value = (value << 1) ^ (value & 0x80 ? FIELD_POLYNOMIAL : 0);
}

const times = (a: number, b: number): number => (a && b ? EXP[LOG[a] + LOG[b]] : 0);
const over = (a: number, b: number): number => (a ? EXP[LOG[a] + 255 - LOG[b]] : 0);
/** A power of the element whose consecutive powers are the code's roots. */
const root = (power: number): number => EXP[(((ROOT_STEP * power) % 255) + 255) % 255];

/** `terms` has the lowest power first. */
function valueAt(terms: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let n = terms.length - 1; n >= 0; n--) sum = times(sum, x) ^ terms[n];
  return sum;
}

export function withParity(data: Uint8Array): Uint8Array {
  let generator = [1];
  for (let n = 0; n < PARITY_BYTES; n++) {
    const before = generator;
    generator = [...before, 0].map((term, at) => term ^ times(before[at - 1] ?? 0, root(FIRST_ROOT + n)));
  }
  const word = new Uint8Array(data.length + PARITY_BYTES);
  word.set(data);
  for (let at = 0; at < data.length; at++) {
    for (let n = 1; n <= PARITY_BYTES; n++) word[at + n] ^= times(word[at], generator[n]);
  }
  word.set(data);
  return word;
}

/** Berlekamp and Massey's shortest recurrence. It has one term more than there are errors. */
function locatorOf(syndromes: number[]): number[] {
  let locator = [1, ...syndromes.map(() => 0)];
  let spare = locator;
  let errors = 0;
  for (let n = 0; n < PARITY_BYTES; n++) {
    spare = [0, ...spare];
    let miss = 0;
    for (let at = 0; at <= errors; at++) miss ^= times(locator[at], syndromes[n - at]);
    if (miss === 0) continue;
    const next = locator.map((term, at) => term ^ times(miss, spare[at]));
    if (2 * errors <= n) {
      spare = locator.map((term) => over(term, miss));
      errors = n + 1 - errors;
    }
    locator = next;
  }
  return locator.slice(0, errors + 1);
}

/** The codeword within 16 bytes of `word`, or null if there is none. */
export function nearestCodeword(word: Uint8Array): Uint8Array | null {
  const terms = word.toReversed();
  const syndromes = Array.from({ length: PARITY_BYTES }, (_, n) => valueAt(terms, root(FIRST_ROOT + n)));
  const locator = locatorOf(syndromes);
  const places = [...terms.keys()].filter((power) => valueAt(locator, root(-power)) === 0);
  if (places.length !== locator.length - 1 || places.length > PARITY_BYTES / 2) return null;
  // Forney's formula.
  const evaluator = places.map((_, n) => locator.reduce((sum, term, at) => sum ^ times(term, syndromes[n - at]), 0));
  const slope = locator.slice(1).map((term, at) => (at % 2 === 0 ? term : 0));
  for (const power of places) {
    const x = root(-power);
    terms[power] ^= times(root(power * (1 - FIRST_ROOT)), over(valueAt(evaluator, x), valueAt(slope, x)));
  }
  return terms.reverse();
}
