import { parseBits } from "../../../common/bits.ts";
import { peakOffset } from "../../../dsp/spectrum.ts";
import { workspace } from "../../../dsp/wasm.ts";
import { lineLevels, PREAMBLE } from "../message/frame.ts";
import { gmskPhase } from "../message/gmsk.ts";
import { HOP, SAMPLES_PER_BIT } from "./arrival.ts";
import { loops } from "./loops.ts";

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

const PLACES = HOP + 4;
const room = workspace.allocate(PLACES + KNOWN_SAMPLES);
/** Rows of places: the correlation with each template, the mean and the spread. */
const scores = workspace.allocate(4 * PLACES);
const SHAPES = workspace.allocate(2 * KNOWN_BITS);
for (const at of SHAPES.keys()) SHAPES[at] = TEMPLATES[at & 1].shape[at >> 1] / Math.sqrt(TEMPLATES[at & 1].energy);

/**
 * Finds preambles of either polarity, likeliest first. `turns[n]` grows with the turn of the phase over the one bit
 * from sample n, at any scale and with any bias.
 */
export function findPreambles(turns: Float32Array, leastCorrelation: number): Preamble[] {
  room.set(turns);
  const scale = loops.normalize(room.byteOffset, room.byteOffset + room.byteLength);
  if (!loops.correlate(room.byteOffset, PLACES, SHAPES.byteOffset, KNOWN_BITS, leastCorrelation, scores.byteOffset))
    return [];
  const found: Preamble[] = [];
  for (let index = 0; index < TEMPLATES.length; index++) {
    const { levels, inverse, mean, energy } = TEMPLATES[index];
    for (let at = 1, score = index * PLACES + 1; at <= HOP; at++, score++) {
      const correlation = Math.abs(scores[score]);
      if (correlation < leastCorrelation) continue;
      const sign = Math.sign(scores[score]);
      const before = sign * scores[score - 1];
      const after = sign * scores[score + 1];
      if (correlation <= before || correlation < after) continue;
      const slope = scale * correlation * Math.sqrt(scores[3 * PLACES + at] / energy);
      found.push({
        at: at + peakOffset(before, correlation, after),
        known: sign > 0 ? levels : inverse,
        correlation,
        slope,
        bias: scale * scores[2 * PLACES + at] - sign * slope * mean,
      });
    }
  }
  return found.toSorted((a, b) => b.correlation - a.correlation).slice(0, MOST_IN_A_HOP);
}
