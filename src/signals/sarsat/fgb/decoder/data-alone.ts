// A burst that is not shaped as T.001 asks. Its deviation may leave any carrier under the data, or none, or one that is
// turned over; its level may step at the first bit; its transmitter may leak. The filter matched to a bit is blind to all of
// that, so the phase is taken from the data alone, by squaring. That leaves their sign open, and the sync word settles it.
import { clamp, median, toDb } from "../../../../common/numbers.ts";
import {
  type Baseband,
  blockMeans,
  type Drift,
  derotate,
  type Integrals,
  integralsOf,
  interpolate,
  localMeans,
  multiply,
  neighbourSums,
} from "../../../../dsp/baseband.ts";
import { mean } from "../../../measure/statistics.ts";
import { LONG_BITS } from "../message/frame.ts";
import type { BitClock, BitFilter } from "./bit-clock.ts";
import { CAPTURE_HZ } from "./carrier-fit.ts";
import { type Demodulation, findFrames, type LaidFrame, noiseBeside, readFrames, type Sighting } from "./demodulate.ts";
import { BIT_RATE, DATA_SHARE, RESIDUAL_SHARE } from "./frame.ts";
import { strongestLine } from "./humps.ts";
import type { SoftBits } from "./soft-bits.ts";

const BIT_S = 1 / BIT_RATE;
const STEPS_PER_BIT = 4;
// A message fills more of the samples than this, and the clicks of a far stronger carrier less.
const DATA_QUANTILE = 0.9;
const LIMIT_RATIO = 1.5;
// On the ground there is no drift, so any must gather this much more of the line.
const DRIFT = { lagS: 0.1, mostHzPerS: 160, leastGain: 1.1 };
// The data's signal-to-noise ratio in the phase reference, and its shortest memory.
const REFERENCE_SNR = 250;
const LEAST_MEMORY_BITS = 6;
const LEVEL_KEEP = 0.94;
// Noise near a bit counts instead of the burst's own when it is this many times greater.
const LOCAL = { keep: 0.7, ratio: 2.5 };
// The plain carrier and the leak are each heard for this long, clear of the message's ends.
const BESIDE = { lengthS: 0.04, leastS: 0.005, beforeS: 0.002, afterS: 0.012 };
// How far a lawful burst's carriers are from their usual shares of its data's amplitude, beside so many times their noise.
const USUAL = { within: 0.22, deviations: 3 };

// Of the data's power, what their edges and our filter leave.
const EDGE_SHARE = 0.85;

type Complex = [i: number, q: number];

/** The matched filter's output at every step, squared, and the size of the data in it. None counts for more than that. */
function squaredData({ i, q }: Integrals): { squared: Baseband; amplitude: number } {
  const rateHz = STEPS_PER_BIT * BIT_RATE;
  const powers = new Float32Array(Math.floor((i.endS - i.startS - BIT_S) * rateHz));
  const iq = new Float32Array(2 * powers.length);
  for (let step = 0; step < powers.length; step++) {
    const fromS = i.startS + step / rateHz;
    const [x, y] = [i.biphase(fromS, BIT_S), q.biphase(fromS, BIT_S)];
    powers[step] = x * x + y * y;
    iq[2 * step] = x * x - y * y;
    iq[2 * step + 1] = 2 * x * y;
  }
  const most = powers.toSorted()[Math.floor(DATA_QUANTILE * powers.length)];
  for (let at = 0; at < iq.length; at++) iq[at] /= Math.max(most, powers[at >> 1]) || 1;
  return { squared: blockMeans({ iq, rateHz, startS: i.startS + BIT_S / 2 }, BIT_S), amplitude: Math.sqrt(most) };
}

/** The carrier's frequency and drift. Against itself a little earlier, a drifting line is a steady one. */
function driftOf(squared: Baseband, atS: number): Drift {
  const lag = 2 * Math.round(DRIFT.lagS * squared.rateHz);
  const turns = squared.iq.slice(lag);
  multiply(turns, squared.iq, -1);
  const seenHzPerS = strongestLine({ ...squared, iq: turns }, 2 * DRIFT.mostHzPerS * DRIFT.lagS).hz / DRIFT.lagS;
  const [steady, drifting] = [0, seenHzPerS].map((driftHzPerS) => {
    const copy = { ...squared, iq: squared.iq.slice() };
    derotate(copy, { hz: 0, atS, driftHzPerS });
    const { hz, size } = strongestLine(copy, 2 * CAPTURE_HZ);
    return { size, drift: { hz: hz / 2, atS, driftHzPerS: driftHzPerS / 2 } };
  });
  return (drifting.size > DRIFT.leastGain * steady.size ? drifting : steady).drift;
}

/** For each bit period, the phasor that has the data on its Q axis. It never jumps, so that their sign holds. */
function phasorsOf(squared: Baseband, snr: number): Baseband {
  const iq = neighbourSums(squared.iq, 2, Math.exp(-1 / Math.max(LEAST_MEMORY_BITS, REFERENCE_SNR / snr)));
  for (let at = 0, phaseRad = 0; at < iq.length; at += 2) {
    const turnRad = Math.atan2(-iq[at + 1], -iq[at]) / 2 - phaseRad;
    phaseRad += turnRad - Math.PI * Math.round(turnRad / Math.PI);
    iq[at] = Math.cos(phaseRad);
    iq[at + 1] = Math.sin(phaseRad);
  }
  return { ...squared, iq };
}

/** Its power is that of the data, less their carrier. */
function softBitsOn({ i, q }: Integrals, { edgeS, bitRate }: BitClock, bitCount: number, sense: number): SoftBits {
  const each = (of: (fromS: number, bitS: number) => number): Float32Array =>
    Float32Array.from({ length: bitCount }, (_, bit) => {
      const fromS = edgeS + bit / bitRate;
      return i.holds(fromS, 1 / bitRate) ? of(fromS, 1 / bitRate) : 0;
    });
  const [held, data, across] = [each(() => 1), each(q.biphase.bind(q)), each(i.biphase.bind(i))];
  const levels = localMeans(data.map(Math.abs), held, 1, LEVEL_KEEP);
  const errors = data.map((value, bit) => (held[bit] * ((Math.abs(value) - levels[bit]) ** 2 + across[bit] ** 2)) / 2);
  const local = localMeans(errors, held, 1, LOCAL.keep);
  // The mean of such errors is 1 / ln 2 times their median.
  const usual = median([...errors.filter((_, bit) => held[bit])]) / Math.LN2;
  const soft = new Float32Array(Math.max(LONG_BITS, bitCount));
  for (let bit = 0; bit < bitCount; bit++) {
    soft[bit] = (2 * sense * levels[bit] * data[bit]) / (local[bit] > LOCAL.ratio * usual ? local[bit] : usual) || 0;
  }
  return { soft, power: mean([...levels.filter((_, bit) => held[bit])]) ** 2 };
}

/** What lies beside the data, with those on the Q axis. The plain carrier is null if it was not heard. */
function carriersOf(
  { edgeS, bitRate, bitCount }: LaidFrame,
  steady: Integrals,
  locked: Integrals,
  phasors: Baseband,
): { plain: Complex | null; residual: Complex; leak: Complex } {
  const endS = edgeS + bitCount / bitRate;
  const meanOf = ({ i, q }: Integrals, earliestS: number, latestS: number): Complex | null => {
    const fromS = Math.max(earliestS, i.startS);
    const lengthS = Math.min(latestS, i.endS) - fromS;
    return lengthS < BESIDE.leastS ? null : [i.mean(fromS, lengthS), q.mean(fromS, lengthS)];
  };
  // Beyond the message there is no phase to follow, so that of its nearest bits is kept.
  const beside = (fromS: number, nearS: number): Complex | null => {
    const value = meanOf(steady, fromS, fromS + BESIDE.lengthS);
    const at = 2 * clamp(Math.round((nearS - phasors.startS) * phasors.rateHz), 0, phasors.iq.length / 2 - 1);
    const [cos, sin] = phasors.iq.subarray(at);
    return value && [value[0] * cos + value[1] * sin, value[1] * cos - value[0] * sin];
  };
  return {
    plain: beside(edgeS - BESIDE.beforeS - BESIDE.lengthS, edgeS + LEAST_MEMORY_BITS * BIT_S),
    residual: meanOf(locked, edgeS, endS) ?? [0, 0],
    leak: beside(endS + BESIDE.afterS, endS - LEAST_MEMORY_BITS * BIT_S) ?? [0, 0],
  };
}

/** As `demodulate`, but null for a burst of the usual shape, which that reads better. The samples are changed. */
export function demodulateData(baseband: Baseband, seen: Sighting, noiseDensity: number): Demodulation | null {
  const drift = driftOf(squaredData(integralsOf(baseband)).squared, seen.peakS);
  derotate(baseband, drift);
  const steady = integralsOf(baseband);
  const { squared, amplitude } = squaredData(steady);
  const phasors = phasorsOf(squared, amplitude ** 2 / (noiseDensity * BIT_RATE));
  multiply(baseband.iq, interpolate(phasors, baseband), -1);
  const locked = integralsOf(baseband);
  const limit = LIMIT_RATIO * amplitude;
  const filter: BitFilter = {
    startS: locked.q.startS,
    endS: locked.q.endS,
    variance: (noiseDensity * BIT_RATE) / 2,
    data: (fromS, bitS) => clamp(locked.q.biphase(fromS, bitS), -limit, limit),
    carrier: () => 0,
  };
  const frames = findFrames(filter, seen);
  if (frames.length === 0) return null;
  const [best] = frames;
  const { plain, residual, leak } = carriersOf(best, steady, locked, phasors);
  const size = Math.sqrt(softBitsOn(locked, best, best.bitCount, 1).power) / DATA_SHARE;
  const isNear = ([i, q]: Complex, share: number, heardS: number): boolean =>
    Math.hypot(i - Math.sign(residual[0]) * share * size, q) <
    USUAL.within * DATA_SHARE * size + USUAL.deviations * Math.sqrt(noiseDensity / (2 * heardS));
  if (isNear(residual, RESIDUAL_SHARE, best.bitCount * BIT_S) && (!plain || isNear(plain, 1, BESIDE.lengthS)))
    return null;
  // What a leak adds along the data would pass for a transmitter that is turning off.
  for (let at = 1; at < baseband.iq.length; at += 2) baseband.iq[at] -= residual[1];
  const found = readFrames(frames, {
    samples: integralsOf(baseband),
    read: (...frame) => softBitsOn(locked, ...frame),
    drift,
    noiseDensity: noiseBeside(steady, best, noiseDensity),
    mayLackCarrier: true,
  });
  for (const reading of found.readings) {
    const withCarrier = 1 / EDGE_SHARE + (residual[0] - leak[0]) ** 2 / reading.power;
    reading.power *= withCarrier;
    reading.cn0DbHz += toDb(withCarrier);
    // Only the plain carrier tells an advance from a retard. Swapped I and Q are the rarer case.
    reading.inverted = plain !== null && reading.inverted === plain[0] > leak[0];
  }
  return found;
}
