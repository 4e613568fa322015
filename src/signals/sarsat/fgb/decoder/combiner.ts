// Adds up the soft bits of bursts that were each too weak. Only undecoded bursts are kept, and they are spent once they
// have made a message: what is known of a beacon never lends weight to what is heard next.
import { hexToBits } from "../../../../common/bits.ts";
import { DOUBLED, INTERVALS_S } from "../../shared/facts.ts";
import { logChance } from "../../shared/soft-decoder.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import type { BurstReading } from "./demodulate.ts";
import { SYNC_BITS } from "./frame.ts";
import { readTogether, type Trace } from "./stack.ts";
import { CODE_WORDS, type SoftReading, type TrustedMessage, trustOf } from "./trust.ts";

export interface Combination {
  message: TrustedMessage;
  combined: number;
  /** Of the latest burst. */
  reading: BurstReading;
}

/** The rival readings of one burst, likeliest first. */
type Rivals = BurstReading[];

/** A burst that gave no complete message alone. */
export interface Unread {
  readings: Rivals;
  trace?: Trace;
}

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
// The most that the latest burst, or the latest few together, may favour a change in each field: see `dissent`.
const MOST_DISSENT = [-1, -2.5];
// An older burst only adds weight to what the later ones say, and is allowed this much more.
const OLDER_LATITUDE = 4;
// The log-odds against each data bit's having changed: for a neighbouring serial number or place, and for any other.
const STEADINESS = [3, 1];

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

function add(sum: Float32Array, soft: Float32Array): Float32Array {
  return sum.map((value, place) => value + soft[place]);
}

/** The log-likelihood that two runs of soft bits are the same up to `end`, against unrelated ones. */
function agreement(a: Float32Array, b: Float32Array, end: number): number {
  let sum = 0;
  for (let place = SYNC_BITS; place < end; place++) {
    sum += Math.log(1 + 0.999 * Math.tanh(a[place] / 2) * Math.tanh(b[place] / 2));
  }
  return sum;
}

/** By how much more than it may (natural log) some soft bits favour a changed field over the message's own. */
function dissent(witness: Float32Array, hex: string, field: number): number {
  const { from, to, decoder } = CODE_WORDS[field];
  const word = hexToBits(hex).subarray(from, to);
  const dataBits = word.length - decoder.code.parityBits;
  const odds = STEADINESS.map((pull) => {
    const soft = witness.subarray(from, to).map((value, at) => value + (at < dataBits ? (2 * word[at] - 1) * pull : 0));
    const best = decoder.decode(soft, Infinity);
    const others = best.rivalsChance + (best.word.every((bit, at) => bit === word[at]) ? 0 : best.chance);
    return Math.log(others / ((1 + Math.exp(-pull)) ** dataBits - 1)) - logChance(soft, word, Infinity);
  });
  return Math.max(...odds) - MOST_DISSENT[field];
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
    best = { soft: add(sum.soft, oldest.soft), score, oldest, burst, later: [...sum.later, sum] };
  }
  return best;
}

/** Whether every burst in a sum, and above all the latest, could have carried this second field. */
function isUnchanged(steps: Sum[], hex: string): boolean {
  return (
    steps[0].oldest.bitCount === LONG_BITS &&
    steps.every(({ soft, oldest }) => dissent(soft, hex, 1) < 0 && dissent(oldest.soft, hex, 1) < OLDER_LATITUDE)
  );
}

type Made = Combination & { bursts: Rivals[] };

/** Goes back only as far as it must, since the oldest bursts are the likeliest to hold an old position. */
function combine(latest: Rivals, earlier: Rivals[]): Made | null {
  // A message shifted by one bit is often a codeword too, so every alignment of the latest burst stays a rival.
  let sums: Sum[] = latest.map((oldest) => ({
    soft: oldest.soft,
    score: oldest.score,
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
    const stranger = steps.slice(1).find(({ oldest }) => dissent(oldest.soft, message.hex, 0) > OLDER_LATITUDE);
    if (stranger) return combine(latest, earlier.toSpliced(earlier.indexOf(stranger.burst), 1));
    if (steps.some(({ soft }) => dissent(soft, message.hex, 0) > 0)) break;
    const hex = message.hex.slice(0, SHORT_BITS / 4);
    const made = { combined: steps.length, reading: steps[0].oldest, bursts: steps.map((step) => step.burst) };
    if (message.complete && (hex === message.hex || isUnchanged(steps, message.hex))) return { ...made, message };
    firstFieldOnly ??= { ...made, message: { ...message, hex, complete: false } };
  }
  return firstFieldOnly;
}

export class Combiner {
  /** Latest first. */
  private kept: Unread[] = [];

  /** Whether a faint burst that is kept may be repeated now, at this frequency. */
  isDue(hz: number, timeS: number): boolean {
    return this.kept.some(({ trace }) => trace && mayRepeat(timeS - trace.peakS, hz - trace.offsetHz));
  }

  add(burst: Unread): Combination | null {
    this.kept = this.kept.filter((each) => timeOf(burst) - timeOf(each) < KEPT_S);
    const apart = this.tryOn([burst, ...this.kept], ({ readings }) => readings);
    if (apart?.message.complete) return apart;
    const series = this.seriesOf(burst);
    const reread = series.length > 1 ? readTogether(series.map(({ trace }) => trace)) : [];
    const together = reread.length > 0 ? this.tryOn(series, (_, index) => reread[index]) : null;
    if (together?.message.complete) return together;
    this.kept = [burst, ...this.kept].filter(
      (each, index) => index < (each.readings.length > 0 ? MOST_KEPT : MOST_TRACES),
    );
    for (const old of this.kept.slice(MOST_TRACES)) old.trace = undefined;
    return apart ?? together;
  }

  /** The faint bursts that keep one rhythm and frequency with the latest. */
  private seriesOf(latest: Unread): Required<Unread>[] {
    const isFaint = (each: Unread): each is Required<Unread> => each.trace !== undefined;
    const series = [latest].filter(isFaint);
    for (const each of series.length > 0 ? this.kept.filter(isFaint) : []) {
      const { peakS, offsetHz } = series[series.length - 1].trace;
      if (mayRepeat(peakS - each.trace.peakS, offsetHz - each.trace.offsetHz)) series.push(each);
    }
    return series.slice(0, MOST_COMBINED);
  }

  /** Bursts, latest first, that give a complete message are spent. */
  private tryOn(bursts: Unread[], readingsOf: (burst: Unread, index: number) => Rivals): Combination | null {
    const rivals = bursts.map(readingsOf);
    const found = rivals[0].length > 0 ? combine(rivals[0], rivals.slice(1)) : null;
    if (found?.message.complete)
      this.kept = this.kept.filter((each) => !found.bursts.includes(rivals[bursts.indexOf(each)]));
    return found;
  }
}
