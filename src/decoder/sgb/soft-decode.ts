// Decodes BCH(250,202) from soft bits, which may include erasures, and decides whether to trust the result.
import type { Bits } from "../../message/bits.ts";
import { SGB_BCH } from "../../message/sgb/codes.ts";
import { PREAMBLE_BITS } from "../../simulator/sgb-spreading.ts";
import type { Piece } from "./carrier-phase.ts";

// A word's surprise is -ln of its probability given the soft bits. At most e^s words have a surprise under s, and one
// in 2⁴⁸ of the wrong ones is a codeword. So this limit lets a wrong message through less than once in a million
// bursts, however badly the soft bits are scaled. It allows 28 erased bits.
const MAX_SURPRISE = SGB_BCH.parityBits * Math.LN2 - Math.log(1e6);
// No bit is held to be surer than this, so that a click costs little.
const MAX_CERTAINTY = 12;
// Firm bits can be wrong too, if they were sent so. One random word in 35,000 is this near a codeword; at the code's
// full reach of 6 it is one in 850.
const MAX_FIRM_ERRORS = 5;
const PREAMBLE = 2 * PREAMBLE_BITS;

export interface Decoded {
  word: Bits;
  sliced: Bits;
}

/** The surprise of one bit, whose log-likelihood ratio in its favour is given. */
function surpriseOf(ratio: number): number {
  return Math.log1p(Math.exp(-Math.abs(ratio))) + Math.max(0, -ratio);
}

/** Ordered-statistics decoding: the least certain bits are solved for, with at most one error among the others. */
class OrderedDecoder {
  /** The places solved for, and the rows that have been reduced to them. */
  private readonly basis: { place: number; column: bigint; pivot: bigint; uses: bigint }[] = [];
  private readonly others: { place: number; uses: bigint }[] = [];

  constructor(private readonly certainties: Float64Array) {
    for (const place of [...certainties.keys()].sort((a, b) => certainties[a] - certainties[b])) {
      const { column, uses } = this.reduce(SGB_BCH.columns[place]);
      if (column === 0n) this.others.push({ place, uses });
      else this.basis.push({ place, column, pivot: column & -column, uses: uses | (1n << BigInt(this.basis.length)) });
    }
  }

  /** The codeword that differs from `sliced` by the least certainty, if that is under `maxCost`. */
  nearest(sliced: Bits, maxCost: number): Bits | null {
    const solution = this.reduce(SGB_BCH.syndrome(sliced)).uses;
    let best: number[] | null = null;
    let bestCost = maxCost;
    for (const other of [null, ...this.others]) {
      if (other && this.certainties[other.place] >= bestCost) break;
      const uses = solution ^ (other?.uses ?? 0n);
      const places = this.basis.filter((_, index) => (uses >> BigInt(index)) & 1n).map(({ place }) => place);
      if (other) places.push(other.place);
      const cost = places.reduce((sum, place) => sum + this.certainties[place], 0);
      if (cost < bestCost) [best, bestCost] = [places, cost];
    }
    return best && sliced.map((bit, place) => bit ^ Number(best.includes(place)));
  }

  /** Writes a syndrome as a sum of the basis's places, as far as it goes. */
  private reduce(syndrome: bigint): { column: bigint; uses: bigint } {
    let column = syndrome;
    let uses = 0n;
    for (const row of this.basis) {
      if ((column & row.pivot) === 0n) continue;
      column ^= row.column;
      uses ^= row.uses;
    }
    return { column, uses };
  }
}

/** Each way of settling the sign of each piece and of Q, likeliest first by what was heard of the preamble. */
function readings(ratios: Float64Array, pieces: readonly Piece[]): { sliced: Bits; surprise: number }[] {
  const all = Array.from({ length: 2 << pieces.length }, (_, choice) => {
    const signed = ratios.slice();
    for (const [index, { from, to }] of pieces.entries()) {
      for (let n = 2 * from; n < 2 * to; n++) if (((choice >> (index + 1)) ^ (choice & n)) & 1) signed[n] *= -1;
    }
    return {
      sliced: Uint8Array.from(signed.subarray(PREAMBLE), (ratio) => Number(ratio < 0)),
      surprise: signed.subarray(0, PREAMBLE).reduce((sum, ratio) => sum + surpriseOf(ratio), 0),
    };
  }).sort((a, b) => a.surprise - b.surprise);
  const least = all[0].surprise;
  const total = all.reduce((sum, { surprise }) => sum + Math.exp(least - surprise), 0);
  return all.map(({ sliced, surprise }) => ({ sliced, surprise: surprise - least + Math.log(total) }));
}

/** `ratios` are log-likelihood ratios of all 300 bits, the preamble first. Null when no message can be trusted. */
export function decodeSoftly(ratios: Float64Array, pieces: readonly Piece[]): Decoded | null {
  const limited = ratios.map((ratio) => Math.sign(ratio) * Math.min(Math.abs(ratio), MAX_CERTAINTY));
  const certainties = limited.subarray(PREAMBLE).map(Math.abs);
  const doubt = certainties.reduce((sum, certainty) => sum + surpriseOf(certainty), 0);
  if (!(doubt < MAX_SURPRISE)) return null;
  const decoder = new OrderedDecoder(certainties);
  for (const { sliced, surprise } of readings(limited, pieces)) {
    const word =
      decoder.nearest(sliced, MAX_SURPRISE - doubt - surprise) ??
      (doubt + surprise < Math.LN2 ? SGB_BCH.correct(sliced, MAX_FIRM_ERRORS)?.word : null);
    // The all-zero word is a codeword, and is what the bare code with no message gives.
    if (word?.includes(1)) return { word, sliced };
  }
  return null;
}
