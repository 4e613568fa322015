import { type Baseband, blockMeans, derotate, dot, type Integrals, integralsOf } from "../../../../dsp/baseband.ts";
import { oddsThroughFading, predictor } from "../../shared/fading.ts";
import { LONG_BITS } from "../message/frame.ts";
import type { BitClock, BitFilter } from "./bit-clock.ts";
import { type Demodulation, findFrames, readFrames, type Sighting, type SoftReader } from "./demodulate.ts";
import { BIT_RATE } from "./frame.ts";
import type { SoftBits } from "./soft-bits.ts";

// A burst whose path changes within a few bits, as from a moving car or aircraft with no line of sight. No carrier can be
// followed through that. The frame is found from each bit's own two halves, and each half is then predicted from those
// before it, along every way through the bits.

const HALF_BIT_S = 0.5 / BIT_RATE;
// A bit in a fade counts for less once its halves are within this many times the noise.
const FADED_SNR = 2;
// Of a bit's normalised output, which a deep fade may turn right round.
const VARIANCE = 0.16;
// The widest Doppler shifts to choose from. A car at 80 km/h has 30 Hz.
const SPREADS_HZ = [30, 70, 130];
// Two bits' worth of halves, which four states remember.
const ORDER = 4;
const STATES = 4;
// What a beacon's own edges and deviation leave unpredicted, as a share of its power.
const LEAST_ERROR = 0.003;

const powerOf = ({ iq }: Pick<Baseband, "iq">): number => (2 * dot(iq, 0, iq, 0, iq.length)) / iq.length;

/** How much in the samples changes within a bit. Noise alone gives 1. */
export function dataOverNoise(baseband: Baseband, noiseDensity: number): number {
  const halves = blockMeans(baseband, HALF_BIT_S);
  return (powerOf(halves) - powerOf(blockMeans(halves, 2 * HALF_BIT_S))) / (noiseDensity * BIT_RATE);
}

/** The middle of a carrier that the echoes have spread. */
function centroidHz(baseband: Baseband): number {
  const { iq, rateHz } = blockMeans(baseband, 2 * HALF_BIT_S);
  let cross = 0;
  for (let at = 2; at < iq.length; at += 2) cross += iq[at + 1] * iq[at - 2] - iq[at] * iq[at - 1];
  return (Math.atan2(cross, dot(iq, 0, iq, 2, iq.length - 2)) * rateHz) / (2 * Math.PI);
}

/** The turn from a bit's second half to its first, whatever the path's gain: none in a plain carrier, ±2.2 rad in data. */
function differential({ i, q }: Integrals, noiseDensity: number): BitFilter {
  const turn = (fromS: number, bitS: number, part: "cos" | "sin"): number => {
    const halfS = bitS / 2;
    const [i1, q1] = [i.mean(fromS, halfS), q.mean(fromS, halfS)];
    const [i2, q2] = [i.mean(fromS + halfS, halfS), q.mean(fromS + halfS, halfS)];
    const power = (i1 * i1 + q1 * q1 + i2 * i2 + q2 * q2) / 2 + (FADED_SNR * noiseDensity) / halfS;
    return (part === "cos" ? i1 * i2 + q1 * q2 : q1 * i2 - i1 * q2) / power;
  };
  return {
    startS: i.startS,
    endS: i.endS,
    variance: VARIANCE,
    data: (fromS, bitS) => turn(fromS, bitS, "sin"),
    carrier: (fromS, bitS) => turn(fromS, bitS, "cos"),
  };
}

/** The halves of a message's bits, after `ORDER` of plain carrier, and the deviation that they show. */
function halvesOf(
  { i, q }: Integrals,
  { edgeS, bitRate }: BitClock,
  bitCount: number,
): { iq: Float32Array; rad: number } {
  const halfS = 0.5 / bitRate;
  const iq = Float32Array.from({ length: 2 * (ORDER + 2 * bitCount) }, (_, at) =>
    (at & 1 ? q : i).mean(edgeS + ((at >> 1) - ORDER) * halfS, halfS),
  );
  let [cos, sin] = [0, 0];
  for (let at = 2 * ORDER; at < iq.length; at += 4) {
    cos += iq[at] * iq[at + 2] + iq[at + 1] * iq[at + 3];
    sin += Math.abs(iq[at + 1] * iq[at + 2] - iq[at] * iq[at + 3]);
  }
  return { iq, rad: Math.atan2(sin, cos) / 2 };
}

/** For each bit and each run of three bits that ends in it, newest lowest: how far its two halves are from their prediction. */
function errorsOf(iq: Float32Array, deviationRad: number, weights: Float64Array): Float32Array {
  const [cos, sin] = [Math.cos(deviationRad), Math.sin(deviationRad)];
  const errors = new Float32Array((iq.length / 4 - ORDER / 2) * 2 * STATES);
  const path = new Float64Array(2 * (ORDER + 2));
  for (let at = 0; at < errors.length; at++) {
    const bit = Math.floor(at / (2 * STATES));
    for (let half = 0, from = 4 * bit; half < ORDER + 2; half++, from += 2) {
      const sign = from < 2 * ORDER ? 0 : ((at >> (2 - (half >> 1))) ^ half) & 1 ? 1 : -1;
      path[2 * half] = sign === 0 ? iq[from] : iq[from] * cos + iq[from + 1] * sign * sin;
      path[2 * half + 1] = sign === 0 ? iq[from + 1] : iq[from + 1] * cos - iq[from] * sign * sin;
    }
    for (let lane = 2 * ORDER; lane < path.length; lane++) {
      let error = path[lane];
      for (let lag = 1; lag <= ORDER; lag++) error -= weights[lag - 1] * path[lane - 2 * lag];
      errors[at] += error * error;
    }
  }
  return errors;
}

function softBitsIn(
  samples: Integrals,
  clock: BitClock,
  bitCount: number,
  sense: number,
  noiseDensity: number,
): SoftBits {
  const { iq, rad } = halvesOf(samples, clock, bitCount);
  const power = powerOf({ iq });
  const noiseShare = LEAST_ERROR + noiseDensity / HALF_BIT_S / power;
  const errors = SPREADS_HZ.map((spreadHz) =>
    errorsOf(iq, sense * rad, predictor(ORDER, HALF_BIT_S, spreadHz, noiseShare)),
  );
  const soft = new Float32Array(Math.max(LONG_BITS, bitCount));
  soft.set(oddsThroughFading(errors, STATES, 2));
  for (let bit = 0; bit < bitCount; bit++) {
    if (!samples.i.holds(clock.edgeS + bit / clock.bitRate, 1 / clock.bitRate)) soft[bit] = 0;
  }
  return { soft, power };
}

/** As `demodulate`. The samples are changed. */
export function demodulateFaded(baseband: Baseband, seen: Sighting, noiseDensity: number): Demodulation {
  const drift = { hz: centroidHz(baseband), atS: seen.peakS, driftHzPerS: 0 };
  derotate(baseband, drift);
  const samples = integralsOf(baseband);
  const read: SoftReader = (...frame) => softBitsIn(samples, ...frame, noiseDensity);
  return readFrames(findFrames(differential(samples, noiseDensity), seen), { samples, read, drift, noiseDensity });
}
