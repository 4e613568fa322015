// Despreads a whole burst at many delays, and finds the straight line through them that holds most energy. The slip
// is measured, not worked out from the carrier's offset: a beacon's chips and carrier need not share a crystal.
import { ARM_BITS, CHIPS_PER_BIT } from "../spreading.ts";
import type { Excerpt } from "./excerpt.ts";
import { BURST_SAMPLES, type CodePeak, SAMPLES_PER_CHIP, STRETCH_BITS } from "./timing.ts";

const TAPS = 40;
const STEPS_PER_TAP = 4;
const STEPS = TAPS * STEPS_PER_TAP;
// In steps: 3 samples at the middle of the stretch that was found, and 90 ppm.
const MAX_SHIFT = 12;
const MAX_SLIP = 56;

// A half sine this many chips long costs under 0.1 dB, and answers all three chip shapes within 0.5 dB of `BIT_GAIN`.
const FILTER_CHIPS = 1.15;
const FILTER_REACH = (FILTER_CHIPS * SAMPLES_PER_CHIP * STEPS_PER_TAP) / 2;
const FILTER = Float64Array.from({ length: Math.ceil(FILTER_REACH) }, (_, step) =>
  Math.cos((Math.PI * step) / (2 * FILTER_REACH)),
);
/** A symbol's size for an arm of unit power. */
export const BIT_GAIN = 0.73 * SAMPLES_PER_CHIP * CHIPS_PER_BIT;
/** A symbol's power for white samples of unit power. */
export const BIT_NOISE = (FILTER_CHIPS / 2) * SAMPLES_PER_CHIP * CHIPS_PER_BIT;

/** One complex value for each bit, or part of a bit, of I and of Q, in order of transmission. */
export interface Symbols {
  re: Float64Array;
  im: Float64Array;
}

export interface Clocked {
  symbols: Symbols;
  /** The same, in so many parts to a bit. */
  inParts(parts: number): Symbols;
  /** The sample at which the first chip began. */
  start: number;
  /** The chip rate over its nominal value. */
  pace: number;
}

const energies = new Float64Array(ARM_BITS * STEPS);

/** The chip filter's output at a delay. `part` is 0 for the real part and 1 for the imaginary. */
function filtered(arm: Float32Array, run: number, step: number, part: number): number {
  let sum = 0;
  const last = Math.min(TAPS - 1, Math.floor((step + FILTER_REACH) / STEPS_PER_TAP));
  for (let tap = Math.max(0, Math.ceil((step - FILTER_REACH) / STEPS_PER_TAP)); tap <= last; tap++) {
    sum += FILTER[Math.abs(tap * STEPS_PER_TAP - step)] * arm[2 * (run * TAPS + tap) + part];
  }
  return sum;
}

/** `bit` counts from the middle of that stretch. */
function stepAt(bit: number, shift: number, slip: number): number {
  return Math.round(STEPS / 2 + shift + (slip * (bit + 0.5)) / ARM_BITS);
}

function addEnergies(arm: Float32Array, pivotBit: number): void {
  for (let bit = 0; bit < ARM_BITS; bit++) {
    for (
      let step = stepAt(bit - pivotBit, -MAX_SHIFT, bit < pivotBit ? MAX_SLIP : -MAX_SLIP), end = STEPS - step;
      step <= end;
      step++
    ) {
      energies[bit * STEPS + step] += filtered(arm, bit, step, 0) ** 2 + filtered(arm, bit, step, 1) ** 2;
    }
  }
}

function bestLine(pivotBit: number): { shift: number; slip: number } {
  let best = { shift: 0, slip: 0, energy: 0 };
  const sums = new Float64Array(2 * MAX_SHIFT + 1);
  for (let slip = -MAX_SLIP; slip <= MAX_SLIP; slip++) {
    sums.fill(0);
    for (let bit = 0; bit < ARM_BITS; bit++) {
      const first = bit * STEPS + stepAt(bit - pivotBit, -MAX_SHIFT, slip);
      for (let n = 0; n < sums.length; n++) sums[n] += energies[first + n];
    }
    const energy = Math.max(...sums);
    if (energy > best.energy) best = { shift: sums.indexOf(energy) - MAX_SHIFT, slip, energy };
  }
  return best;
}

export function clockSymbols(excerpt: Excerpt, candidate: CodePeak): Clocked {
  const pivotBit = candidate.firstBit + STRETCH_BITS / 2;
  const despread = (parts: number): Float32Array[] =>
    excerpt.despread(candidate, { firstBit: 0, bits: ARM_BITS, runChips: CHIPS_PER_BIT / parts, taps: TAPS });
  const whole = despread(1);
  energies.fill(0);
  for (const arm of whole) addEnergies(arm, pivotBit);
  const { shift, slip } = bestLine(pivotBit);
  const symbolsOf = (arms: Float32Array[], parts: number): Symbols => {
    const [re, im] = [0, 1].map((part) =>
      Float64Array.from({ length: 2 * parts * ARM_BITS }, (_, n) =>
        filtered(arms[n & 1], n >> 1, stepAt(Math.floor(n / 2 / parts) - pivotBit, shift, slip), part),
      ),
    );
    return { re, im };
  };
  return {
    symbols: symbolsOf(whole, 1),
    inParts: (parts) => symbolsOf(despread(parts), parts),
    start: candidate.start + (shift - (slip * pivotBit) / ARM_BITS) / STEPS_PER_TAP,
    pace: 1 - slip / STEPS_PER_TAP / BURST_SAMPLES,
  };
}
