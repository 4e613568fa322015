// Each bit's odds, given a pulse model. A branch is four bits in a row, the newest
// lowest; its samples are those of the second newest.

import { dot } from "../../../../dsp/baseband.ts";
import { bitOdds } from "../../../../dsp/trellis.ts";
import { NEIGHBOURS, type PulseModel, ROW } from "./pulse-model.ts";

const SPAN = NEIGHBOURS.length;
const BRANCHES = 2 ** SPAN;
// An FM receiver's noise comes in clicks, so it is taken to follow Student's t with this many degrees of freedom.
// A bit that no branch fits then counts for little.
const FREEDOM = 6;
// The odds that a bit's samples hold no message at all, as when the burst has ended or the squelch has shut.
const ABSENT_ODDS = 1e-3;

/** How much a bit whose samples miss the model by `missPower` a sample should count in the next fit. */
export const weightFor = (missPower: number, noisePower: number): number =>
  Math.min(1, (FREEDOM + ROW) / (FREEDOM + (ROW * missPower) / noisePower));

interface Matches {
  /** For each bit, the likelihood of each branch. */
  odds: Float64Array;
  /** For each bit, the log-likelihood that it is there at all, against none. */
  presence: Float32Array;
}

/** The natural logarithm of each bit's odds of being a one. */
export const logOddsOf = ({ odds }: Matches): Float32Array => bitOdds(odds, BRANCHES / 2, 1);

export function matchBits(samples: Float32Array, model: PulseModel, noisePower: number): Matches {
  const expected = Array.from({ length: BRANCHES }, (_, branch) => {
    const signs = Float32Array.from({ length: SPAN }, (_, index) => 2 * ((branch >> (SPAN - 1 - index)) & 1) - 1);
    return model.render(signs, SPAN - 2, SPAN - 1);
  });
  const energies = expected.map((each) => dot(each, 0, each, 0, ROW));
  const likelihood = (miss: number): number => (1 + miss / (FREEDOM * noisePower)) ** (-(FREEDOM + ROW) / 2);
  const odds = new Float64Array((samples.length / ROW) * BRANCHES);
  const presence = new Float32Array(samples.length / ROW);
  for (let bit = 0; bit * ROW < samples.length; bit++) {
    const energy = dot(samples, bit * ROW, samples, bit * ROW, ROW);
    // With no message, the samples are noise of whatever strength they have.
    const ownPower = Math.max(energy / ROW, 1e-3 * noisePower);
    const absent = ABSENT_ODDS * likelihood(ROW * noisePower) * (noisePower / ownPower) ** (ROW / 2);
    const row = odds.subarray(bit * BRANCHES, (bit + 1) * BRANCHES);
    for (let branch = 0; branch < BRANCHES; branch++) {
      const miss = energy - 2 * dot(samples, bit * ROW, expected[branch], 0, ROW) + energies[branch];
      row[branch] = likelihood(Math.max(0, miss)) + absent;
    }
    presence[bit] = Math.log((ABSENT_ODDS * row.reduce((sum, each) => sum + each)) / BRANCHES / absent);
  }
  return { odds, presence };
}
