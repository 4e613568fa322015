// Where the message lies among a run of bit slots. Every alignment is scored by its whole likelihood: the sync word,
// the data's presence, and the carrier's step down at the first bit. So a frame is found even if its start was lost.

import { clamp, runningSums } from "../../../../common/numbers.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { CARRIER_BITS, logCosh, SYNC_BITS, SYNC_SIGNS } from "./frame.ts";

/** One value for each bit period that was received. */
export interface Slots {
  /** The output of the filter matched to a bit. */
  data: Float32Array;
  /** The mean carrier, in the same units; all zeros where a receiver does not show it. */
  carrier: Float32Array;
  /** Of the noise in either. */
  variance: number;
}

export interface Alignment {
  /** The slot of bit 1; negative when the first bits were lost. */
  firstSlot: number;
  /** -1 when every bit is inverted. */
  sense: number;
  /** Whether the signal goes on after bit 112. */
  bitCount: number;
  /** The log-likelihood, against noise alone. */
  score: number;
  /** The log-likelihood of the bits, against an unmodulated carrier. */
  modulation: number;
  /** The log-likelihood of bits 1-24 being a sync word, against random bits: at most 16.6. */
  sync: number;
  /** Whether the carrier before bit 1 is free of data, as far as it was received. */
  plainLead: boolean;
}

// Beyond this ratio of a bit's energy to the noise, what spoils a bit is not that noise.
const MOST_SNR = 8;
const LEAST_SNR = 0.8;
const LEVEL_SLOTS = 80;
// The second field may have faded to a share of the amplitude, but that takes more evidence to believe.
const TAILS = [
  { share: 1, evidence: -1 },
  { share: 0.5, evidence: 2 },
  { share: 0.25, evidence: 4 },
];

function within(sums: Float64Array, slot: number): number {
  return clamp(slot, 0, sums.length - 1);
}

function between(sums: Float64Array, from: number, to: number): number {
  return sums[within(sums, to)] - sums[within(sums, from)];
}

/** Twice the log-likelihood, in units of the variance, that a constant of any size lies between two slots. */
function steadiness(sums: Float64Array, from: number, to: number): number {
  return between(sums, from, to) ** 2 / Math.max(1, within(sums, to) - within(sums, from));
}

function peakMeanSquare(data: Float32Array): number {
  let most = 0;
  for (let at = 0, sum = 0; at < data.length; at++) {
    sum += data[at] * data[at] - (at >= LEVEL_SLOTS ? data[at - LEVEL_SLOTS] * data[at - LEVEL_SLOTS] : 0);
    most = Math.max(most, sum);
  }
  return most / LEVEL_SLOTS;
}

/** The data's amplitude, and the variance to weigh it by. Rival clocks must share one, so that their scores compare. */
export interface Scale {
  amplitude: number;
  variance: number;
}

export function scaleOf({ data, variance }: Slots): Scale {
  const power = Math.max(LEAST_SNR * variance, 0.9 * peakMeanSquare(data) - variance);
  return { amplitude: Math.sqrt(power), variance: Math.max(variance, power / MOST_SNR) };
}

/** For each slot, the log-likelihood that it holds a bit rather than none. */
function presence(data: Float32Array, { amplitude, variance }: Scale): Float32Array {
  const out = new Float32Array(data.length);
  const cost = (amplitude * amplitude) / (2 * variance);
  for (let at = 0; at < data.length; at++) out[at] = logCosh((amplitude * data[at]) / variance) - cost;
  return out;
}

function correlate(data: Float32Array, first: number, signs: Int8Array): number {
  let sum = 0;
  const end = Math.min(signs.length, data.length - first);
  for (let bit = Math.max(0, -first); bit < end; bit++) sum += signs[bit] * data[first + bit];
  return sum;
}

/** Whether bits 113-144 are there, at the level of the rest or faded. */
function hasTail(slots: Slots, carrier: Float64Array, firstSlot: number, scale: Scale): boolean {
  const from = firstSlot + SHORT_BITS;
  const tail = slots.data.subarray(from, firstSlot + LONG_BITS);
  const residual = between(carrier, from - LEVEL_SLOTS, from) / LEVEL_SLOTS;
  return TAILS.some(({ share, evidence }) => {
    const amplitude = share * scale.amplitude;
    const variance = Math.max(slots.variance, amplitude ** 2 / MOST_SNR);
    const level = share * residual;
    const ofCarrier = (level * (between(carrier, from, from + tail.length) - (level * tail.length) / 2)) / variance;
    const ofData = presence(tail, { amplitude, variance }).reduce((sum, each) => sum + each, 0);
    return tail.length > 0 && ofCarrier + ofData > evidence;
  });
}

/** The alignments that begin by `lastSlot` and score within `margin` of the best, best first. */
export function align(slots: Slots, lastSlot: number, margin: number, scale: Scale): Alignment[] {
  const { data } = slots;
  const bits = runningSums(presence(data, scale));
  const carrier = runningSums(slots.carrier);
  const gain = scale.amplitude / scale.variance;
  const cost = (gain * scale.amplitude) / 2;
  const found: Alignment[] = [];
  let top = -Infinity;
  for (let firstSlot = 1 - SYNC_BITS; firstSlot <= lastSlot; firstSlot++) {
    const syncEnd = firstSlot + SYNC_BITS;
    const normal = correlate(data, firstSlot, SYNC_SIGNS[0]);
    const selfTest = correlate(data, firstSlot, SYNC_SIGNS[1]);
    const syncCost = cost * (within(bits, syncEnd) - within(bits, firstSlot));
    const short = between(bits, syncEnd, firstSlot + SHORT_BITS);
    const long = between(bits, syncEnd, firstSlot + LONG_BITS);
    const plain = steadiness(carrier, firstSlot - CARRIER_BITS, firstSlot);
    const shortScore = short + (plain + steadiness(carrier, firstSlot, firstSlot + SHORT_BITS)) / (2 * scale.variance);
    const longScore = long + (plain + steadiness(carrier, firstSlot, firstSlot + LONG_BITS)) / (2 * scale.variance);
    for (let sense = -1; sense <= 1; sense += 2) {
      const synced = gain * Math.max(sense * normal, sense * selfTest) - syncCost;
      const score = synced + Math.max(shortScore, longScore);
      if (!(score > top - margin)) continue;
      top = Math.max(top, score);
      const sync = synced - between(bits, firstSlot, syncEnd);
      const modulation = synced + Math.max(short, long);
      const plainLead = between(bits, firstSlot - CARRIER_BITS, firstSlot) <= 0;
      found.push({ firstSlot, sense, bitCount: 0, score, modulation, sync, plainLead });
    }
  }
  const kept = found.filter(({ score }) => score > top - margin).sort((a, b) => b.score - a.score);
  for (const each of kept) each.bitCount = hasTail(slots, carrier, each.firstSlot, scale) ? LONG_BITS : SHORT_BITS;
  return kept;
}
