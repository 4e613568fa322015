import { IMPOSSIBLE, lineLevelOf, STATES, survivors } from "./survivors.ts";

/** What a receiver and a sound card have made of the line levels, sampled in the middle of each bit. */
export interface AudioModel {
  /** The weights of the next level, this one, and the two before. */
  pulse: ArrayLike<number>;
  /** The weight of the running mean of the levels, which a coupling capacitor takes away. */
  droop: number;
  /** The audio that stands for the carrier, at the start. */
  bias: number;
  /** The weights of the last two errors in the next. A discriminator's noise is far from white. */
  predictor: ArrayLike<number>;
  noiseRms: number;
}

export const DROOP_RATE = 1 / 24;
/** How fast a path's bias follows its errors. */
export const BIAS_RATE = 1 / 12;
/** Errors beyond this many standard deviations are clicks, and count for less. */
export const CLICK_SIGMAS = 2;

// Each state's record.
const [SCORE, BIAS, MEAN_LEVEL, LAST_ERROR, EARLIER_ERROR, STRIDE] = [0, 1, 2, 3, 4, 5];
const PATHS = [new Float64Array(STRIDE * STATES), new Float64Array(STRIDE * STATES)];
const expected = new Float64Array(2 * STATES);
const errors = new Float64Array(2);
const scores = new Float64Array(2);

/** Takes in the level of `bit`, with the sample of the bit before it. */
function step(bit: number, sample: number, knownLevel: number, { droop, predictor, noiseRms }: AudioModel): void {
  const paths = PATHS[bit & 1];
  const nextPaths = PATHS[~bit & 1];
  const limit = CLICK_SIGMAS * noiseRms;
  for (let state = 0; state < STATES; state++) {
    for (let oldest = 0; oldest < 2; oldest++) {
      const from = STRIDE * ((state >> 1) + 4 * oldest);
      errors[oldest] =
        sample - expected[state + STATES * oldest] - paths[from + BIAS] - droop * paths[from + MEAN_LEVEL];
      const surprise =
        Math.abs(
          errors[oldest] - predictor[0] * paths[from + LAST_ERROR] - predictor[1] * paths[from + EARLIER_ERROR],
        ) / noiseRms;
      scores[oldest] =
        paths[from + SCORE] -
        (surprise < CLICK_SIGMAS ? (surprise * surprise) / 2 : CLICK_SIGMAS * (surprise - CLICK_SIGMAS / 2));
    }
    survivors.margins[STATES * bit + state] = scores[1] - scores[0];
    const best = scores[1] > scores[0] ? 1 : 0;
    const from = STRIDE * ((state >> 1) + 4 * best);
    const to = STRIDE * state;
    const error = Math.max(-limit, Math.min(limit, errors[best]));
    nextPaths[to + SCORE] = knownLevel === -lineLevelOf(state) ? IMPOSSIBLE : scores[best];
    nextPaths[to + BIAS] = paths[from + BIAS] + BIAS_RATE * error;
    nextPaths[to + MEAN_LEVEL] =
      paths[from + MEAN_LEVEL] + DROOP_RATE * (lineLevelOf(state >> 1) - paths[from + MEAN_LEVEL]);
    nextPaths[to + LAST_ERROR] = error;
    nextPaths[to + EARLIER_ERROR] = paths[from + LAST_ERROR];
  }
}

/** The likeliest line levels in audio that begins with `known`. Each surviving path follows the bias for itself. */
export function demodulateAudio(audio: Float32Array, known: Int8Array, model: AudioModel): Int8Array {
  for (let run = 0; run < expected.length; run++) {
    expected[run] = model.bias;
    for (let age = 0; age < 4; age++) expected[run] += model.pulse[age] * lineLevelOf(run >> age);
  }
  PATHS[1].fill(0);
  for (let bit = 1; bit < audio.length; bit++) step(bit, audio[bit - 1], bit < known.length ? known[bit] : 0, model);
  return survivors.traceBack(PATHS[audio.length & 1], audio.length);
}
