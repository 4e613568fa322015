// Decodes BCH(250,202) from soft bits, which may include erasures, and decides whether to trust the result.
import type { Bits } from "../../../../common/bits.ts";
import { clamp } from "../../../../common/numbers.ts";
import { SoftDecoder } from "../../shared/soft-decoder.ts";
import { SGB_BCH } from "../message/codes.ts";
import { PREAMBLE_BITS } from "../spreading.ts";
import type { Piece } from "./carrier-phase.ts";
import type { Changes } from "./changes.ts";

// A word's surprise is -ln of its probability given the soft bits. At most e^s words have a surprise under s, and one
// in 2⁴⁸ of the wrong ones is a codeword. So this limit lets a wrong message through less than once in a million
// bursts, however badly the soft bits are scaled. It allows 28 erased bits.
const MAX_SURPRISE = SGB_BCH.parityBits * Math.LN2 - Math.log(1e6);
// No bit is held to be surer than this, so that a click costs little.
export const MAX_CERTAINTY = 12;
// Firm bits can be wrong too, if they were sent so. One random word in 35,000 is this near a codeword; at the code's
// full reach of 6 it is one in 850.
const MAX_FIRM_ERRORS = 5;
// A beacon whose parity is wrong says the same twice, so some bits are still kept to check any data that it fills in.
const REPEATED = { doubt: 1e-5, spareBits: 10 };
const PREAMBLE = 2 * PREAMBLE_BITS;
const DECODER = new SoftDecoder(SGB_BCH, 2);

export interface Decoded {
  word: Bits;
  sliced: Bits;
}

export interface Spelt extends Decoded {
  /** The message's changes as they should have arrived. */
  sent: Bits;
}

/** The message that some changes spell. The last of them says whether Q arrived inverted. */
function messageOf(changes: Bits): Bits {
  const word = new Uint8Array(SGB_BCH.length);
  for (let n = 0; n < word.length; n += 2) {
    word[n] = changes[n] ^ (word[n - 2] ?? 0);
    word[n + 1] = changes[n + 1] ^ word[n] ^ changes[word.length];
  }
  return word;
}

/** The same code as one on changes, in which a slip of the carrier's phase is a single error. */
function changesCode(): SoftDecoder["code"] {
  const columns = [...SGB_BCH.columns, 0n];
  for (let n = SGB_BCH.length - 2; n >= 0; n -= 2) {
    columns[n] ^= columns[n + 1] ^ (n + 2 < SGB_BCH.length ? columns[n + 2] : 0n);
    columns[SGB_BCH.length] ^= columns[n + 1];
  }
  return { columns, parityBits: SGB_BCH.parityBits, syndrome: (changes) => SGB_BCH.syndrome(messageOf(changes)) };
}

const CHANGES_DECODER = new SoftDecoder(changesCode(), 2);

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
  const limited = ratios.map((ratio) => clamp(ratio, -MAX_CERTAINTY, MAX_CERTAINTY));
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

/** The message's changes, and then the sense of Q, which each bit of the preamble shows. */
function softChanges(changes: Changes, limit = MAX_CERTAINTY): Float32Array {
  const soft = new Float32Array(SGB_BCH.length + 1);
  soft.set(changes.subarray(PREAMBLE));
  for (let n = 1; n < PREAMBLE; n += 2) soft[SGB_BCH.length] += changes[n];
  return soft.map((odds) => clamp(odds, -limit, limit));
}

const doubtOf = (soft: Float32Array): number => soft.reduce((sum, odds) => sum + surpriseOf(Math.abs(odds)), 0);

/** Whether enough was heard for `decodeChanges` to trust any word. */
export const isWorthDecoding = (changes: Changes): boolean => doubtOf(softChanges(changes)) < MAX_SURPRISE;

function spelt(sent: Bits, soft: Float32Array): Spelt | null {
  const word = messageOf(sent);
  const sliced = word.map((bit, n) => bit ^ sent[n] ^ Number(soft[n] > 0));
  return word.includes(1) ? { word, sliced, sent: sent.subarray(0, word.length) } : null;
}

/** As `decodeSoftly`, but so many times surer. */
export function decodeChanges(changes: Changes, surer = 1): Spelt | null {
  if (!isWorthDecoding(changes)) return null;
  const soft = softChanges(changes);
  const { word, chance } = CHANGES_DECODER.decode(soft, Infinity);
  return Math.log(surer / chance) < MAX_SURPRISE ? spelt(word, soft) : null;
}

/** For changes that were heard alike twice, and so need less of the parity to check them. More of it fills the gaps. */
export function decodeRepeated(changes: Changes): Spelt | null {
  const soft = softChanges(changes, Infinity);
  const isDataWhole = doubtOf(soft.subarray(0, SGB_BCH.dataBits)) < REPEATED.doubt;
  const maxSurprise = (SGB_BCH.parityBits + (isDataWhole ? 1 : -REPEATED.spareBits)) * Math.LN2;
  if (!(doubtOf(soft) < maxSurprise)) return null;
  const { word, chance, rivalsChance } = CHANGES_DECODER.decode(soft, Infinity);
  return -Math.log(chance) < maxSurprise && rivalsChance < REPEATED.doubt * chance ? spelt(word, soft) : null;
}
