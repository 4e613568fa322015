import { hannWindow, SimdFft } from "../../../../dsp/simd-fft.ts";
import { medianFloor } from "../../../../dsp/spectrum.ts";
import { loops, scratch } from "./sample-loops.ts";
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
const WINDOW_POWER = 0.375;
// Keeps the powers of the largest samples that a recording may hold within a float's range.
const WINDOW_SCALE = 1 / 32;

const window = scratch(SIZE);
window.set(hannWindow(SIZE));
// What the windows of a group's frames add up to.
const groupWindow = scratch(GROUP + FRAME_STEP).fill(1);
groupWindow.set(window.subarray(0, FRAME_STEP));
groupWindow.set(window.subarray(FRAME_STEP), GROUP);
const conjugate = scratch(2 * groupWindow.length);
const frame = conjugate.subarray(0, 2 * SIZE);
const totals = scratch(SIZE);
const weights = scratch(SIZE);
const frames = Array.from({ length: FRAMES }, () => ({ spectrum: scratch(2 * SIZE), powers: scratch(SIZE) }));

function transform(into: Float32Array): void {
  const fft = SimdFft.of(SIZE);
  fft.input.set(frame);
  into.set(fft.run());
}

/** Returns the energy left in the group. Large clicks hide smaller ones, so it repeats while much is being removed. */
function blankClicks(group: number, heardShare: number): number {
  const count = groupWindow.length;
  let energy = loops.blank(group, count, Infinity);
  for (let round = 0, before = Infinity; round < MAX_BLANKINGS && energy < 0.9 * before; round++) {
    before = energy;
    energy = loops.blank(group, count, (CLICK_POWER * energy) / (count * heardShare));
  }
  return energy;
}

function analyse(group: number, index: number): void {
  const { spectrum, powers } = frames[index];
  loops.weigh(group + 8 * index * FRAME_STEP, window.byteOffset, SIZE, WINDOW_SCALE, WINDOW_SCALE, frame.byteOffset);
  transform(spectrum);
  loops.addPowers(spectrum.byteOffset, SIZE, powers.byteOffset, totals.byteOffset);
}

/** The mean power of the core's bins, each times its weight squared. */
function corePower(powers: Float32Array, coreBins: number): number {
  let total = 0;
  for (let n = -coreBins / 2; n < coreBins / 2; n++) {
    const bin = n & (SIZE - 1);
    total += weights[bin] * weights[bin] * powers[bin];
  }
  return total / coreBins;
}

/** The gain that a group needs if one of its frames shows nothing to turn down, and otherwise null. */
function plainGain(group: number, energy: number, coreBins: number): number | null {
  analyse(group, FRAMES / 2);
  const { powers } = frames[FRAMES / 2];
  let sum = 0;
  let peak = 0;
  for (let bin = 0; bin < SIZE; bin++) {
    sum += powers[bin];
    if (powers[bin] > peak) peak = powers[bin];
  }
  weights.fill(1);
  const core = corePower(powers, coreBins);
  const overGroup = sum / (WINDOW_POWER * (WINDOW_SCALE * SIZE) ** 2) / (energy / groupWindow.length);
  if (!(peak < PLAIN_PEAK * core && Math.abs(overGroup - 1) < PLAIN_SCATTER)) return null;
  return WINDOW_SCALE * Math.sqrt((WINDOW_POWER * SIZE * overGroup) / core);
}

/** Adds a group's frames to `out`, with each bin weighted, and returns their gains. */
function weighFrames(group: number, out: number, heardShare: number, coreBins: number): number[] {
  totals.fill(0);
  for (const index of frames.keys()) analyse(group, index);
  // The weights are not yet needed.
  weights.set(totals.subarray(0, coreBins / 2));
  weights.set(totals.subarray(SIZE - coreBins / 2), coreBins / 2);
  const floor = medianFloor(weights, 0, coreBins) / FRAMES;
  if (floor === 0) return [];
  const limit = TOLERATED * FRAMES * floor;
  for (let bin = 0; bin < SIZE; bin++) weights[bin] = totals[bin] > limit ? limit / totals[bin] : 1;
  let keptShare = 0;
  for (let n = -coreBins / 2; n < coreBins / 2; n++) keptShare += weights[n & (SIZE - 1)] / coreBins;
  return frames.map(({ spectrum, powers }, index) => {
    // A frame that is quieter than usual, as at the edge of a gap, is left that much quieter.
    const power = Math.max(corePower(powers, coreBins), (keptShare * floor) / heardShare);
    const scale = Math.sqrt((WINDOW_POWER * SIZE) / power);
    // Conjugating before and after makes the forward transform an inverse one.
    loops.weigh(spectrum.byteOffset, weights.byteOffset, SIZE, scale / SIZE, -scale / SIZE, frame.byteOffset);
    transform(frame);
    loops.addConjugate(frame.byteOffset, SIZE, out + 8 * index * FRAME_STEP);
    return WINDOW_SCALE * scale * keptShare;
  });
}

function whitenGroup(group: number, out: number, heardShare: number, coreBins: number): number[] {
  const energy = heardShare > 0 ? blankClicks(group, heardShare) : 0;
  if (!(energy > 0)) return [];
  const gain = heardShare === 1 ? plainGain(group, energy, coreBins) : null;
  if (gain === null) return weighFrames(group, out, heardShare, coreBins);
  loops.weigh(group, groupWindow.byteOffset, groupWindow.length, gain, -gain, conjugate.byteOffset);
  loops.addConjugate(conjugate.byteOffset, groupWindow.length, out);
  return frames.map(() => gain);
}

/**
 * Turns down whatever stands above the noise in frequency (carriers, the DC spike, first-generation bursts) or in time
 * (clicks), and leaves samples of about unit power. A bin is weighted by the inverse of its power, as a matched filter
 * in coloured noise asks. Both arrays lie in the kernel's memory, and hold whole groups and one step more. `widthHz` is
 * how much of the spectrum holds anything. Returns the gain of a signal in each step.
 */
export function whiten(
  input: Float32Array,
  out: Float32Array,
  widthHz: number,
  heardShare: (from: number, to: number) => number,
): Float64Array {
  const coreBins = 2 * Math.floor((Math.min(CORE_HZ, widthHz / 2) / WORK_RATE_HZ) * SIZE);
  const gains = new Float64Array(out.length / 2 / FRAME_STEP);
  out.fill(0);
  for (let from = 0; 2 * (from + GROUP) < out.length; from += GROUP) {
    const heard = heardShare(from, from + groupWindow.length);
    const own = whitenGroup(input.byteOffset + 8 * from, out.byteOffset + 8 * from, heard, coreBins);
    for (const [index, gain] of own.entries()) {
      gains[from / FRAME_STEP + index] += gain / 2;
      gains[from / FRAME_STEP + index + 1] += gain / 2;
    }
  }
  return gains;
}
