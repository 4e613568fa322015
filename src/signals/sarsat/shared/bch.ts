import type { Bits } from "../../../common/bits.ts";
import { GaloisField } from "../../../dsp/galois-field.ts";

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
  private readonly field: GaloisField;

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
    this.field = new GaloisField(fieldPolynomial);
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
    const { field } = this;
    const syndromes = Array.from({ length: 2 * this.reach }, (_, n) => field.valueAt(word, field.power(n + 1)));
    const locator = field.errorLocator(syndromes);
    const count = locator.length - 1;
    if (count > Math.min(maxErrors, this.reach)) return null;
    const errors: number[] = [];
    for (let index = 0; index < this.length && errors.length < count; index++) {
      if (field.valueAt(locator, field.power(this.length - 1 - index)) === 0) errors.push(index);
    }
    // Too few roots: some lie in the shortened-away places, or outside the field.
    if (errors.length < count) return null;
    const corrected = word.slice();
    for (const index of errors) corrected[index] ^= 1;
    return { word: corrected, errors };
  }
}
