// Adds up the soft bits of bursts that were each too weak. Only undecoded bursts are kept, and they are spent once they
// have made a message: what is known of a beacon never lends weight to what is heard next.
import { hexToBits } from "../../message/bits.ts";
import { LONG_BITS, SHORT_BITS } from "../../message/fgb/codes.ts";
import type { BurstReading } from "./demodulate.ts";
import { SYNC_BITS } from "./frame.ts";
import { logChance } from "./soft-decoder.ts";
import { FIELDS, judge, type TrustedMessage } from "./trust.ts";

export interface Combination {
  message: TrustedMessage;
  combined: number;
}

const MOST_COMBINED = 10;
const MOST_KEPT = 96;
const KEPT_S = 600;
// From one burst to the next: the estimates' own error, and a dongle that is warming up.
const SAME_HZ = 15;
const WANDER_HZ_PER_S = 1;
const SAME_BIT_RATE = 1.6;
// T.001's periods with a little slack: ordinary beacons (and the 53 s of exercises), then an ELT(DT)'s four.
const PERIODS_S = [
  [47, 53.5],
  [4.7, 5.1],
  [9.4, 10.6],
  [26.8, 30.2],
  [114, 126],
];
const MOST_MISSED = 3;
// Stricter than for one burst, since each new burst brings another try.
const DOUBT = 5e-5;
const SOFT_LIMIT = 8;
// By how much (natural log) a burst, or the latest few together, may favour another codeword. Noise seldom gives more
// at 26 dB-Hz, where a changed position gives about 25.
const MOST_DISSENT = 7;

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
  return sum.map((value, place) => value + Math.max(-SOFT_LIMIT, Math.min(SOFT_LIMIT, soft[place])));
}

/** The log-likelihood that two runs of soft bits have the same sync and first field, against unrelated ones. */
function agreement(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let place = SYNC_BITS - 8; place < FIELDS[0].to; place++) {
    sum += Math.log(1 + 0.999 * Math.tanh(a[place] / 2) * Math.tanh(b[place] / 2));
  }
  return sum;
}

/** Whether each of these accepts a field of the message as nearly the best account of itself. */
function allAccept(witnesses: Float32Array[], hex: string, { from, to, decoder }: (typeof FIELDS)[number]): boolean {
  const word = hexToBits(hex).subarray(from, to);
  return witnesses.every((witness) => {
    const soft = witness.subarray(from, to);
    const { chance, rivalsChance } = decoder.decode(soft, Infinity);
    return Math.log(chance + rivalsChance) - logChance(soft, word, Infinity) < MOST_DISSENT;
  });
}

export class Combiner {
  private kept: BurstReading[] = [];

  /** Takes the rival readings of a burst that did not give a complete message alone. */
  add(readings: BurstReading[]): Combination | null {
    const nowS = readings[0].firstBitS;
    this.kept = this.kept.filter(({ firstBitS }) => nowS - firstBitS < KEPT_S);
    const group = readings.map((reading) => this.gather(reading)).reduce((a, b) => (b.length > a.length ? b : a));
    const combination = this.decode(group);
    if (combination?.message.complete) {
      this.kept = this.kept.filter((reading) => !follows(reading, group[0]) && !group.includes(reading));
    } else this.kept = [...this.kept, ...readings.slice(0, 2)].slice(-MOST_KEPT);
    return combination;
  }

  /** The bursts that seem to be one beacon's, latest first. */
  private gather(latest: BurstReading): BurstReading[] {
    const group = [latest];
    let sum = latest.soft;
    for (const reading of this.kept.toReversed()) {
      if (group.length === MOST_COMBINED) break;
      if (!follows(reading, group[group.length - 1]) || agreement(sum, reading.soft) < 0) continue;
      group.push(reading);
      sum = add(sum, reading.soft);
    }
    return group;
  }

  /** Goes back only as far as it must, since the oldest bursts are the likeliest to hold an old position. */
  private decode(group: BurstReading[]): Combination | null {
    let sum = add(new Float32Array(LONG_BITS), group[0].soft);
    const witnesses = [sum];
    let firstFieldOnly: Combination | null = null;
    for (let combined = 2; combined <= group.length; combined++) {
      sum = add(sum, group[combined - 1].soft);
      witnesses.push(group[combined - 1].soft, sum);
      const { message } = judge([{ soft: sum, score: 0 }], DOUBT);
      if (!message) continue;
      if (!allAccept(witnesses, message.hex, FIELDS[0])) break;
      const isLong = 4 * message.hex.length > SHORT_BITS;
      const steady = !isLong || (group[0].bitCount === LONG_BITS && allAccept(witnesses, message.hex, FIELDS[1]));
      if (message.complete && steady) return { message, combined };
      firstFieldOnly ??= {
        message: { ...message, hex: message.hex.slice(0, SHORT_BITS / 4), complete: false },
        combined,
      };
    }
    return firstFieldOnly;
  }
}
