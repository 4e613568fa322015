import { clamp, runningSums } from "../../../../common/numbers.ts";
import type { Figure } from "../../../measure/measurement.ts";
import { COVERAGE, innerProduct, type Regression, regress } from "../../../measure/statistics.ts";
import type { HalfBits, Phasor } from "./samples.ts";

/** The carrier's phase through a burst, and the deviations from it. */
export interface PhaseFit {
  positiveRad: Figure;
  negativeRad: Figure;
  /** In the middle of the burst. */
  offsetHz: Figure;
  carrierRad(timeS: number): number;
  amplitude(timeS: number): number;
}

interface Block {
  /** Counts half bits from the first; negative in the plain carrier. */
  half: number;
  level: number;
  timeS: number;
  phaseRad: number;
  amplitude: number;
}

// The middle of a half bit that the slowest and most lopsided legal edges leave alone.
const SETTLED_SHARE = 0.5;
const NOMINAL_RAD = 1.1;
const BATCH = 16;
// Slow errors this many times what noise explains are the oscillators' own wander.
const WANDERING = 1.6;

/** The phase of every half bit, unwrapped against a running mean so that noise cannot slip it. */
function blocksOf(phasor: Phasor, clock: HalfBits, levels: Int8Array, carrierHalves: number): Block[] {
  const blocks: Block[] = [];
  let referenceRad = 0;
  for (let half = -carrierHalves; half < levels.length; half++) {
    const level = half < 0 ? 0 : levels[half];
    const timeS = clock.firstBitS + (half + 0.5) * clock.halfBitS;
    const expectedRad = referenceRad + level * NOMINAL_RAD;
    const [along, across] = phasor.around(timeS, (SETTLED_SHARE * clock.halfBitS) / 2, expectedRad);
    const missRad = Math.atan2(across, along);
    referenceRad += missRad / Math.min(blocks.length + 1, 4);
    blocks.push({ half, level, timeS, phaseRad: expectedRad + missRad, amplitude: Math.hypot(along, across) });
  }
  return blocks;
}

function runningMean(values: readonly number[], reach: number): number[] {
  const sums = runningSums(values);
  return values.map((_, i) => {
    const from = Math.max(0, i - reach);
    const to = Math.min(values.length, i + reach + 1);
    return (sums[to] - sums[from]) / (to - from);
  });
}

function fitBlocks(blocks: readonly Block[], trend: (timeS: number) => number[]): Regression {
  return regress(
    blocks.map(({ level, timeS }) => [Number(level > 0), Number(level < 0), ...trend(timeS)]),
    blocks.map(({ phaseRad }) => phaseRad),
  );
}

/** `levels` holds +1 or -1 for each half bit, and `carrierHalves` of plain carrier come before them. */
export function fitPhase(phasor: Phasor, clock: HalfBits, levels: Int8Array, carrierHalves: number): PhaseFit {
  const blocks = blocksOf(phasor, clock, levels, carrierHalves);
  const middleS = (blocks[0].timeS + blocks[blocks.length - 1].timeS) / 2;
  const trend = (timeS: number): number[] => [1, timeS - middleS, (timeS - middleS) ** 2];
  const whole = fitBlocks(blocks, trend);
  const slow = runningMean(whole.residuals, BATCH / 2);
  const slowNoise = Math.sqrt((innerProduct(slow, slow) / slow.length) * (BATCH + 1));
  const wanders = slowNoise > WANDERING * whole.noise;
  // The deviations are from the plain carrier, so that a wandering phase can be trusted only close to its end.
  const near = blocks.filter(({ half }) => Math.abs(half + 0.5) < BATCH);
  const steps = wanders ? fitBlocks(near, (timeS) => [1, timeS - clock.firstBitS]) : whole;
  const deviation = (term: number): Figure => ({
    value: steps.coefficients[term],
    uncertainty:
      COVERAGE *
      (wanders ? 1.5 : 1) *
      steps.noise *
      steps.spread([1 - term, term, 0, 0, 0].slice(0, steps.coefficients.length)),
  });
  const shiftRad = whole.coefficients[0] - steps.coefficients[0];
  const polynomial = whole.coefficients.subarray(2);
  const amplitudes = runningMean(
    blocks.map(({ amplitude }) => amplitude),
    BATCH / 2,
  );
  const blockAt = (timeS: number): number =>
    clamp(Math.round((timeS - blocks[0].timeS) / clock.halfBitS), 0, blocks.length - 1);
  const slopeSpread = (wanders ? 2 * slowNoise : whole.noise) * whole.spread([0, 0, 0, 1, 0]);
  return {
    positiveRad: deviation(0),
    negativeRad: deviation(1),
    offsetHz: { value: polynomial[1] / (2 * Math.PI), uncertainty: (COVERAGE * slopeSpread) / (2 * Math.PI) },
    carrierRad: (timeS) => innerProduct(polynomial, trend(timeS)) + (wanders ? slow[blockAt(timeS)] + shiftRad : 0),
    amplitude: (timeS) => amplitudes[blockAt(timeS)],
  };
}
