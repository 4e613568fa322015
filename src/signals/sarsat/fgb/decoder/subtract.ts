import type { Bits } from "../../../../common/bits.ts";
import { clamp, fromDb } from "../../../../common/numbers.ts";
import {
  type Baseband,
  blockMeans,
  filtered,
  integralsOf,
  interpolate,
  multiply,
  neighbourSums,
} from "../../../../dsp/baseband.ts";
import { LeastSquares } from "../../../../dsp/least-squares.ts";
import { lowPassTaps } from "../../../../dsp/low-pass.ts";
import { deviation } from "../../../measure/statistics.ts";
import type { BurstReading } from "./demodulate.ts";
import { CARRIER_BITS, halfBitLevels, RESIDUAL_SHARE } from "./frame.ts";

// Takes a burst that has been read out of the samples, so that a weaker one beneath it can be read too. Its bits are
// known. Its edges, deviations and timing are fitted, as a weighted sum of the filter's answers to its steps of phase.

// Room for a burst 500 Hz away, well within what `narrow` leaves flat.
const FILTER = { passHz: 1800, stopHz: 2600, rejectionDb: 50 };
export const LEFT_WIDTH_HZ = 2 * FILTER.passHz;
const STEPS_PER_SAMPLE = 32;
const TERMS = 11;
const ROUNDS = 3;
const GAIN_BLOCK_S = 0.005;
// The power rises and falls in a way of its own. Within this time, what is left beyond so many times the usual is zeroed.
const RAMP = { withinS: 0.012, overUsual: 3 };
// The envelope is read in the middle of each half bit, and judged over 0.1 s.
const ENVELOPE = { meanS: 0.0008, halves: 80, overNoise: 1.9, leastShare: 3e-4 };

/** A burst's envelope is constant, so any beat in it is another signal's. */
export function hidesAnother(
  baseband: Baseband,
  { firstBitS, bitRate, bitCount, power, cn0DbHz }: BurstReading,
): boolean {
  const { i, q } = integralsOf(baseband);
  const sizes: number[] = [];
  for (let half = 4 - 2 * CARRIER_BITS; half < 2 * bitCount - 2; half++) {
    const fromS = firstBitS + (half + 0.5) / (2 * bitRate) - ENVELOPE.meanS / 2;
    if (i.holds(fromS, ENVELOPE.meanS))
      sizes.push(Math.hypot(i.mean(fromS, ENVELOPE.meanS), q.mean(fromS, ENVELOPE.meanS)));
  }
  const most = power * (ENVELOPE.overNoise / (2 * ENVELOPE.meanS * fromDb(cn0DbHz)) + ENVELOPE.leastShare);
  for (let to = sizes.length; to > ENVELOPE.halves / 2; to -= ENVELOPE.halves / 2) {
    if (deviation(sizes.slice(Math.max(0, to - ENVELOPE.halves), to)) ** 2 > most) return true;
  }
  return false;
}

/** For each sample, the terms of which a burst with these bits is a weighted sum. */
function termsOf(
  { iq, rateHz, startS }: Baseband,
  kernel: Float32Array,
  reading: BurstReading,
  bits: Bits,
): Float32Array {
  const count = iq.length / 2;
  const [first, signed, sizes] = [0, 1, 2].map(() => new Float32Array(count + 2));
  const addStep = (to: Float32Array, half: number, size: number): void => {
    const place = (reading.firstBitS + half / (2 * reading.bitRate) - startS) * rateHz + 1;
    const firstStep = Math.round(STEPS_PER_SAMPLE * place) - (kernel.length - 1) / 2;
    for (let n = Math.max(0, Math.ceil(firstStep / STEPS_PER_SAMPLE)); n < to.length; n++) {
      const step = STEPS_PER_SAMPLE * n - firstStep;
      if (step >= kernel.length) break;
      to[n] += size * kernel[step];
    }
  };
  addStep(first, 0, 1);
  halfBitLevels(bits).forEach((level, half, levels) => {
    const before = levels[half - 1] ?? 0;
    if (level !== before) addStep(signed, half, level - before);
    if (level === -before) addStep(sizes, half, 1);
  });
  const terms = new Float32Array(TERMS * count);
  for (let n = 0, modulated = 0, data = 0; n < count; n++) {
    modulated += first[n + 1];
    data += signed[n + 1];
    const sinceS = startS + n / rateHz - reading.firstBitS;
    const steps = [signed[n], signed[n + 1], signed[n + 2], sizes[n], sizes[n + 1], sizes[n + 2]];
    terms.set([1, modulated, first[n + 1], data, ...steps, sinceS * signed[n + 1]], TERMS * n);
  }
  return terms;
}

/** A burst as the product of a slow gain and a waveform, over the samples `from` to `to`. */
class Model {
  readonly iq: Float32Array;
  private readonly gains: Float32Array;

  constructor(
    private readonly baseband: Baseband,
    private readonly terms: Float32Array,
  ) {
    this.iq = new Float32Array(baseband.iq.length);
    this.gains = this.iq.map((_, at) => 1 - (at & 1));
    this.render([[1, RESIDUAL_SHARE - 1], []]);
  }

  /** Moves the gain by what is left to explain, smoothed. Repeating it makes up for the smoothing at the ends. */
  fitGain(from: number, to: number, memoryS: number): void {
    const { iq, gains, baseband } = this;
    const [products, powers] = [0, 1].map(() => new Float32Array(iq.length));
    for (let at = 2 * from; at < 2 * to; at += 2) {
      products[at] = baseband.iq[at] * iq[at] + baseband.iq[at + 1] * iq[at + 1];
      products[at + 1] = baseband.iq[at + 1] * iq[at] - baseband.iq[at] * iq[at + 1];
      powers[at] = powers[at + 1] = iq[at] ** 2 + iq[at + 1] ** 2;
    }
    const [sums, weights] = [products, powers].map((each) => {
      const slow = blockMeans({ ...baseband, iq: each }, GAIN_BLOCK_S);
      const others = neighbourSums(slow.iq, 2, Math.exp(-GAIN_BLOCK_S / memoryS));
      return { ...slow, iq: others.map((sum, at) => sum + slow.iq[at]) };
    });
    const change = interpolate({ ...sums, iq: sums.iq.map((sum, at) => sum / weights.iq[at] || 0) }, baseband);
    multiply(gains, change);
    multiply(iq, change);
  }

  fitWaveform(from: number, to: number): void {
    const { gains, terms } = this;
    const { iq } = this.baseband;
    const sums = [new LeastSquares(TERMS), new LeastSquares(TERMS)];
    for (let n = from, at = 2 * from; n < to; n++, at += 2) {
      const [row, power] = [terms.subarray(TERMS * n, TERMS * (n + 1)), gains[at] ** 2 + gains[at + 1] ** 2];
      sums[0].add(row, (iq[at] * gains[at] + iq[at + 1] * gains[at + 1]) / power);
      sums[1].add(row, (iq[at + 1] * gains[at] - iq[at] * gains[at + 1]) / power);
    }
    this.render(sums.map((each) => each.solve()));
  }

  /** The first sample at which the carrier is on, looking back from one at which it is. */
  startBefore(sample: number): number {
    const [{ iq }, model] = [this.baseband, this.iq];
    let start = sample;
    for (let at = 2 * sample - 2, gained = 0, most = 0; at >= 0; at -= 2) {
      gained += (2 * iq[at] - model[at]) * model[at] + (2 * iq[at + 1] - model[at + 1]) * model[at + 1];
      if (gained > most) [most, start] = [gained, at / 2];
    }
    return start;
  }

  private render(weights: ArrayLike<number>[]): void {
    const { iq, terms } = this;
    iq.fill(0);
    for (let at = 0; at < iq.length; at++) {
      const own = weights[at & 1];
      for (let term = 0; term < own.length; term++) iq[at] += own[term] * terms[TERMS * (at >> 1) + term];
    }
    multiply(iq, this.gains);
  }
}

/** What is left near a burst that lies at 0 Hz, once it is gone. Its gain is taken to hold for about `memoryS`. */
export function withoutBurst(wide: Baseband, reading: BurstReading, bits: Bits, memoryS: number): Baseband {
  const { rateHz, startS } = wide;
  const kernel = lowPassTaps({ rateHz: STEPS_PER_SAMPLE * rateHz, ...FILTER }).map((tap) => STEPS_PER_SAMPLE * tap);
  const taps = kernel.filter((_, step) => (step - (kernel.length - 1) / 2) % STEPS_PER_SAMPLE === 0);
  const left = { ...wide, iq: filtered(wide.iq, taps) };
  const { iq } = left;
  const sampleAt = (bit: number): number =>
    clamp(Math.round((reading.firstBitS + bit / reading.bitRate - startS) * rateHz), 0, iq.length / 2);
  const model = new Model(left, termsOf(left, kernel, reading, bits));
  const [ramp, end, last] = [Math.round(RAMP.withinS * rateHz), sampleAt(bits.length), sampleAt(bits.length - 1)];
  let start = sampleAt(-CARRIER_BITS);
  for (let round = 0; round < ROUNDS; round++) {
    const from = Math.min(start + ramp, sampleAt(0));
    model.fitGain(from, last, memoryS);
    model.fitWaveform(from, last);
    model.fitGain(from, last, memoryS);
    start = model.startBefore(sampleAt(0));
  }
  for (let at = 2 * start; at < 2 * end; at++) iq[at] -= model.iq[at];
  const powers = Array.from(
    { length: last - start },
    (_, n) => iq[2 * (start + n)] ** 2 + iq[2 * (start + n) + 1] ** 2,
  );
  const usual = powers.sort((a, b) => b - a)[Math.floor(powers.length / 5)];
  for (const edge of [start, end]) {
    const beside = clamp(edge - ramp, 0, iq.length / 2);
    for (let at = 2 * beside; at < Math.min(iq.length, 2 * (edge + ramp)); at += 2) {
      if (iq[at] ** 2 + iq[at + 1] ** 2 > RAMP.overUsual * usual) iq.fill(0, at, at + 2);
    }
  }
  return left;
}
