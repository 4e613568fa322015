import type { Bits } from "../../../common/bits.ts";

export interface BchOptions {
  /** Of the shortened codeword. */
  length: number;
  /** How many errors the code corrects. */
  reach: number;
  generator: bigint;
  fieldPolynomial: number;
}

export interface Correction {
  word: Bits;
  /** Indexes into the word, ascending. */
  errors: number[];
}

/** A shortened binary BCH code with roots α¹…α²ᵗ. A word is its data and then its parity, highest power first. */
export class BchCode {
  readonly length: number;
  readonly reach: number;
  readonly parityBits: number;
  readonly dataBits: number;
  /** The syndrome of an error in each place: the columns of the parity-check matrix. */
  readonly columns: readonly bigint[];
  private readonly powers: number[] = [];
  private readonly logs: number[] = [];

  constructor({ length, reach, generator, fieldPolynomial }: BchOptions) {
    this.length = length;
    this.reach = reach;
    this.parityBits = generator.toString(2).length - 1;
    this.dataBits = length - this.parityBits;
    const columns = [1n];
    while (columns.length < length) {
      const shifted = columns[0] << 1n;
      columns.unshift(shifted >> BigInt(this.parityBits) ? shifted ^ generator : shifted);
    }
    this.columns = columns;
    const fieldSize = 2 ** Math.floor(Math.log2(fieldPolynomial));
    for (let log = 0, power = 1; log < fieldSize - 1; log++) {
      this.powers[log] = power;
      this.logs[power] = log;
      power = 2 * power >= fieldSize ? (2 * power) ^ fieldPolynomial : 2 * power;
    }
  }

  /** The word's remainder by the generator: zero for a codeword. */
  syndrome(word: Bits): bigint {
    let remainder = 0n;
    for (let index = 0; index < word.length; index++) if (word[index]) remainder ^= this.columns[index];
    return remainder;
  }

  /** The parity of the first `dataBits` bits. */
  parity(data: Bits): Bits {
    const remainder = this.syndrome(data.subarray(0, this.dataBits));
    return Uint8Array.from(remainder.toString(2).padStart(this.parityBits, "0"), Number);
  }

  /** Writes a word's parity in place. */
  seal(word: Bits): void {
    word.set(this.parity(word), this.dataBits);
  }

  /** The codeword within `maxErrors` of a word, or null. The word itself is left as it is. */
  correct(word: Bits, maxErrors = this.reach): Correction | null {
    const locator = this.errorLocator(word);
    const count = locator.length - 1;
    if (count > Math.min(maxErrors, this.reach)) return null;
    const errors: number[] = [];
    for (let index = 0; index < this.length && errors.length < count; index++) {
      if (this.evaluate(locator, this.length - 1 - index) === 0) errors.push(index);
    }
    // Too few roots: some lie in the shortened-away places, or outside the field.
    if (errors.length < count) return null;
    const corrected = word.slice();
    for (const index of errors) corrected[index] ^= 1;
    return { word: corrected, errors };
  }

  /** `value` × α^`log`. */
  private scale(value: number, log: number): number {
    return value === 0 ? 0 : this.powers[(this.logs[value] + log) % this.powers.length];
  }

  /** A polynomial, highest power first, at α^`log`. */
  private evaluate(polynomial: ArrayLike<number>, log: number): number {
    let sum = 0;
    for (let index = 0; index < polynomial.length; index++) sum = this.scale(sum, log) ^ polynomial[index];
    return sum;
  }

  /** Berlekamp-Massey. Read highest power first, the result has a root α^p for an error at power p. */
  private errorLocator(word: Bits): number[] {
    const syndromes = Array.from({ length: 2 * this.reach }, (_, index) => this.evaluate(word, index + 1));
    let locator = [1];
    let previous = [1];
    for (let step = 0; step < syndromes.length; step++) {
      previous = [0, ...previous];
      const discrepancy = locator.reduce(
        (sum, term, index) => (term === 0 ? sum : sum ^ this.scale(syndromes[step - index], this.logs[term])),
        0,
      );
      if (discrepancy === 0) continue;
      const log = this.logs[discrepancy];
      const next = Array.from(
        { length: Math.max(locator.length, previous.length) },
        (_, index) => (locator[index] ?? 0) ^ this.scale(previous[index] ?? 0, log),
      );
      if (previous.length > locator.length)
        previous = locator.map((term) => this.scale(term, this.powers.length - log));
      locator = next;
    }
    return locator;
  }
}
