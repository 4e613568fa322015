// From a steadied carrier to the soft bits of each message's slot.

import { hexToBits } from "../../../common/bits.ts";
import { toDb } from "../../../common/numbers.ts";
import { turnedSums } from "../../../dsp/rotator.ts";
import { BIT_RATE, FRAME_BITS, MESSAGE_BITS, MESSAGES_PER_FRAME, SYNC_HEX, WORD_BITS } from "../frame.ts";
import { type Baseband, runningSums } from "./carrier.ts";

export interface Slot {
  /** From the start of the samples. */
  startS: number;
  /** For each bit, the logarithm of the odds that it is a one. */
  odds: Float32Array;
  /** Of the carrier and its data together. */
  cn0DbHz: number;
}

const SYNC = hexToBits(SYNC_HEX);
const MOST_SYNC_ERRORS = 2;
// Far more than a satellite's clock is out, for a recording whose rate is stated roughly.
const CLOCK = { withinShare: 0.015, stepHz: 0.25, blockHalves: 24 };
const BEST_DB_HZ = 100;

/** The sum of I (0) or of Q (1) up to a time in samples, which need not be whole. */
function sumTo(sums: Float64Array, part: number, at: number): number {
  const whole = Math.min(Math.floor(at), sums.length / 2 - 2);
  const before = sums[2 * whole + part];
  return before + (at - whole) * (sums[2 * whole + 2 + part] - before);
}

/** The data's own running sums, as Q. It is square to the carrier, unless a radio's spike has been taken for part of that. */
function dataSums(sums: Float64Array, half: number): Float64Array {
  const lag = 2 * Math.round(half);
  let [cos2, sin2] = [0, 0];
  for (let n = 0; n + 2 * lag < sums.length; n += 6) {
    const i = 2 * sums[n + lag] - sums[n] - sums[n + 2 * lag];
    const q = 2 * sums[n + lag + 1] - sums[n + 1] - sums[n + 2 * lag + 1];
    cos2 += i * i - q * q;
    sin2 += 2 * i * q;
  }
  const axisRad = Math.atan2(sin2, cos2) / 2;
  const [cos, sin] = [Math.cos(axisRad), Math.sin(axisRad)];
  const data = new Float64Array(sums.length);
  for (let n = 0; n < sums.length; n += 2) data[n + 1] = cos * sums[n] + sin * sums[n + 1];
  const mean = data[data.length - 1] / (data.length - 2);
  for (let n = 0; n < sums.length; n += 2) data[n + 1] -= mean * n;
  return data;
}

/** The length of a half bit and the start of the first, in samples. A half's sum is greatest where it spans no edge. */
function clockOf(data: Float64Array, nominal: number): { half: number; first: number } {
  const { blockHalves } = CLOCK;
  const blocks = new Float64Array(2 * Math.floor((data.length / 2 / nominal - 2) / blockHalves));
  for (let quarter = 0; quarter < 2 * blocks.length * blockHalves; quarter++) {
    const at = (quarter * nominal) / 4;
    const energy = (sumTo(data, 1, at + nominal) - sumTo(data, 1, at)) ** 2;
    blocks[2 * Math.floor(quarter / 4 / blockHalves) + (quarter & 1)] += quarter & 2 ? -energy : energy;
  }
  const sum = new Float64Array(2);
  let best = { power: -1, share: 0, angleRad: 0 };
  for (let share = -CLOCK.withinShare; share <= CLOCK.withinShare; share += CLOCK.stepHz / (2 * BIT_RATE)) {
    const stepRad = 2 * Math.PI * share * blockHalves;
    const [i, q] = turnedSums(blocks, stepRad, blocks.length / 2, sum);
    if (i * i + q * q > best.power) best = { power: i * i + q * q, share, angleRad: Math.atan2(q, i) + stepRad / 2 };
  }
  const half = nominal / (1 + best.share);
  return { half, first: half * ((best.angleRad / (2 * Math.PI) + 1) % 1) };
}

/** 1 or -1 where a sync word of that polarity begins at this half bit, and otherwise 0. */
function syncAt(soft: Float32Array, at: number): number {
  let errors = 0;
  for (let bit = 0; bit < WORD_BITS; bit++) errors += Number(soft[at + 2 * bit] > 0) ^ SYNC[bit];
  return errors <= MOST_SYNC_ERRORS ? 1 : errors >= WORD_BITS - MOST_SYNC_ERRORS ? -1 : 0;
}

/** Every whole slot beside a sync word, in order. Each is weighed by its own noise, so that a fade shows. */
export function slotsIn({ iq, rateHz }: Baseband): Slot[] {
  const sums = runningSums(iq);
  const nominal = rateHz / BIT_RATE / 2;
  const data = dataSums(sums, nominal);
  const { half, first } = clockOf(data, nominal);
  const timeOf = (halves: number): number => first + halves * half;
  // A bit is read from every half, since only the sync word can say which halves begin one.
  const soft = Float32Array.from({ length: Math.floor((iq.length / 2 - first) / half) - 1 }, (_, at) => {
    return 2 * sumTo(data, 1, timeOf(at + 1)) - sumTo(data, 1, timeOf(at)) - sumTo(data, 1, timeOf(at + 2));
  });
  const polarities = new Map<number, number>();
  for (let at = 0; at + 2 * WORD_BITS <= soft.length; at++) {
    const polarity = syncAt(soft, at);
    for (let slot = 0; polarity !== 0 && slot < MESSAGES_PER_FRAME; slot++) {
      const start = at + 2 * (WORD_BITS + slot * MESSAGE_BITS);
      // The sync word before may have been cut off or spoilt, as may the one after.
      for (const frame of [-1, 0, 1]) {
        const from = start + 2 * frame * FRAME_BITS;
        if (frame === 0 || !polarities.has(from)) polarities.set(from, polarity);
      }
    }
  }
  return [...polarities]
    .filter(([start]) => start >= 0 && start + 2 * (MESSAGE_BITS - 1) < soft.length)
    .sort(([a], [b]) => a - b)
    .map(([start, polarity]) => {
      const values = Float32Array.from({ length: MESSAGE_BITS }, (_, bit) => polarity * soft[start + 2 * bit]);
      const size = values.reduce((sum, value) => sum + Math.abs(value), 0) / MESSAGE_BITS;
      const noise = values.reduce((sum, value) => sum + (Math.abs(value) - size) ** 2, 1e-9 * size ** 2) / MESSAGE_BITS;
      const carrier = (sumTo(sums, 0, timeOf(start + 2 * MESSAGE_BITS)) - sumTo(sums, 0, timeOf(start))) / MESSAGE_BITS;
      return {
        startS: timeOf(start) / rateHz,
        odds: values.map((value) => (2 * size * value) / noise),
        cn0DbHz: Math.min(BEST_DB_HZ, toDb((BIT_RATE * (carrier ** 2 + size ** 2)) / (2 * noise))),
      };
    });
}
