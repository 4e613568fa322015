// Adds up the soft bits of bursts that were each too weak. Only undecoded bursts are kept, and they are spent once they
// have made a message: what is known of a beacon never lends weight to what is heard next.
import { hexToBits } from "../../../common/bits.ts";
import { logChance } from "../../sarsat/coding/soft-decoder.ts";
import { DOUBLED, INTERVALS_S } from "../../sarsat/facts.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import type { BurstReading } from "./demodulate.ts";
import { SYNC_BITS } from "./frame.ts";
import { CODE_WORDS, type Reading, type TrustedMessage, trustOf } from "./trust.ts";

export interface Combination {
  message: TrustedMessage;
  combined: number;
}

/** The rival readings of one burst, likeliest first. */
type Rivals = BurstReading[];

/** The sum of the latest few bursts, each in one of its readings. */
interface Sum extends Reading {
  /** The oldest burst in it, as it was read. */
  oldest: BurstReading;
  burst: Rivals;
  /** The same sum without that burst. */
  later: Sum[];
}

const MOST_COMBINED = 10;
const MOST_KEPT = 96;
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
// By how much (natural log) the latest burst, or the latest few together, may favour other codewords in each field.
// At 26 dB-Hz noise gives about 7 ± 3 and 2 ± 2; a neighbouring serial number gives 30, and a changed position 19.
const MOST_DISSENT = [16, 5];
// An older burst only adds weight to what the later ones say, and is allowed this much more.
const OLDER_LATITUDE = 6;

function inRhythm(gapS: number): boolean {
  return PERIODS_S.some(([least, most]) => {
    const periods = Math.ceil(gapS / most);
    return periods <= MOST_MISSED + 1 && periods * least <= gapS;
  });
}

function follows(earlier: BurstReading, later: BurstReading): boolean {
  const gapS = later.firstBitS - earlier.firstBitS;
  return (
    gapS > 1 &&
    inRhythm(gapS) &&
    earlier.inverted === later.inverted &&
    Math.abs(earlier.offsetHz - later.offsetHz) < SAME_HZ + WANDER_HZ_PER_S * gapS &&
    Math.abs(earlier.bitRate - later.bitRate) < SAME_BIT_RATE
  );
}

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

/** By how much more than it may (natural log) some soft bits favour other codewords over a field of the message. */
function dissent(witness: Float32Array, hex: string, field: number): number {
  const { from, to, decoder } = CODE_WORDS[field];
  const soft = witness.subarray(from, to);
  const { chance, rivalsChance } = decoder.decode(soft, Infinity);
  const word = hexToBits(hex).subarray(from, to);
  return Math.log(chance + rivalsChance) - logChance(soft, word, Infinity) - MOST_DISSENT[field];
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

export class Combiner {
  /** Latest first. */
  private kept: Rivals[] = [];

  /** Takes a burst that did not give a complete message alone. */
  add(burst: Rivals): Combination | null {
    this.kept = this.kept.filter(([{ firstBitS }]) => burst[0].firstBitS - firstBitS < KEPT_S);
    const combination = this.combine(burst, this.kept);
    if (!combination?.message.complete) this.kept = [burst, ...this.kept].slice(0, MOST_KEPT);
    return combination;
  }

  /** Goes back only as far as it must, since the oldest bursts are the likeliest to hold an old position. */
  private combine(latest: Rivals, earlier: Rivals[]): Combination | null {
    // A message shifted by one bit is often a codeword too, so every alignment of the latest burst stays a rival.
    let sums: Sum[] = latest.map((oldest) => ({
      soft: oldest.soft,
      score: oldest.score,
      oldest,
      burst: latest,
      later: [],
    }));
    let firstFieldOnly: Combination | null = null;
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
      if (stranger) return this.combine(latest, earlier.toSpliced(earlier.indexOf(stranger.burst), 1));
      if (steps.some(({ soft }) => dissent(soft, message.hex, 0) > 0)) break;
      const hex = message.hex.slice(0, SHORT_BITS / 4);
      if (message.complete && (hex === message.hex || isUnchanged(steps, message.hex))) {
        this.kept = this.kept.filter((each) => !steps.some((step) => step.burst === each));
        return { message, combined: steps.length };
      }
      firstFieldOnly ??= { message: { ...message, hex, complete: false }, combined: steps.length };
    }
    return firstFieldOnly;
  }
}
