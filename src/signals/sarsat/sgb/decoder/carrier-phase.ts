// Squaring a symbol removes its bit, and Q's square is the negative of I's whichever its sense. So I² - Q² turns at
// twice the carrier's phase, and gives that phase but for a half turn.
import { clamp } from "../../../../common/numbers.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";
import { ARM_BITS } from "../spreading.ts";
import { BIT_NOISE, type Symbols } from "./chip-clock.ts";
import { BIT_S } from "./timing.ts";

/** Bits of an arm that were heard without a gap, and so share one phase. */
export interface Piece {
  from: number;
  to: number;
}

const FFT_SIZE = 512;
const BIN_HZ = 1 / (2 * FFT_SIZE * BIT_S);
const REACH_BINS = Math.round(30 / BIN_HZ);
// T.018 allows 18 Hz/s; the rest is for a warming receiver and a turning aircraft.
const MAX_DRIFT_HZ_PER_S = 60;
const DRIFT_STEP_HZ_PER_S = 2;

interface Course {
  offsetHz: number;
  driftHzPerS: number;
}

function phaseRadAt({ offsetHz, driftHzPerS }: Course, bit: number): number {
  const fromMiddleS = (bit + 0.5 - ARM_BITS / 2) * BIT_S;
  return 2 * Math.PI * fromMiddleS * (offsetHz + (driftHzPerS * fromMiddleS) / 2);
}

/** Writes the bits' I² - Q², less the course's phase, as interleaved I/Q. */
function square({ re, im }: Symbols, course: Course, { from, to }: Piece, out: Float32Array): void {
  for (let bit = from; bit < to; bit++) {
    const i = 2 * bit;
    const q = i + 1;
    const squareRe = re[i] ** 2 - im[i] ** 2 - re[q] ** 2 + im[q] ** 2;
    const squareIm = 2 * (re[i] * im[i] - re[q] * im[q]);
    const angleRad = 2 * phaseRadAt(course, bit);
    const cos = Math.cos(angleRad);
    const sin = Math.sin(angleRad);
    out[2 * bit] = squareRe * cos + squareIm * sin;
    out[2 * bit + 1] = squareIm * cos - squareRe * sin;
  }
}

function fitCourse(symbols: Symbols, pieces: readonly Piece[]): Course {
  const fft = SimdFft.of(FFT_SIZE);
  const sums = new Float64Array(2 * REACH_BINS + 1);
  let best = { offsetHz: 0, driftHzPerS: 0, sum: 0 };
  for (let driftHzPerS = -MAX_DRIFT_HZ_PER_S; driftHzPerS <= MAX_DRIFT_HZ_PER_S; driftHzPerS += DRIFT_STEP_HZ_PER_S) {
    sums.fill(0);
    for (const piece of pieces) {
      square(symbols, { offsetHz: 0, driftHzPerS }, piece, fft.input.fill(0));
      const spectrum = fft.run();
      for (let n = 0; n < sums.length; n++) {
        const bin = (n - REACH_BINS) & (FFT_SIZE - 1);
        sums[n] += Math.sqrt(spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
      }
    }
    const sum = Math.max(...sums);
    if (sum > best.sum) best = { offsetHz: (sums.indexOf(sum) - REACH_BINS) * BIN_HZ, driftHzPerS, sum };
  }
  return best;
}

/** How many bits on either side to average: enough for 0.1 rad, and no more, so that a wandering phase is followed. */
function smoothingBits({ re, im }: Symbols): number {
  const energy = re.reduce((sum, value, n) => sum + value ** 2 + im[n] ** 2, 0);
  return clamp(Math.round(50 / Math.max(1, energy / re.length / BIT_NOISE - 1)), 2, 20);
}

export interface Tracked {
  /** What was left of the carrier's frequency at mid-burst. */
  offsetHz: number;
  /** Each symbol along its own arm's axis. Its sign is in doubt once for each piece, and once for all of Q. */
  values: Float64Array;
  /** Each symbol across that axis, where there is only noise. */
  across: Float64Array;
}

export function trackCarrier(symbols: Symbols, pieces: readonly Piece[]): Tracked {
  const course = fitCourse(symbols, pieces);
  const reach = smoothingBits(symbols);
  const squares = new Float32Array(2 * ARM_BITS);
  const values = new Float64Array(2 * ARM_BITS);
  const across = new Float64Array(2 * ARM_BITS);
  for (const piece of pieces) {
    square(symbols, course, piece, squares);
    let residualRad = 0;
    for (let bit = piece.from; bit < piece.to; bit++) {
      let sumRe = 0;
      let sumIm = 0;
      for (let near = Math.max(piece.from, bit - reach); near < Math.min(piece.to, bit + reach + 1); near++) {
        sumRe += squares[2 * near];
        sumIm += squares[2 * near + 1];
      }
      const halfRad = Math.atan2(sumIm, sumRe) / 2;
      residualRad = halfRad + Math.PI * Math.round((residualRad - halfRad) / Math.PI);
      for (const n of [2 * bit, 2 * bit + 1]) {
        const axisRad = phaseRadAt(course, bit) + residualRad + ((n & 1) * Math.PI) / 2;
        values[n] = symbols.re[n] * Math.cos(axisRad) + symbols.im[n] * Math.sin(axisRad);
        across[n] = symbols.im[n] * Math.cos(axisRad) - symbols.re[n] * Math.sin(axisRad);
      }
    }
  }
  return { offsetHz: course.offsetHz, values, across };
}
