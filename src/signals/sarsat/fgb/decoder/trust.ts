// From soft bits to a message that can be trusted. A passed BCH check is weak evidence (one random word in 23 is within
// three errors of a codeword), so each field must be far likelier than all its rivals together.
import { type Bits, bitsToHex, hexToBits, readField } from "../../../../common/bits.ts";
import { isAllocated } from "../../shared/countries.ts";
import type { BurstDetection } from "../../shared/facts.ts";
import { logChance, type SoftDecision, SoftDecoder } from "../../shared/soft-decoder.ts";
import { BCH1, BCH2, LONG_BITS, NORMAL_SYNC, SELF_TEST_SYNC, SHORT_BITS } from "../message/frame.ts";
import { fgbFaults } from "../message/read.ts";
import { isOrbitography } from "../message/repair.ts";
import { FIRST_FIELD_END, SYNC_BITS, SYNC_SIGNS } from "./frame.ts";

/** One way of laying the frame over a burst. */
export interface SoftReading {
  /** Bits 1-144 as log-likelihood ratios: positive for a one, 0 where nothing was received. */
  soft: Float32Array;
  /** The log-likelihood of this alignment; only differences between readings count. */
  score: number;
  /** How much of a bit's log-odds to believe where no code checks it. All, by default. */
  uncodedShare?: number;
}

export type TrustedMessage = Pick<BurstDetection, "hex" | "rawHex" | "complete" | "withheld">;

/** As the status counts it. */
type Rejection =
  | "no frame"
  | "too many doubtful bits"
  | "sync word unclear"
  | "bits contradict the checksum"
  | "implausible content"
  | "samples lost or repeated";

export type Trust<R> = { message: TrustedMessage; reading: R } | { message: null; reason: Rejection };

// The largest chance of error accepted in a field. Most accepted words are far surer: bench/fgb.bench.ts counts the wrong.
export const DOUBT = 5e-4;
// A word that no beacon should send must be this much surer.
const IMPLAUSIBLE_FACTOR = 30;
export const SOFT_LIMIT = 12;
// Support is ln(how much likelier the word is than if the bits were no codeword at all). A bit that is plainly wrong
// costs 8; a clean first field earns 14.6 and a clean second one 8.3.
const SUPPORT_LIMIT = 8;
const LEAST_SUPPORT = 3.5;
// Where every bit is plain, two were sent wrong rather than five or more. Three are too like four.
const LEAST_FIRM_SUPPORT = -2;
const LEAST_SECOND_SUPPORT = -0.5;
// A bit with no parity must be this much firmer (natural log) than any that was corrected.
const FIRMER_THAN_WRONG = 3;

export const CODE_WORDS = [
  { from: SYNC_BITS, to: FIRST_FIELD_END, decoder: new SoftDecoder(BCH1) },
  { from: FIRST_FIELD_END, to: LONG_BITS, decoder: new SoftDecoder(BCH2) },
] as const;

type CodeWord = (typeof CODE_WORDS)[number];

function decide(soft: Float32Array, { from, to, decoder }: CodeWord): SoftDecision {
  return decoder.decode(soft.subarray(from, to), SOFT_LIMIT);
}

function support(soft: Float32Array, word: Bits, { from, to, decoder }: CodeWord): number {
  return logChance(soft.subarray(from, to), word, SUPPORT_LIMIT) + decoder.code.parityBits * Math.LN2;
}

/** The log-likelihood ratio of the normal sync word over the self-test one. */
export function normalSyncOdds(soft: Float32Array): number {
  const [normal, selfTest] = SYNC_SIGNS;
  return normal.reduce((sum, sign, place) => sum + (sign === selfTest[place] ? 0 : sign * soft[place]), 0);
}

function sliced(soft: Float32Array): Bits {
  return Uint8Array.from(soft, (value) => Number(value > 0));
}

function faultCount(bits: Bits, length: number): number {
  return fgbFaults(bitsToHex(bits.subarray(0, length))).length;
}

/** Whether a beacon that follows T.001 could send the first `length` bits. */
export function isPlausible(bits: Bits, length: number): boolean {
  return isAllocated(readField(bits, 27, 36)) && faultCount(bits, length) === 0;
}

/** The reading whose first field is likeliest, and the chance that it is wrong in its bits or in its alignment. */
function bestReading<R extends SoftReading>(readings: R[]): { reading: R; first: SoftDecision; doubt: number } {
  const top = Math.max(...readings.map(({ score }) => score));
  const [best, ...others] = readings
    .map((reading) => ({ reading, first: decide(reading.soft, CODE_WORDS[0]), prior: Math.exp(reading.score - top) }))
    .sort((a, b) => b.prior * b.first.chance - a.prior * a.first.chance);
  let rivals = best.prior * best.first.rivalsChance;
  for (const { first, prior } of others) {
    const agrees = first.word.every((bit, place) => bit === best.first.word[place]);
    rivals += prior * (first.rivalsChance + (agrees ? 0 : first.chance));
  }
  return { reading: best.reading, first: best.first, doubt: rivals / (best.prior * best.first.chance) };
}

/** Whether bits 107 onward have parity. Orbitography beacons put none there, and no position either. */
export const hasSecondCode = (bits: Bits): boolean => bits[SYNC_BITS] === 1 && !isOrbitography(bits);

/** The odds that any bit from 107 to `end` is not as in `bits`, with no code to say. */
export function uncodedDoubt(soft: Float32Array, bits: Bits, end: number): number {
  let odds = 0;
  for (let at = FIRST_FIELD_END; at < end; at++) odds += Math.exp(bits[at] ? -soft[at] : soft[at]);
  return odds;
}

/** A message of which nothing after bit 106 is known. */
export function firstFieldOf(bits: Bits): Omit<TrustedMessage, "rawHex"> {
  return { hex: bitsToHex(bits.slice(0, SHORT_BITS).fill(0, FIRST_FIELD_END)), complete: false, withheld: true };
}

/** As much of a message as is sure, where no code vouches for what follows the first field. */
function withUncoded(
  { soft, uncodedShare = 1 }: SoftReading,
  bits: Bits,
  allowedDoubt: number,
): Omit<TrustedMessage, "rawHex"> {
  const believed = soft.map((value) => uncodedShare * value);
  // What has turned a bit of the first field, such as a click, can turn another as plainly.
  const firmestWrong = Math.max(
    ...believed.subarray(SYNC_BITS, FIRST_FIELD_END).map((value, at) => (bits[SYNC_BITS + at] ? -value : value)),
  );
  const allowed = Math.min(allowedDoubt, Math.exp(-firmestWrong - FIRMER_THAN_WRONG));
  // About half of all orbitography beacons do send parity, and wrong bits would seldom pass it as they stand.
  const backing = BCH2.syndrome(bits.subarray(FIRST_FIELD_END)) === 0n ? 2 ** BCH2.parityBits / 2 : 1;
  const length = bits[SYNC_BITS] === 1 ? LONG_BITS : SHORT_BITS;
  const end = (hasSecondCode(bits) ? [SHORT_BITS] : [length, SHORT_BITS]).find(
    (each) => uncodedDoubt(believed, bits, each) <= allowed * (each === LONG_BITS ? backing : 1),
  );
  return end ? { hex: bitsToHex(bits.subarray(0, end)), complete: end === length } : firstFieldOf(bits);
}

/** Writes bits 107-144 if they can be trusted, and returns their support; otherwise null. */
function readSecondField(soft: Float32Array, bits: Bits, allowedDoubt: number): number | null {
  const second = decide(soft, CODE_WORDS[1]);
  const doubt = second.rivalsChance / second.chance;
  const evidence = support(soft, second.word, CODE_WORDS[1]);
  if (doubt > allowedDoubt || evidence < LEAST_SECOND_SUPPORT) return null;
  const whole = bits.slice();
  whole.set(second.word, FIRST_FIELD_END);
  const plausible = faultCount(whole, LONG_BITS) <= faultCount(whole, SHORT_BITS);
  if (!plausible && (doubt * IMPLAUSIBLE_FACTOR > allowedDoubt || evidence < LEAST_SUPPORT)) return null;
  bits.set(whole);
  return Math.max(0, evidence);
}

/** Judges the rival readings of one burst, of which there must be at least one. */
export function trustOf<R extends SoftReading>(readings: R[], allowedDoubt = DOUBT): Trust<R> {
  const { reading, first, doubt } = bestReading(readings);
  const { soft } = reading;
  if (!(doubt <= allowedDoubt)) return { message: null, reason: "too many doubtful bits" };
  const normalOdds = normalSyncOdds(soft);
  if (Math.exp(-Math.abs(normalOdds)) > allowedDoubt) return { message: null, reason: "sync word unclear" };
  const bits = sliced(soft);
  bits.set(hexToBits(normalOdds > 0 ? NORMAL_SYNC : SELF_TEST_SYNC));
  bits.set(first.word, SYNC_BITS);
  const isLong = readField(bits, 25, 25) === 1;
  const secondSupport = hasSecondCode(bits) ? readSecondField(soft, bits, allowedDoubt) : null;
  const evidence = support(soft, first.word, CODE_WORDS[0]) + (secondSupport ?? 0);
  const isFirm = soft.subarray(SYNC_BITS, FIRST_FIELD_END).every((value) => Math.abs(value) >= SUPPORT_LIMIT);
  if (evidence < (isFirm ? LEAST_FIRM_SUPPORT : LEAST_SUPPORT))
    return { message: null, reason: "bits contradict the checksum" };
  const plausible = isPlausible(bits, SHORT_BITS);
  const beyondDoubt = doubt * IMPLAUSIBLE_FACTOR <= allowedDoubt && evidence >= LEAST_SUPPORT + SUPPORT_LIMIT / 2;
  // All zeros is a codeword, and is what a steady pattern decodes to.
  if (!first.word.includes(1) || !(plausible || beyondDoubt)) return { message: null, reason: "implausible content" };
  const trusted =
    secondSupport === null ? withUncoded(reading, bits, allowedDoubt) : { hex: bitsToHex(bits), complete: true };
  const rawHex = bitsToHex(sliced(soft).subarray(0, isLong && soft[SHORT_BITS] !== 0 ? LONG_BITS : SHORT_BITS));
  return { message: { ...trusted, rawHex }, reading };
}
