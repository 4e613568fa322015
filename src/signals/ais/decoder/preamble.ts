import { parseBits } from "../../../common/bits.ts";
import { peakOffset } from "../../../dsp/spectrum.ts";
import { lineLevels, PREAMBLE } from "../message/frame.ts";
import { gmskPhase } from "../message/gmsk.ts";
import { HOP, SAMPLES_PER_BIT } from "./arrival.ts";

/** The first bits of training are often lost in the transmitter's ramp, so they are not asked for. */
export const KNOWN_BITS = 28;
export const KNOWN_SAMPLES = KNOWN_BITS * SAMPLES_PER_BIT;
/** The length of what `findPreambles` searches. */
export const SEARCH_SAMPLES = HOP + 2 + KNOWN_SAMPLES;

const MOST_IN_A_HOP = 3;

// Transmitters begin their training with a 0 or with a 1.
const TEMPLATES = [PREAMBLE, parseBits("10101010 10101010 10101010 01111110")].map((bits) => {
  const levels = lineLevels(bits).slice(-KNOWN_BITS);
  const phaseAt = gmskPhase(levels);
  const turns = Float32Array.from(levels, (_, bit) => phaseAt(bit + 1) - phaseAt(bit));
  const mean = turns.reduce((sum, turn) => sum + turn) / KNOWN_BITS;
  const shape = turns.map((turn) => turn - mean);
  return {
    levels,
    inverse: levels.map((level) => -level),
    mean,
    shape,
    energy: shape.reduce((sum, each) => sum + each * each, 0),
  };
});

export interface Preamble {
  /** Where the known bits begin, in samples. */
  at: number;
  known: Int8Array;
  /** From 0 to 1. */
  correlation: number;
  /** The input is `slope` times the turn in radians, plus `bias`. */
  slope: number;
  bias: number;
}

const correlations = TEMPLATES.map(() => new Float32Array(HOP + 2));
const means = new Float32Array(HOP + 2);
const spreads = new Float32Array(HOP + 2);

const [FIRST, SECOND] = TEMPLATES.map(({ shape, energy }) => shape.map((turn) => turn / Math.sqrt(energy)));
/** One sample away from a peak, the correlation is more than this share of it. */
const SHOULDER = 0.8;

/** Returns the greater of the two correlations. */
function correlateAt(turns: Float32Array, at: number): number {
  let sum = 0;
  let squares = 0;
  let withFirst = 0;
  let withSecond = 0;
  for (let bit = 0; bit < KNOWN_BITS; bit++) {
    const turn = turns[at + SAMPLES_PER_BIT * bit];
    sum += turn;
    squares += turn * turn;
    withFirst += turn * FIRST[bit];
    withSecond += turn * SECOND[bit];
  }
  const spread = squares - (sum * sum) / KNOWN_BITS;
  // A steady input leaves only rounding error, which correlates with anything.
  const norm = spread > 1e-6 * squares ? 1 / Math.sqrt(spread) : 0;
  means[at] = sum / KNOWN_BITS;
  spreads[at] = spread;
  correlations[0][at] = withFirst * norm;
  correlations[1][at] = withSecond * norm;
  return norm * Math.max(Math.abs(withFirst), Math.abs(withSecond));
}

/** Tries every third place, and its neighbours only where a peak may be. Returns whether there may be any. */
function correlate(turns: Float32Array, leastCorrelation: number): boolean {
  let isPromising = false;
  for (const values of correlations) values.fill(0);
  for (let at = 1; at <= HOP; at += 3) {
    if (correlateAt(turns, at) < SHOULDER * leastCorrelation) continue;
    isPromising = true;
    for (let near = Math.max(0, at - 2); near <= Math.min(HOP + 1, at + 2); near++) correlateAt(turns, near);
  }
  return isPromising;
}

/**
 * Finds preambles of either polarity, likeliest first. `turns[n]` grows with the turn of the phase over the one bit
 * from sample n, at any scale and with any bias.
 */
export function findPreambles(turns: Float32Array, leastCorrelation: number): Preamble[] {
  if (!correlate(turns, leastCorrelation)) return [];
  const found: Preamble[] = [];
  for (const [index, { levels, inverse, mean, energy }] of TEMPLATES.entries()) {
    const values = correlations[index];
    for (let at = 1; at <= HOP; at++) {
      const correlation = Math.abs(values[at]);
      if (correlation < leastCorrelation) continue;
      const sign = Math.sign(values[at]);
      const [before, after] = [sign * values[at - 1], sign * values[at + 1]];
      if (correlation <= before || correlation < after) continue;
      const slope = correlation * Math.sqrt(spreads[at] / energy);
      found.push({
        at: at + peakOffset(before, correlation, after),
        known: sign > 0 ? levels : inverse,
        correlation,
        slope,
        bias: means[at] - sign * slope * mean,
      });
    }
  }
  return found.sort((a, b) => b.correlation - a.correlation).slice(0, MOST_IN_A_HOP);
}
