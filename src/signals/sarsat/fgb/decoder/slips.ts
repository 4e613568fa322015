import { type Bits, hexToBits } from "../../../../common/bits.ts";
import { median, runningSums } from "../../../../common/numbers.ts";
import type { SoftDecision } from "../../shared/soft-decoder.ts";
import { LONG_BITS, NORMAL_SYNC, SHORT_BITS } from "../message/frame.ts";
import { isOrbitography } from "../message/repair.ts";
import { FIRST_FIELD_END, SYNC_BITS } from "./frame.ts";
import { isPlausible } from "./plausible.ts";
import { CODE_WORDS, DOUBT, SOFT_LIMIT, type SoftReading, type Trust, type TrustedMessage, trustOf } from "./trust.ts";

// Samples that are lost or repeated without a word shift the rest of a message. The codes are cyclic, so a shifted field
// is often another codeword, and no check of its own can tell. The bit clock breaks at such a slip unless it is of whole
// bits, and then the burst has the wrong length.

/** What a burst's samples show beyond its soft bits. Places are in bits from its first. */
export interface Course {
  /** The log-likelihood that a bit begins at a place, against none; 0 where that is not known. */
  presenceAt(place: number): number;
  /** The soft bits of a message of any length. */
  softBits(count: number): Float32Array;
  /** No carrier holds the data's sign, so that a jump of phase may have inverted all the later bits. */
  mayTurnOver?: boolean;
}

/** 100 ms and a little. */
export const MOST_SLIP_BITS = 44;
const SHIFTS_BITS = [-3, -2, 2, 3, 4].map((eighths) => eighths / 8);
// In natural logarithms. Noise at 30 dB-Hz seems to break the clock this surely in under one burst in a thousand.
const CLOCK_BREAK = 11;
// Any place this much less likely than the likeliest may still be that of the break, or of the end.
const BREAK_MARGIN = 8;
const END_MARGIN = 4;
const MOST_ENDS = 3;
// Noise moves a weak burst's end far more often than a slip does, so the less plain its bits are, the surer that must be.
const UNCLEAR_END = { margin: 7.5, perPresence: 1.5 };
// Nothing else can show a slip in a short message's last bits. A transmitter that is turning off seldom gives this much.
const PLAIN_WRONG_END = 3.7;
// The odds of a wrong length before it is looked for. They are far above the truth for a sound radio.
const WRONG_LENGTH_ODDS = 0.007;
// Beside a slip at any one place: a beacon that merely ends early or late, and a field spoilt in some other way.
const ODD_ENDING_WEIGHT = 10;
const SPOILT_WEIGHT = 5;
// And a fade or an interferer that hides the true end. So long a shift seldom makes a codeword.
const HIDDEN_END = { weight: 100, leastBits: 8 };
// Of a jump of phase at any one bit, with no other sign of it.
const TURNED_OVER_ODDS = 1e-4;
const OPENING = { moreBits: 8, mostWrong: 1 };
// Of a message that no beacon should send, against one that it should.
const IMPLAUSIBLE_ODDS = 1e-4;
// A word that needs less likely flips weighs nothing beside a field that was spoilt in some other way.
const LEAST_FLIP_ODDS = 1e-9;

/** For each count of bits, the log-likelihood of their all being there. */
function runningPresence(course: Course, shiftBits: number, count: number): Float64Array {
  return runningSums(Array.from({ length: count }, (_, bit) => course.presenceAt(bit + shiftBits)));
}

/** The bits, from and up to, that keep to the clock. The rest keep to another. */
function onTheClock(course: Course, steady: Float64Array): [number, number] {
  const [heads, tails] = [0, 1].map(() => steady.map(() => -Infinity));
  const unbroken = Math.max(...steady);
  for (const shiftBits of SHIFTS_BITS) {
    const shifted = runningPresence(course, shiftBits, steady.length - 1);
    for (let bit = steady.length - 1, best = -Infinity; bit >= 0; bit--) {
      best = Math.max(best, shifted[bit]);
      tails[bit] = Math.max(tails[bit], steady[bit] + best - shifted[bit] - unbroken);
      if (bit < FIRST_FIELD_END) heads[bit] = Math.max(heads[bit], shifted[bit] - steady[bit]);
    }
  }
  const [head, tail] = [Math.max(...heads), Math.max(...tails)];
  return [
    head > CLOCK_BREAK ? heads.findLastIndex((each) => each > head - BREAK_MARGIN) + 1 : 0,
    tail > CLOCK_BREAK ? Math.max(0, tails.findIndex((each) => each > tail - BREAK_MARGIN) - 1) : Infinity,
  ];
}

/** The message as it was sent, if `lostBits` were lost at a place, or as many put in, and the rest taken by `sign`. The bit at the joint is spoilt. */
function rejoined(soft: Float32Array, place: number, lostBits: number, sign: number): Float32Array {
  const sent = new Float32Array(LONG_BITS);
  sent.set(soft.subarray(0, Math.min(place, LONG_BITS)));
  for (let bit = place + Math.max(0, lostBits) + 1; bit < LONG_BITS; bit++)
    sent[bit] = sign * (soft[bit - lostBits] ?? 0);
  return sent;
}

/** A field's likeliest codeword, and how much likelier than random bits it is, and all the others together. */
function fitOf(soft: Float32Array, field: number): SoftDecision {
  const { from, to, decoder } = CODE_WORDS[field];
  const { word, chance, rivalsChance } = decoder.decode(soft.subarray(from, to), SOFT_LIMIT, {
    leastOdds: LEAST_FLIP_ODDS,
  });
  const scale = 2 ** decoder.code.parityBits;
  return { word, chance: scale * chance, rivalsChance: scale * rivalsChance };
}

const UNCHECKED: SoftDecision = { word: new Uint8Array(), chance: 1, rivalsChance: 0 };
const GARBLED: SoftDecision = { ...UNCHECKED, chance: 0, rivalsChance: 1 };

/** For a burst that ends after `end` bits: the weight of all that may have happened, and of what would spoil each field. */
function weighSlips(heard: Float32Array, end: number, read: Bits, signs: number[]): number[] {
  const soft = heard.slice().fill(0, end);
  const checksSecond = !isOrbitography(read);
  const fitsOf = (bits: Float32Array): SoftDecision[] => [
    fitOf(bits, 0),
    read[SYNC_BITS] === 1 && checksSecond ? fitOf(bits, 1) : UNCHECKED,
  ];
  const asRead = fitsOf(soft);
  const readIsPlausible = isPlausible(read, SHORT_BITS);
  let [all, firstSpoilt, secondSpoilt] = [0, 0, 0];
  const add = (prior: number, [first, second]: SoftDecision[], length?: number): void => {
    const sent = read.slice();
    sent.set(first.word, SYNC_BITS);
    sent.set(second.word, FIRST_FIELD_END);
    const changedAt = sent.findIndex((bit, at) => bit !== read[at]);
    let best = prior * first.chance * second.chance;
    if (length && changedAt >= 0 && readIsPlausible && best > DOUBT * DOUBT * all) {
      const fits = sent[SYNC_BITS] === Number(length === LONG_BITS) && isPlausible(sent, length);
      if (!fits) best *= IMPLAUSIBLE_ODDS;
    }
    const rivals = [
      prior * first.rivalsChance * (second.chance + second.rivalsChance),
      prior * first.chance * second.rivalsChance,
    ];
    const firstChanged = changedAt >= 0 && changedAt < FIRST_FIELD_END;
    all += best + rivals[0] + rivals[1];
    firstSpoilt += rivals[0] + (firstChanged ? best + rivals[1] : 0);
    secondSpoilt += rivals[0] + rivals[1] + (changedAt >= 0 ? best : 0);
  };
  add(ODD_ENDING_WEIGHT, asRead);
  if (Math.abs(end - (read[SYNC_BITS] === 1 ? LONG_BITS : SHORT_BITS)) >= HIDDEN_END.leastBits)
    add(HIDDEN_END.weight, fitsOf(heard));
  add(SPOILT_WEIGHT, [asRead[0], GARBLED]);
  add(SPOILT_WEIGHT, [GARBLED, UNCHECKED]);
  for (const length of [SHORT_BITS, LONG_BITS].filter(
    (each) => each !== end && Math.abs(each - end) <= MOST_SLIP_BITS,
  )) {
    const erased = Math.max(0, length - end);
    let second = UNCHECKED;
    for (const sign of signs)
      for (let place = SYNC_BITS - 1 - erased, n = 0; place < Math.min(end, length); place++, n++) {
        const sent = rejoined(soft, Math.max(0, place), length - end, sign);
        // A slip well inside the first field leaves the same second one, wherever it is.
        if (length === LONG_BITS && checksSecond && (n === 0 || place + erased >= FIRST_FIELD_END))
          second = fitOf(sent, 1);
        add(1, [place < FIRST_FIELD_END ? fitOf(sent, 0) : asRead[0], second], length);
      }
  }
  return [all, firstSpoilt, secondSpoilt];
}

/** The first bit that a slip may have spoilt, going by the burst's length. `ends` is from `runningPresence`. */
function firstDoubtful(course: Course, ends: Float64Array, hex: string): number {
  const word = hexToBits(hex.padEnd(LONG_BITS / 4, "0"));
  // A long self-test may stop where a short message does.
  const lengths =
    word[SYNC_BITS] === 0 ? [SHORT_BITS] : hex.startsWith(NORMAL_SYNC) ? [LONG_BITS] : [SHORT_BITS, LONG_BITS];
  const [right, best] = [Math.max(...lengths.map((length) => ends[length])), Math.max(...ends)];
  const wrongOdds = WRONG_LENGTH_ODDS * Math.exp(best - right);
  const perBit = (ends[FIRST_FIELD_END] - ends[SYNC_BITS]) / (FIRST_FIELD_END - SYNC_BITS);
  if (best - right < Math.max(1, UNCLEAR_END.margin - UNCLEAR_END.perPresence * perBit)) return Infinity;
  const likeliest = [...ends.keys()]
    .filter((end) => ends[end] > best - END_MARGIN && !lengths.includes(end))
    .sort((a, b) => ends[b] - ends[a])
    .slice(0, MOST_ENDS);
  const soft = course.softBits(Math.max(LONG_BITS, ...likeliest));
  let [all, first, second] = [0, 0, 0];
  for (const end of likeliest) {
    const [weights, likelihood] = [
      weighSlips(soft, end, word, course.mayTurnOver ? [1, -1] : [1]),
      Math.exp(ends[end] - best),
    ];
    all += likelihood * weights[0];
    first += likelihood * weights[1];
    second += likelihood * weights[2];
  }
  const allowed = DOUBT * all * (1 + 1 / wrongOdds);
  if (first > allowed) return SYNC_BITS;
  return (word[SYNC_BITS] === 1 ? second > allowed : best - right > PLAIN_WRONG_END) ? FIRST_FIELD_END : LONG_BITS;
}

/**
 * The first bit of a field that needed correcting, and would be another codeword if its tail had been inverted. A slip of half
 * a bit does that too, and in a run of equal bits it keeps to the clock. Among weak bits, noise is far the likelier cause.
 */
function firstTurnedOver(soft: Float32Array, { hex, rawHex }: TrustedMessage, { mayTurnOver }: Course): number {
  if (rawHex === hex) return Infinity;
  const against = Array.from(hexToBits(hex), (bit, at) => (1 - 2 * bit) * soft[at]);
  // A self-test's sync word is an alert's with eight bits inverted, so the bits about it must show that none were.
  const opening = against.slice(0, SYNC_BITS + OPENING.moreBits);
  if (mayTurnOver && opening.filter((odds) => odds > 0).length > OPENING.mostWrong) return 0;
  const fields = CODE_WORDS.slice(0, hex.length === LONG_BITS / 4 ? 2 : 1);
  const spoilt = fields.find(({ from, to }, field) => {
    const own = against.slice(from, to);
    if (!mayTurnOver && (Math.max(...own) <= 0 || median(own) > -SOFT_LIMIT)) return false;
    const asRead = fitOf(soft, field);
    for (const lostBits of [0, -1, 1])
      for (let place = from - 1; place < to; place++) {
        const { word, chance } = fitOf(rejoined(soft, place, lostBits, -1), field);
        const differs = word.some((bit, at) => bit !== asRead.word[at]);
        if (differs && TURNED_OVER_ODDS * chance > DOUBT * asRead.chance) return true;
      }
    return false;
  });
  // What has spoilt the second field may have begun among the bits that would be given without it.
  return spoilt?.from ?? (mayTurnOver && rawHex.length > hex.length ? FIRST_FIELD_END : Infinity);
}

export type Unslipped<R> = Trust<R> & {
  /** Whether there was a sign of a slip. */
  slipped?: boolean;
  ghost?: boolean;
  /** The most bits that the burst may have. Its end has not been seen unless the samples go further. */
  mostBits?: number;
};

/**
 * Judges the rival readings of a burst, and then again without the bits that a slip may have moved, which are erased from
 * the reading. That is costly, and a ghost of a burst that has been read is spared it.
 */
export function trustUnslipped<R extends SoftReading>(
  readings: R[],
  courseOf: (reading: R) => Course,
  isGhost?: (reading: R, message: TrustedMessage) => boolean,
  allowedDoubt = DOUBT,
): Unslipped<R> {
  const trust = trustOf(readings, allowedDoubt);
  if (!trust.message) return trust;
  const { reading, message } = trust;
  if (isGhost?.(reading, message)) return { ...trust, ghost: true };
  const course = courseOf(reading);
  const ends = runningPresence(course, 0, LONG_BITS + MOST_SLIP_BITS);
  const [from, onClockTo] = onTheClock(course, ends);
  // A slip of nearly whole bits may break the clock only long after it, so the length is weighed even then.
  const byLength = onClockTo < FIRST_FIELD_END ? Infinity : firstDoubtful(course, ends, message.hex);
  const to = Math.min(
    onClockTo < LONG_BITS ? onClockTo : Infinity,
    byLength,
    firstTurnedOver(reading.soft, message, course),
  );
  const best = Math.max(...ends);
  const mostBits = ends.findLastIndex((each) => each > best - 1);
  if (from === 0 && to === Infinity) return { ...trust, mostBits };
  reading.soft.fill(0, 0, from).fill(0, to);
  const again = trustOf([reading]);
  if (again.message) return { ...again, slipped: true, mostBits };
  // No other reading may take its place among the bursts that are kept for combining.
  readings.splice(0, readings.length, reading);
  return { message: null, reason: "samples lost or repeated", slipped: true, mostBits };
}
