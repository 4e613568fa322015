import { HANN_POWER, hannWindow, SimdFft } from "../../../../dsp/simd-fft.ts";
import { medianFloor } from "../../../../dsp/spectrum.ts";
import type { Loops } from "./sample-loops.ts";
import { WORK_RATE_HZ } from "./timing.ts";

/** The gain is set once in this many samples. */
export const FRAME_STEP = 512;
const SIZE = 2 * FRAME_STEP;
// The spectrum is judged afresh every 27 ms, which follows a first-generation burst coming and going.
const FRAMES = 8;
export const GROUP = FRAMES * FRAME_STEP;
// Most of a burst's power lies this close to its carrier.
const CORE_HZ = 30_000;
// Noise alone puts one bin in 70 above this multiple of the median.
const TOLERATED = 2;
// Noise leaves all of one frame's bins under this multiple of their mean, 99 times in 100.
const PLAIN_PEAK = 12;
// And that frame's power within this share of its group's.
const PLAIN_SCATTER = 0.2;
// A sample this far above the mean power is a click, as from an engine's ignition. Noise gets there once in 160,000.
const CLICK_POWER = 12;
const MAX_BLANKINGS = 5;
// Keeps the powers of the largest samples that a recording may hold within a float's range.
const WINDOW_SCALE = 1 / 32;

const GROUP_SPAN = GROUP + FRAME_STEP;

/**
 * Turns down whatever stands above the noise in frequency (carriers, the DC spike, first-generation bursts) or in time
 * (clicks), and leaves samples of about unit power. A bin is weighted by the inverse of its power, as a matched filter
 * in coloured noise asks.
 */
export class Whitener {
  private readonly kernel: Loops["kernel"];
  private readonly window: Float32Array;
  /** What the windows of a group's frames add up to. */
  private readonly groupWindow: Float32Array;
  private readonly frame: Float32Array;
  private readonly totals: Float32Array;
  private readonly weights: Float32Array;
  private readonly frames: { spectrum: Float32Array; powers: Float32Array }[];
  private coreBins = 0;

  constructor({ kernel, space }: Loops) {
    this.kernel = kernel;
    this.window = space.allocate(SIZE);
    this.window.set(hannWindow(SIZE));
    this.groupWindow = space.allocate(GROUP_SPAN).fill(1);
    this.groupWindow.set(this.window.subarray(0, FRAME_STEP));
    this.groupWindow.set(this.window.subarray(FRAME_STEP), GROUP);
    this.frame = space.allocate(2 * GROUP_SPAN).subarray(0, 2 * SIZE);
    this.totals = space.allocate(SIZE);
    this.weights = space.allocate(SIZE);
    this.frames = Array.from({ length: FRAMES }, () => ({
      spectrum: space.allocate(2 * SIZE),
      powers: space.allocate(SIZE),
    }));
  }

  /**
   * Both arrays lie in the loops' memory, and hold whole groups and one step more. `widthHz` is how much of the spectrum
   * holds anything. Returns the gain of a signal in each step.
   */
  whiten(
    input: Float32Array,
    out: Float32Array,
    widthHz: number,
    heardShare: (from: number, to: number) => number,
  ): Float64Array {
    this.coreBins = 2 * Math.floor((Math.min(CORE_HZ, widthHz / 2) / WORK_RATE_HZ) * SIZE);
    const gains = new Float64Array(out.length / 2 / FRAME_STEP);
    out.fill(0);
    for (let from = 0; 2 * (from + GROUP) < out.length; from += GROUP) {
      const own = this.addGroup(
        input.byteOffset + 8 * from,
        out.byteOffset + 8 * from,
        heardShare(from, from + GROUP_SPAN),
      );
      for (let index = 0; index < own.length; index++) {
        gains[from / FRAME_STEP + index] += own[index] / 2;
        gains[from / FRAME_STEP + index + 1] += own[index] / 2;
      }
    }
    return gains;
  }

  /** Returns the gains of its frames. */
  private addGroup(group: number, out: number, heardShare: number): number[] {
    const { kernel, frame } = this;
    const energy = heardShare > 0 ? this.blankClicks(group, heardShare) : 0;
    if (!(energy > 0)) return [];
    const gain = heardShare === 1 ? this.plainGain(group, energy) : 0;
    if (gain === 0) return this.addFrames(group, out, heardShare);
    kernel.weigh(group, this.groupWindow.byteOffset, GROUP_SPAN, gain, -gain, frame.byteOffset);
    kernel.addConjugate(frame.byteOffset, GROUP_SPAN, out);
    return this.frames.map(() => gain);
  }

  /** Returns the energy left in the group. Large clicks hide smaller ones, so it repeats while much is being removed. */
  private blankClicks(group: number, heardShare: number): number {
    let energy = this.kernel.blank(group, GROUP_SPAN, Infinity);
    for (let round = 0, before = Infinity; round < MAX_BLANKINGS && energy < 0.9 * before; round++) {
      before = energy;
      energy = this.kernel.blank(group, GROUP_SPAN, (CLICK_POWER * energy) / (GROUP_SPAN * heardShare));
    }
    return energy;
  }

  /** The gain that a group needs if one of its frames shows nothing to turn down, and otherwise 0. */
  private plainGain(group: number, energy: number): number {
    const { coreBins } = this;
    const fft = SimdFft.of(SIZE);
    const middle = group + 8 * (FRAMES / 2) * FRAME_STEP;
    this.kernel.weigh(
      middle,
      this.groupWindow.byteOffset + 4 * FRAME_STEP,
      SIZE,
      WINDOW_SCALE,
      WINDOW_SCALE,
      this.frame.byteOffset,
    );
    fft.input.set(this.frame);
    fft.hannPowers();
    const core = fft.sumPowers((SIZE - coreBins) / 2, (SIZE + coreBins) / 2) / coreBins;
    const sum = fft.sumPowers(0, SIZE);
    const overGroup = sum / (HANN_POWER * (WINDOW_SCALE * SIZE) ** 2) / (energy / GROUP_SPAN);
    const isPlain = fft.sumPowers(0, SIZE, PLAIN_PEAK * core) === sum && Math.abs(overGroup - 1) < PLAIN_SCATTER;
    return isPlain ? WINDOW_SCALE * Math.sqrt((HANN_POWER * SIZE * overGroup) / core) : 0;
  }

  private addFrames(group: number, out: number, heardShare: number): number[] {
    const { kernel, frame, weights } = this;
    const floor = this.analyse(group);
    if (floor === 0) return [];
    const keptShare = this.weigh(floor);
    return this.frames.map(({ spectrum, powers }, index) => {
      // A frame that is quieter than usual, as at the edge of a gap, is left that much quieter.
      const power = Math.max(this.weightedPower(powers), (keptShare * floor) / heardShare);
      const scale = Math.sqrt((HANN_POWER * SIZE) / power);
      // Conjugating before and after makes the forward transform an inverse one.
      kernel.weigh(spectrum.byteOffset, weights.byteOffset, SIZE, scale / SIZE, -scale / SIZE, frame.byteOffset);
      this.transform(frame);
      kernel.addConjugate(frame.byteOffset, SIZE, out + 8 * index * FRAME_STEP);
      return WINDOW_SCALE * scale * keptShare;
    });
  }

  private transform(into: Float32Array): void {
    const fft = SimdFft.of(SIZE);
    fft.input.set(this.frame);
    into.set(fft.run());
  }

  /** Transforms the frames, and returns the median power of the core's bins. */
  private analyse(group: number): number {
    const { kernel, totals, weights, coreBins } = this;
    totals.fill(0);
    for (let index = 0; index < FRAMES; index++) {
      const { spectrum, powers } = this.frames[index];
      kernel.weigh(
        group + 8 * index * FRAME_STEP,
        this.window.byteOffset,
        SIZE,
        WINDOW_SCALE,
        WINDOW_SCALE,
        this.frame.byteOffset,
      );
      this.transform(spectrum);
      kernel.addPowers(spectrum.byteOffset, SIZE, powers.byteOffset, totals.byteOffset);
    }
    // The weights are not yet needed.
    weights.set(totals.subarray(0, coreBins / 2));
    weights.set(totals.subarray(SIZE - coreBins / 2), coreBins / 2);
    return medianFloor(weights, 0, coreBins) / FRAMES;
  }

  /** Sets each bin's weight, and returns their mean over the core. */
  private weigh(floor: number): number {
    const { totals, weights, coreBins } = this;
    const limit = TOLERATED * FRAMES * floor;
    for (let bin = 0; bin < SIZE; bin++) weights[bin] = totals[bin] > limit ? limit / totals[bin] : 1;
    let total = 0;
    for (let n = -coreBins / 2; n < coreBins / 2; n++) total += weights[n & (SIZE - 1)];
    return total / coreBins;
  }

  private weightedPower(powers: Float32Array): number {
    const { weights, coreBins } = this;
    let total = 0;
    for (let n = -coreBins / 2; n < coreBins / 2; n++) {
      const bin = n & (SIZE - 1);
      total += weights[bin] * weights[bin] * powers[bin];
    }
    return total / coreBins;
  }
}
