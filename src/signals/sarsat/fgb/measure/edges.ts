import { clamp } from "../../../../common/numbers.ts";
import type { Figure } from "../../../measure/measurement.ts";
import { COVERAGE, deviation, mean, regress } from "../../../measure/statistics.ts";
import type { PhaseFit } from "./phase.ts";
import type { HalfBits, Phasor } from "./samples.ts";

export interface EdgeTiming {
  clock: HalfBits;
  firstBitUncertaintyS: number;
  bitRate: Figure;
  symmetry: Figure;
  /** How much later a rising edge comes than the clock says, and a falling one earlier. */
  skewS: number;
}

// Holds the whole of an edge of 400 µs, and none of its neighbours.
const REACH_S = 0.00045;
const FOLD_STEP_S = 10e-6;
// A half cosine's slope at 10 % and 90 %, over its mean slope between them.
const SHOULDER_SLOPE = 0.7;

/** The half bits that begin with a step from one deviation to the other. */
function edgesOf(levels: Int8Array): number[] {
  return [...levels.keys()].filter((half) => half > 0 && levels[half] !== levels[half - 1]);
}

const middleRad = ({ positiveRad, negativeRad }: PhaseFit): number => (positiveRad.value + negativeRad.value) / 2;
const swingRad = ({ positiveRad, negativeRad }: PhaseFit): number => (positiveRad.value - negativeRad.value) / 2;

/** An edge that comes late leaves more of the old level in a window around its due time, whatever its shape. */
export function timeEdges(phasor: Phasor, clock: HalfBits, levels: Int8Array, phase: PhaseFit): EdgeTiming {
  const edges = edgesOf(levels);
  const latenessS = edges.map((half) => {
    const dueS = clock.firstBitS + half * clock.halfBitS;
    const [, across] = phasor.around(dueS, REACH_S, phase.carrierRad(dueS) + middleRad(phase));
    return (-levels[half] * REACH_S * across) / (phase.amplitude(dueS) * Math.sin(swingRad(phase)));
  });
  const fit = regress(
    edges.map((half) => [1, half, levels[half]]),
    latenessS,
  );
  const [shiftS, stretchS, skewS] = fit.coefficients;
  const halfBitS = clock.halfBitS + stretchS;
  const within = (weights: number[]): number => COVERAGE * fit.noise * fit.spread(weights);
  return {
    clock: { firstBitS: clock.firstBitS + shiftS, halfBitS },
    firstBitUncertaintyS: within([1, 0, 0]),
    bitRate: { value: 0.5 / halfBitS, uncertainty: (0.5 * within([0, 1, 0])) / halfBitS ** 2 },
    symmetry: { value: Math.abs((2 * skewS) / halfBitS), uncertainty: (2 * within([0, 0, 1])) / halfBitS },
    skewS,
  };
}

/** The mean of all the edges one way, from -1 to 1. */
function foldEdges(phasor: Phasor, timesS: readonly number[], phase: PhaseFit, sign: number): number[] {
  const reach = Math.round(REACH_S / FOLD_STEP_S);
  const sums = new Float64Array(2 * (2 * reach + 1));
  for (const timeS of timesS)
    phasor.addTo(sums, timeS - REACH_S, FOLD_STEP_S, phase.carrierRad(timeS) + middleRad(phase));
  return Array.from(
    { length: 2 * reach + 1 },
    (_, step) => (sign * Math.atan2(sums[2 * step + 1], sums[2 * step])) / swingRad(phase),
  );
}

/** Where an edge passes a level, in steps. Noise makes it pass several times: this is the best single place. */
function crossing(edge: readonly number[], level: number): number {
  const soft = 0.15;
  let best = 0;
  for (let step = 0, sum = 0, least = 0; step < edge.length - 1; step++) {
    sum += clamp(edge[step] - level, -soft, soft);
    if (sum < least) [least, best] = [sum, step];
  }
  return best + clamp((level - edge[best]) / (edge[best + 1] - edge[best]) || 0, 0, 1);
}

/** From 10 % to 90 % of the phase step, in microseconds: `sign` is 1 for the rise and -1 for the fall. */
export function edgeTime(
  phasor: Phasor,
  { clock, skewS }: EdgeTiming,
  levels: Int8Array,
  phase: PhaseFit,
  sign: number,
): Figure {
  const timesS = edgesOf(levels)
    .filter((half) => levels[half] === sign)
    .map((half) => clock.firstBitS + half * clock.halfBitS + sign * skewS);
  const edge = foldEdges(phasor, timesS, phase, sign);
  const [before, after] = [edge.slice(0, 20), edge.slice(-20)];
  // The edge is measured between its own ends, since the deviations share an error that it does not.
  const offset = (mean(before) + mean(after)) / 2;
  const lengthUs = 1e6 * FOLD_STEP_S * (crossing(edge, offset + 0.8) - crossing(edge, offset - 0.8));
  const noise = Math.hypot(deviation(before), deviation(after));
  const noiseUs = (COVERAGE * noise * lengthUs) / (1.6 * SHOULDER_SLOPE);
  // What a filter of this width does to an edge: it rounds the corners, and cannot pass a faster step than its own.
  const filterUs = 0.45e6 / phasor.samples.halfWidthHz;
  const blurUs = Math.min(filterUs, filterUs ** 2 / (2 * lengthUs));
  return { value: lengthUs, uncertainty: Math.hypot(noiseUs, blurUs) };
}
