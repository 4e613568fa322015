// From soft bits to a message that can be trusted. A passed BCH check is weak evidence (one random word in 23 is within
// three errors of a codeword), so each field must be far likelier than all its rivals together.
import { type Bits, bitsToHex, hexToBits, readField } from "../../../../common/bits.ts";
import { hardBits, logChance, type SoftDecision, SoftDecoder } from "../../shared/soft-decoder.ts";
import { BCH1, BCH2, LONG_BITS, NORMAL_SYNC, SELF_TEST_SYNC, SHORT_BITS } from "../message/frame.ts";
import { FIRST_FIELD_END, SYNC_BITS, SYNC_SIGNS } from "./frame.ts";
import { hasPlausibleSecondField, hasSmallOffsets, isPlausible } from "./plausible.ts";
import { hasSecondCode, type SureBits, withUncoded } from "./uncoded.ts";

/** One way of laying the frame over a burst. */
export interface SoftReading {
  /** Bits 1-144 as log-likelihood ratios: positive for a one, 0 where nothing was received. */
  soft: Float32Array;
  /** The log-likelihood of this alignment; only differences between readings count. */
  score: number;
  /** How much of a bit's log-odds to believe where no code checks it. All, by default. */
  uncodedShare?: number;
}

export type TrustedMessage = SureBits & { rawHex: string };

/** As the status counts it. */
type Rejection =
  | "no frame"
  | "too many doubtful bits"
  | "sync word unclear"
  | "bits contradict the checksum"
  | "implausible content"
  | "samples lost or repeated";

export type Trust<R> = { message: TrustedMessage; reading: R } | { message: null; reason: Rejection };

// The largest chance of error accepted in a field. Most accepted words are far surer: bench/fgb-trust.bench.ts counts the wrong.
export const DOUBT = 5e-4;
/** For a weak burst on a steady carrier, whose odds are true ones. Those of audio, fading and interference are too bold. */
export const WEAK = { belowDbHz: 32, doubt: 1e-3 };
// A word that no beacon should send must be this much surer.
const IMPLAUSIBLE_FACTOR = 30;
// Of the doubt that is allowed. A rival that weighs less is not worth reading.
const LEAST_RIVAL = 0.005;
export const SOFT_LIMIT = 12;
// Support is ln(how much likelier the word is than if the bits were no codeword at all). A bit that is plainly wrong
// costs 8; a clean first field earns 14.6 and a clean second one 8.3.
const SUPPORT_LIMIT = 8;
const LEAST_SUPPORT = 3.5;
// Where every bit is plain, two were sent wrong rather than five or more. Three are too like four.
const LEAST_FIRM_SUPPORT = -2;
const LEAST_SECOND_SUPPORT = -0.5;

export const CODE_WORDS = [
  { from: SYNC_BITS, to: FIRST_FIELD_END, decoder: new SoftDecoder(BCH1) },
  { from: FIRST_FIELD_END, to: LONG_BITS, decoder: new SoftDecoder(BCH2) },
] as const;

type CodeWord = (typeof CODE_WORDS)[number];

/** If the likeliest word `fits`, its rivals that do not count for less. They are read only where that may tip the verdict. */
function decide(
  soft: Float32Array,
  { from, to, decoder }: CodeWord,
  allowedDoubt: number,
  fits: (word: Bits, best: Bits) => boolean,
): SoftDecision {
  const field = soft.subarray(from, to);
  const best = decoder.decode(field, SOFT_LIMIT);
  const excess = best.rivalsChance / best.chance / allowedDoubt;
  if (!(excess > 0.5 && excess < IMPLAUSIBLE_FACTOR && fits(best.word, best.word))) return best;
  const unfit = decoder
    .decode(field, SOFT_LIMIT, { rivalShare: LEAST_RIVAL * allowedDoubt })
    .rivals()
    .reduce((sum, { word, chance }) => sum + (fits(word, best.word) ? 0 : chance), 0);
  return { ...best, rivalsChance: best.rivalsChance - unfit * (1 - 1 / IMPLAUSIBLE_FACTOR) };
}

function support(soft: Float32Array, word: Bits, { from, to, decoder }: CodeWord): number {
  return logChance(soft.subarray(from, to), word, SUPPORT_LIMIT) + decoder.code.parityBits * Math.LN2;
}

/** The log-likelihood ratio of the normal sync word over the self-test one. */
export function normalSyncOdds(soft: Float32Array): number {
  const [normal, selfTest] = SYNC_SIGNS;
  return normal.reduce((sum, sign, place) => sum + (sign === selfTest[place] ? 0 : sign * soft[place]), 0);
}

function decideFirstField(soft: Float32Array, allowedDoubt: number): SoftDecision {
  const bits = hexToBits(NORMAL_SYNC.padEnd(SHORT_BITS / 4, "0"));
  const goesOn = soft[LONG_BITS - 1] !== 0;
  return decide(soft, CODE_WORDS[0], allowedDoubt, (word, best) => {
    bits.set(word, SYNC_BITS);
    // Its first bit says whether the message is long.
    return word.includes(1) && !(goesOn && word[0] < best[0]) && isPlausible(bits, SHORT_BITS);
  });
}

/** The reading whose first field is likeliest, and the chance that it is wrong in its bits or in its alignment. */
function bestReading<R extends SoftReading>(
  readings: R[],
  allowedDoubt: number,
): { reading: R; first: SoftDecision; doubt: number } {
  const top = Math.max(...readings.map(({ score }) => score));
  const [best, ...others] = readings
    .map((reading) => ({
      reading,
      first: decideFirstField(reading.soft, allowedDoubt),
      prior: Math.exp(reading.score - top),
    }))
    .sort((a, b) => b.prior * b.first.chance - a.prior * a.first.chance);
  let rivals = best.prior * best.first.rivalsChance;
  for (const { first, prior } of others) {
    const agrees = first.word.every((bit, place) => bit === best.first.word[place]);
    rivals += prior * (first.rivalsChance + (agrees ? 0 : first.chance));
  }
  return { reading: best.reading, first: best.first, doubt: rivals / (best.prior * best.first.chance) };
}

/** Writes bits 107-144 if they can be trusted, and returns their support; otherwise null. */
function readSecondField(soft: Float32Array, bits: Bits, allowedDoubt: number): number | null {
  const withSecond = (word: Bits): Bits => Uint8Array.of(...bits.subarray(0, FIRST_FIELD_END), ...word);
  const fits = (word: Bits): boolean =>
    [hasPlausibleSecondField, hasSmallOffsets].every((holds) => holds(withSecond(word)));
  const second = decide(soft, CODE_WORDS[1], allowedDoubt, fits);
  const doubt = second.rivalsChance / second.chance;
  const evidence = support(soft, second.word, CODE_WORDS[1]);
  if (doubt > allowedDoubt || evidence < LEAST_SECOND_SUPPORT) return null;
  // What counts against a rival counts against the winner too.
  if (!fits(second.word) && doubt * IMPLAUSIBLE_FACTOR > allowedDoubt) return null;
  if (!hasPlausibleSecondField(withSecond(second.word)) && evidence < LEAST_SUPPORT) return null;
  bits.set(second.word, FIRST_FIELD_END);
  return Math.max(0, evidence);
}

/** Judges the rival readings of one burst, of which there must be at least one. */
export function trustOf<R extends SoftReading>(readings: R[], allowedDoubt = DOUBT): Trust<R> {
  const { reading, first, doubt } = bestReading(readings, allowedDoubt);
  const { soft, uncodedShare = 1 } = reading;
  if (!(doubt <= allowedDoubt)) return { message: null, reason: "too many doubtful bits" };
  const normalOdds = normalSyncOdds(soft);
  if (Math.exp(-Math.abs(normalOdds)) > allowedDoubt) return { message: null, reason: "sync word unclear" };
  const bits = hardBits(soft);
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
    secondSupport === null
      ? withUncoded(
          soft.map((value) => uncodedShare * value),
          bits,
          Math.min(DOUBT, allowedDoubt),
        )
      : { hex: bitsToHex(bits), complete: true };
  const rawHex = bitsToHex(hardBits(soft).subarray(0, isLong && soft[SHORT_BITS] !== 0 ? LONG_BITS : SHORT_BITS));
  return { message: { ...trusted, rawHex }, reading };
}
