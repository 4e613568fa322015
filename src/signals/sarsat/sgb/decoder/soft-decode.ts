// Decodes BCH(250,202) from soft bits, which may include erasures, and decides whether to trust the result.
import type { Bits } from "../../../../common/bits.ts";
import { SoftDecoder } from "../../shared/soft-decoder.ts";
import { SGB_BCH } from "../message/codes.ts";
import { PREAMBLE_BITS } from "../spreading.ts";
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
const DECODER = new SoftDecoder(SGB_BCH, 1);

export interface Decoded {
  word: Bits;
  sliced: Bits;
}

/** The surprise of one bit, whose log-likelihood ratio in its favour is given. */
function surpriseOf(ratio: number): number {
  return Math.log1p(Math.exp(-Math.abs(ratio))) + Math.max(0, -ratio);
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
  for (const { sliced, surprise } of readings(limited, pieces)) {
    if (doubt + surprise >= MAX_SURPRISE) break;
    const soft = DECODER.decode(
      certainties.map((certainty, place) => (sliced[place] ? certainty : -certainty)),
      Infinity,
    );
    const firm = doubt + surprise < Math.LN2 ? SGB_BCH.correct(sliced, MAX_FIRM_ERRORS)?.word : null;
    const word = surprise - Math.log(soft.chance) < MAX_SURPRISE ? soft.word : firm;
    // The all-zero word is a codeword, and is what the bare code with no message gives.
    if (word?.includes(1)) return { word, sliced };
  }
  return null;
}
