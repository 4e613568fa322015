import { Framer } from "../../../../dsp/framer.ts";
import { hannWindow, SimdFft } from "../../../../dsp/simd-fft.ts";
import { medianFloor } from "../../../../dsp/spectrum.ts";
import { FRAME_STEP, type History } from "./history.ts";
import { loops, scratch } from "./sample-loops.ts";
import { WORK_RATE_HZ } from "./timing.ts";

const SIZE = 2 * FRAME_STEP;
// The spectrum is judged afresh every 27 ms, which follows a first-generation burst coming and going.
const FRAMES = 8;
const GROUP = FRAMES * FRAME_STEP;
// Most of a burst's power lies this close to its carrier.
const CORE_HZ = 30_000;
// Noise alone puts one bin in 70 above this multiple of the median.
const TOLERATED = 2;
// The median of the mean of eight overlapping periodograms, over their mean.
const MEDIAN_BIAS = 0.956;
// A sample this far above the mean power is a click, as from an engine's ignition. Noise gets there once in 160,000.
const CLICK_POWER = 12;
const MAX_BLANKINGS = 5;
const WINDOW_POWER = 0.375;
// Keeps the powers of the largest samples that a recording may hold within a float's range.
const WINDOW_SCALE = 1 / 32;

const window = scratch(SIZE);
window.set(hannWindow(SIZE));
const group = scratch(2 * (GROUP + FRAME_STEP));
const frame = scratch(2 * SIZE);
const sum = scratch(2 * FRAME_STEP);
const totals = scratch(SIZE);
const weights = scratch(SIZE);
const frames = Array.from({ length: FRAMES }, () => ({ spectrum: scratch(2 * SIZE), powers: scratch(SIZE) }));

function transform(into: Float32Array): void {
  const fft = SimdFft.of(SIZE);
  fft.input.set(frame);
  into.set(fft.run());
}

/** Returns the energy left in the group. Large clicks hide smaller ones, so it repeats while much is being removed. */
function blankClicks(heardShare: number): number {
  const count = group.length / 2;
  let energy = loops.blank(group.byteOffset, count, Infinity);
  for (let round = 0, before = Infinity; round < MAX_BLANKINGS && energy < 0.9 * before; round++) {
    before = energy;
    energy = loops.blank(group.byteOffset, count, (CLICK_POWER * energy) / (count * heardShare));
  }
  return energy;
}

/**
 * Turns down whatever stands above the noise in frequency (carriers, the DC spike, first-generation bursts) or in time
 * (clicks), and leaves samples of about unit power. A bin is weighted by the inverse of its power, as a matched filter
 * in coloured noise asks.
 */
export class Whitener {
  private readonly framer = new Framer(group.length, 2 * FRAME_STEP);
  private readonly overlap = new Float32Array(2 * FRAME_STEP);
  private readonly core: Float32Array;
  private lastGain = 0;

  /** `widthHz` is how much of the spectrum holds anything. */
  constructor(
    private readonly history: History,
    widthHz: number,
  ) {
    this.core = new Float32Array(2 * Math.floor((Math.min(CORE_HZ, widthHz / 2) / WORK_RATE_HZ) * SIZE));
  }

  /** Calls `onAppended` each time the history has grown. */
  push(iq: Float32Array, onAppended: () => void): void {
    this.framer.push(iq, (input) => {
      this.whitenGroup(input);
      onAppended();
    });
  }

  private whitenGroup(input: Float32Array): void {
    const { history } = this;
    const from = history.end;
    const to = from + GROUP + FRAME_STEP;
    const heardShare = history.heardShare(from, to);
    group.set(input);
    const floor = heardShare > 0 && blankClicks(heardShare) > 0 ? this.analyse() : 0;
    if (floor === 0) {
      for (const _ of frames) this.emit(frame.fill(0), 0);
      return;
    }
    const density = floor / (MEDIAN_BIAS * WINDOW_POWER * WINDOW_SCALE ** 2 * SIZE * WORK_RATE_HZ);
    if (heardShare === 1) history.addFloor(from, to, density);
    const keptShare = this.weigh(floor);
    for (const { spectrum, powers } of frames) {
      // A frame that is quieter than usual, as at the edge of a gap, is left that much quieter.
      const power = Math.max(this.weightedPower(powers), (keptShare * floor) / heardShare);
      const scale = Math.sqrt((WINDOW_POWER * SIZE) / power);
      // Conjugating before and after makes the forward transform an inverse one.
      loops.weigh(spectrum.byteOffset, weights.byteOffset, SIZE, scale / SIZE, -scale / SIZE, frame.byteOffset);
      transform(frame);
      this.emit(frame, WINDOW_SCALE * scale * keptShare);
    }
  }

  /** Transforms the frames, and returns the median power of the core's bins. */
  private analyse(): number {
    const { core } = this;
    totals.fill(0);
    for (const [index, { spectrum, powers }] of frames.entries()) {
      const from = group.byteOffset + index * sum.byteLength;
      loops.weigh(from, window.byteOffset, SIZE, WINDOW_SCALE, WINDOW_SCALE, frame.byteOffset);
      transform(spectrum);
      loops.addPowers(spectrum.byteOffset, SIZE, powers.byteOffset, totals.byteOffset);
    }
    const half = core.length / 2;
    core.set(totals.subarray(0, half));
    core.set(totals.subarray(SIZE - half), half);
    return medianFloor(core) / FRAMES;
  }

  /** Sets each bin's weight, and returns their mean over the core. */
  private weigh(floor: number): number {
    const limit = TOLERATED * FRAMES * floor;
    for (let bin = 0; bin < SIZE; bin++) weights[bin] = totals[bin] > limit ? limit / totals[bin] : 1;
    const count = this.core.length;
    let total = 0;
    for (let n = -count / 2; n < count / 2; n++) total += weights[n & (SIZE - 1)];
    return total / count;
  }

  private weightedPower(powers: Float32Array): number {
    const count = this.core.length;
    let total = 0;
    for (let n = -count / 2; n < count / 2; n++) {
      const bin = n & (SIZE - 1);
      total += weights[bin] * weights[bin] * powers[bin];
    }
    return total / count;
  }

  /** Adds the first half of a frame to the second half of the one before. */
  private emit(conjugate: Float32Array, gain: number): void {
    sum.set(this.overlap);
    loops.addConjugate(conjugate.byteOffset, FRAME_STEP, sum.byteOffset);
    this.history.append(sum, (gain + this.lastGain) / 2);
    loops.addConjugate(conjugate.byteOffset + sum.byteLength, FRAME_STEP, sum.fill(0).byteOffset);
    this.overlap.set(sum);
    this.lastGain = gain;
  }
}
