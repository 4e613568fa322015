// Coherent soft bits. The channel's gain at each bit is estimated from its neighbours, their data included once that is
// roughly known. A bit never counts towards its own reference, so it cannot confirm itself and its odds stay honest.

import { dot, type Integrals, neighbourSums } from "../../../../dsp/baseband.ts";
import { LONG_BITS } from "../message/frame.ts";
import type { BitClock } from "./bit-clock.ts";
import { CARRIER_BITS, DATA_SHARE, RESIDUAL_SHARE } from "./frame.ts";

export interface SoftBits {
  soft: Float32Array;
  /** The burst's mean power. */
  power: number;
}

// Time constants to choose from, in bits: from a steady path to fast fading or a noisy oscillator.
const MEMORIES = [200, 50, 16, 6, 2.5];
const ROUNDS = 3;
// The carrier's first bits are left out: it may be short, and its phase may still be settling.
const LEAD_BITS = CARRIER_BITS - 4;
// Noise near a bit counts instead of the burst's own when it is this many times greater: interference comes and goes.
const LOCAL_KEEP = 0.7;
const LOCAL_RATIO = 2;
const OWN_RATIO = 7;
// The noise is measured in carrier and data alike, and the narrow filter leaves 5 % less of it in the data. With this, the
// variance of the soft bits is twice their mean, as it is for true odds.
const DATA_NOISE_SHARE = 0.975;

/** The bit periods of one burst. Arrays of complex values are interleaved. */
class Periods {
  readonly count: number;
  /** 1 where the period was received. */
  readonly held: Float32Array;
  /** Gain × the carrier's share, and gain × the data's share × ±1. */
  readonly carrier: Float32Array;
  readonly data: Float32Array;
  /** The expected value of each bit as ±1. */
  readonly belief: Float32Array;

  constructor({ i, q }: Integrals, { edgeS, bitRate }: BitClock, bitCount: number, sense: number) {
    this.count = LEAD_BITS + bitCount;
    this.held = new Float32Array(this.count);
    this.carrier = new Float32Array(2 * this.count);
    this.data = new Float32Array(2 * this.count);
    this.belief = new Float32Array(this.count);
    const bitS = 1 / bitRate;
    for (let at = 0; at < this.count; at++) {
      const fromS = edgeS + (at - LEAD_BITS) * bitS;
      if (!i.holds(fromS, bitS)) continue;
      this.held[at] = 1;
      this.carrier[2 * at] = i.mean(fromS, bitS);
      this.carrier[2 * at + 1] = q.mean(fromS, bitS);
      this.data[2 * at] = sense * q.biphase(fromS, bitS);
      this.data[2 * at + 1] = -sense * i.biphase(fromS, bitS);
    }
  }

  /** What each period says of the gain, times its weight; and that weight, twice. */
  pilots(): { pilots: Float32Array; weights: Float32Array; totalWeight: number } {
    let totalWeight = 0;
    const pilots = new Float32Array(2 * this.count);
    const weights = new Float32Array(2 * this.count);
    for (let at = 0; at < pilots.length; at++) {
      const carrierShare = at < 2 * LEAD_BITS ? 1 : RESIDUAL_SHARE;
      // A belief is drawn from the same noisy value that it multiplies, and on average that makes up for its doubt.
      const dataShare = this.belief[at >> 1] === 0 ? 0 : DATA_SHARE;
      pilots[at] = carrierShare * this.carrier[at] + dataShare * this.belief[at >> 1] * this.data[at];
      weights[at] = this.held[at >> 1] * (carrierShare * carrierShare + dataShare * dataShare);
      totalWeight += weights[at] / 2;
    }
    return { pilots, weights, totalWeight };
  }
}

interface ChannelGains {
  gains: Float32Array;
  memory: number;
  /** How well the gains predict the message's own periods. */
  fit: number;
  power: number;
}

/** Turns weighted sums into means, in place, and returns the weighted sum of their squares over the message. */
function normalize(sums: Float32Array, totals: Float32Array, weights: Float32Array): number {
  let squares = 0;
  for (let at = 0; at < sums.length; at++) {
    sums[at] /= totals[at] + 1e-9;
    if (at >= 2 * LEAD_BITS) squares += weights[at] * sums[at] * sums[at];
  }
  return squares;
}

/** The gain at each period, under the best of some memories. */
function trackGain(periods: Periods, memories: number[]): ChannelGains {
  const { pilots, weights, totalWeight } = periods.pilots();
  const channels = memories.map((memory) => {
    const gains = neighbourSums(pilots, 2, Math.exp(-1 / memory));
    const squares = normalize(gains, neighbourSums(weights, 2, Math.exp(-1 / memory)), weights);
    const from = 2 * LEAD_BITS;
    const fit = 2 * dot(gains, from, pilots, from, gains.length - from) - squares;
    return { gains, memory, fit, power: dot(gains, 0, pilots, 0, gains.length) / totalWeight };
  });
  return channels.reduce((best, each) => (each.fit > best.fit ? each : best));
}

/** The noise variance at each bit, from what the gain and the beliefs leave unexplained. */
function trackNoise({ count, held, carrier, data, belief }: Periods, gains: Float32Array): Float32Array {
  const errors = new Float32Array(count - LEAD_BITS);
  const present = held.subarray(LEAD_BITS);
  for (let bit = 0; bit < errors.length; bit++) {
    const at = LEAD_BITS + bit;
    for (let lane = 2 * at; lane < 2 * at + 2; lane++) {
      const expected = DATA_SHARE * gains[lane];
      const dataError = data[lane] ** 2 + expected * (expected - 2 * belief[at] * data[lane]);
      errors[bit] += (present[bit] * ((carrier[lane] - RESIDUAL_SHARE * gains[lane]) ** 2 + dataError)) / 4;
    }
  }
  const local = neighbourSums(errors, 1, LOCAL_KEEP);
  const weights = neighbourSums(present, 1, LOCAL_KEEP);
  for (let bit = 0; bit < errors.length; bit++) local[bit] = (local[bit] + errors[bit]) / (weights[bit] + 1);
  let usual = Infinity;
  for (let round = 0; round < 3; round++) {
    let sum = 0;
    let kept = 0;
    for (let bit = 0; bit < errors.length; bit++) {
      if (local[bit] > LOCAL_RATIO * usual) continue;
      sum += errors[bit];
      kept += present[bit];
    }
    usual = sum / kept;
  }
  for (let bit = 0; bit < errors.length; bit++) {
    if (errors[bit] > OWN_RATIO * usual) local[bit] = Math.max(local[bit], errors[bit]);
    else if (local[bit] < LOCAL_RATIO * usual) local[bit] = usual;
  }
  return local;
}

/** `clock` begins at bit 1. The samples need only be free of the carrier's frequency, not of its phase. */
export function softBits(samples: Integrals, clock: BitClock, bitCount: number, sense: number): SoftBits {
  const periods = new Periods(samples, clock, bitCount, sense);
  const { data, belief } = periods;
  const soft = new Float32Array(Math.max(LONG_BITS, bitCount));
  let channel = trackGain(periods, MEMORIES);
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) channel = trackGain(periods, round === 1 ? MEMORIES : [channel.memory]);
    const { gains } = channel;
    const match = (at: number): number =>
      DATA_SHARE * (data[2 * at] * gains[2 * at] + data[2 * at + 1] * gains[2 * at + 1]);
    if (round === 0) for (let at = LEAD_BITS; at < periods.count; at++) belief[at] = Math.sign(match(at));
    const variances = trackNoise(periods, gains);
    for (let bit = 0; bit < bitCount; bit++) {
      soft[bit] = (2 * match(LEAD_BITS + bit)) / (DATA_NOISE_SHARE * variances[bit]) || 0;
      belief[LEAD_BITS + bit] = Math.tanh(soft[bit] / 2);
    }
  }
  return { soft, power: channel.power };
}
