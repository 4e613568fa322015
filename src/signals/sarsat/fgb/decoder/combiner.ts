// Adds up the soft bits of bursts that were each too weak. Only undecoded bursts are kept, and they are spent once they
// have made a message: what is known of a beacon never lends weight to what is heard next.
import { hexToBits } from "../../../../common/bits.ts";
import { DOUBLED, INTERVALS_S } from "../../shared/facts.ts";
import { logChance } from "../../shared/soft-decoder.ts";
import { LONG_BITS } from "../message/frame.ts";
import { add, dissent, sureCarrier } from "./dating.ts";
import type { BurstReading } from "./demodulate.ts";
import { SYNC_BITS } from "./frame.ts";
import { readTogether, type Trace } from "./stack.ts";
import { CODE_WORDS, type SoftReading, type TrustedMessage, trustOf } from "./trust.ts";
import { firstFieldOf } from "./uncoded.ts";

export interface Combination {
  message: TrustedMessage;
  combined: number;
  /** Of a burst that surely carried it. */
  reading: BurstReading;
  isLatest: boolean;
}

/** The rival readings of one burst, likeliest first. */
type Rivals = BurstReading[];

/** A burst that gave no complete message alone. */
export interface Unread {
  readings: Rivals;
  trace?: Trace;
  /** It gave its first field. */
  identified?: boolean;
  reported?: boolean;
}

type Faint = Unread & { trace: Trace };

/** The sum of the latest few bursts, each in one of its readings. */
interface Sum extends SoftReading {
  /** The oldest burst in it, as it was read. */
  oldest: BurstReading;
  burst: Rivals;
  /** The same sum without that burst. */
  later: Sum[];
}

const MOST_COMBINED = 10;
const MOST_KEPT = 96;
// Each takes 55 kB.
const MOST_TRACES = 24;
const KEPT_S = 600;
// From one burst to the next: the estimates' own error, and a dongle that is warming up.
const SAME_HZ = 15;
const WANDER_HZ_PER_S = 1;
const SAME_BIT_RATE = 1.6;
// With a little slack, for a beacon at the edge of its limits.
const PERIODS_S = INTERVALS_S[1]
  .filter((each) => each !== DOUBLED)
  .map(([least, most]) => [0.99 * least - 0.1, 1.01 * most + 0.1]);
const MOST_MISSED = 3;
// Stricter than for one burst, since each new burst brings another try.
const DOUBT = 5e-5;
// An older burst only adds weight to what the later ones say, and is allowed this much `dissent`.
const OLDER_LATITUDE = 3;

function inRhythm(gapS: number): boolean {
  return PERIODS_S.some(([least, most]) => {
    const periods = Math.ceil(gapS / most);
    return periods <= MOST_MISSED + 1 && periods * least <= gapS;
  });
}

function mayRepeat(gapS: number, apartHz: number): boolean {
  return gapS > 1 && inRhythm(gapS) && Math.abs(apartHz) < SAME_HZ + WANDER_HZ_PER_S * gapS;
}

function follows(earlier: BurstReading, later: BurstReading): boolean {
  return (
    mayRepeat(later.firstBitS - earlier.firstBitS, earlier.offsetHz - later.offsetHz) &&
    earlier.inverted === later.inverted &&
    Math.abs(earlier.bitRate - later.bitRate) < SAME_BIT_RATE
  );
}

const timeOf = ({ readings, trace }: Unread): number => trace?.peakS ?? readings[0].firstBitS;

/** The log-likelihood that two runs of soft bits are the same up to `end`, against unrelated ones. */
function agreement(a: Float32Array, b: Float32Array, end: number): number {
  let sum = 0;
  for (let place = SYNC_BITS; place < end; place++) {
    sum += Math.log(1 + 0.999 * Math.tanh(a[place] / 2) * Math.tanh(b[place] / 2));
  }
  return sum;
}

/** Whether the sync word fits where it should far better than a bit or two away. */
function isAligned(soft: Float32Array, hex: string): boolean {
  const sync = hexToBits(hex).subarray(0, SYNC_BITS);
  const fit = (shift: number): number => logChance(soft.subarray(2 + shift), sync.subarray(2), Infinity);
  return [-2, -1, 1, 2].every((shift) => fit(shift) - fit(0) < Math.log(DOUBT));
}

/** Adds an earlier burst to a sum, in its likeliest reading. Null if it seems to be another beacon's. */
function extend(sum: Sum, burst: Rivals): Sum | null {
  let best: Sum | null = null;
  for (const oldest of burst) {
    if (!follows(oldest, sum.oldest) || agreement(sum.soft, oldest.soft, CODE_WORDS[0].to) < 0) continue;
    const score = sum.score + oldest.score - burst[0].score + agreement(sum.soft, oldest.soft, LONG_BITS);
    if (best && score <= best.score) continue;
    best = { ...sum, soft: add(sum.soft, oldest.soft), score, oldest, burst, later: [...sum.later, sum] };
  }
  return best;
}

/** `bursts` are the one that it is dated by, and the older ones in its sum. */
type Made = Combination & { bursts: Rivals[] };

/** Null unless a burst that is later than any reported surely carried the sum's message. */
function dated(steps: Sum[], message: TrustedMessage, reported: Rivals[]): Made | null {
  const softs = steps.map(({ oldest }) => oldest.soft);
  const index = sureCarrier(softs, message);
  const bursts = steps.map(({ burst }) => burst);
  if (index < 0 || bursts.slice(0, index + 1).some((burst) => reported.includes(burst))) return null;
  return {
    message,
    combined: steps.length,
    reading: steps[index].oldest,
    isLatest: index === 0,
    bursts: bursts.slice(index),
  };
}

/** Goes back only as far as it must, since the oldest bursts are the likeliest to hold an old position. */
function combine(latest: Rivals, earlier: Rivals[], reported: Rivals[]): Made | null {
  // A message shifted by one bit is often a codeword too, so every alignment of the latest burst stays a rival.
  let sums: Sum[] = latest.map((oldest) => ({
    soft: oldest.soft,
    score: oldest.score,
    uncodedShare: oldest.uncodedShare,
    oldest,
    burst: latest,
    later: [],
  }));
  let firstFieldOnly: Made | null = null;
  for (const burst of earlier) {
    const extended = sums.map((sum) => (sum.later.length + 1 < MOST_COMBINED ? extend(sum, burst) : null));
    if (extended.every((sum) => sum === null)) continue;
    sums = sums.map((sum, index) => extended[index] ?? sum);
    const verdict = trustOf(sums, DOUBT);
    if (!verdict.message || verdict.reading.later.length === 0) continue;
    const { message } = verdict;
    if (!isAligned(verdict.reading.soft, message.hex)) continue;
    const steps = [...verdict.reading.later, verdict.reading];
    const bits = hexToBits(message.hex);
    const stranger = steps.slice(1).find(({ oldest }) => dissent(oldest.soft, bits, 0) > OLDER_LATITUDE);
    if (stranger) return combine(latest, earlier.toSpliced(earlier.indexOf(stranger.burst), 1), reported);
    const whole = message.complete && dated(steps, message, reported);
    if (whole) return whole;
    // To give the same first field again would use up the bursts by which the whole message can be dated.
    if (steps.every(({ burst }) => !reported.includes(burst)))
      firstFieldOnly ??= dated(steps, { ...message, ...firstFieldOf(bits) }, reported);
  }
  return firstFieldOnly;
}

type Found = Combination & { unread: Unread[] };

/** Bursts come latest first. */
function tryOn(bursts: Unread[], readingsOf: (burst: Unread, index: number) => Rivals): Found | null {
  const rivals = bursts.map(readingsOf);
  const reported = rivals.filter((_, index) => bursts[index].reported);
  const made = rivals[0].length > 0 ? combine(rivals[0], rivals.slice(1), reported) : null;
  if (!made || (bursts[0].identified && !made.message.complete)) return null;
  return { ...made, unread: made.bursts.map((each) => bursts[rivals.indexOf(each)]) };
}

export class Combiner {
  /** Latest first. */
  private kept: Unread[] = [];

  /** Whether a faint burst that is kept may be repeated now, at this frequency. */
  isDue(hz: number, timeS: number): boolean {
    return this.kept.some(({ trace }) => trace && mayRepeat(timeS - trace.peakS, hz - trace.offsetHz));
  }

  /** The message may be dated by this burst, or by an earlier one that has not been reported. */
  add(burst: Unread): Combination | null {
    this.kept = [burst, ...this.kept.filter((each) => timeOf(burst) - timeOf(each) < KEPT_S)];
    const found = this.combined(burst);
    if (found?.message.complete) this.kept = this.kept.filter((each) => !found.unread.includes(each));
    else if (found) found.unread[0].reported = true;
    burst.reported ||= burst.identified;
    this.kept = this.kept.filter((each, index) => index < (each.readings.length > 0 ? MOST_KEPT : MOST_TRACES));
    for (const old of this.kept.slice(MOST_TRACES)) old.trace = undefined;
    return found;
  }

  private combined(latest: Unread): Found | null {
    const apart = tryOn(this.kept, ({ readings }) => readings);
    if (apart?.message.complete) return apart;
    const series = this.seriesOf(latest);
    const reread = series.length > 1 ? readTogether(series.map(({ trace }) => trace)) : [];
    const together = reread.length > 0 ? tryOn(series, (_, index) => reread[index]) : null;
    return together?.message.complete ? together : (apart ?? together);
  }

  /** The faint bursts that keep one rhythm and frequency with the latest. */
  private seriesOf(latest: Unread): Faint[] {
    const isFaint = (each: Unread): each is Faint => each.trace !== undefined;
    const series = [latest].filter(isFaint);
    for (const each of series.length > 0 ? this.kept.slice(1).filter(isFaint) : []) {
      const { peakS, offsetHz } = series[series.length - 1].trace;
      if (mayRepeat(peakS - each.trace.peakS, offsetHz - each.trace.offsetHz)) series.push(each);
    }
    return series.slice(0, MOST_COMBINED);
  }
}
