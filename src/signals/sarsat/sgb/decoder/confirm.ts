// Tries a candidate by despreading its stretch, which is far more telling than the search that proposed it.
import { CHIP_RATE, CHIPS_PER_BIT } from "../spreading.ts";
import type { Excerpt } from "./excerpt.ts";
import { BIT_SAMPLES, CHIP_FILTER_SIDE, type CodePeak, STRETCH_BITS } from "./timing.ts";

const RUN_CHIPS = 16;
const RUNS_PER_BIT = CHIPS_PER_BIT / RUN_CHIPS;
const TAPS = 8;
const SYMBOLS = 2 * STRETCH_BITS;
// The search's frequency is good to about 200 Hz at its weakest, and one bit's response is 150 Hz wide.
const COARSE = { reachHz: 675, stepHz: 75 };
const FINE = { reachHz: 48, stepHz: 6 };
// Noise seldom passes this, and then costs one demodulation.
const MIN_SCORE = 6;
// A few bits of the stretch, at one delay, turns away 99 in 100 of noise's candidates. One that the search is sure of is
// spared this, since those bits may be what faded.
const SCREEN = { bits: 12, stepHz: 80, minScore: 4.2, spared: 6 };

const runs = new Float64Array(2 * SYMBOLS * RUNS_PER_BIT);
const turns = new Float64Array(2 * RUNS_PER_BIT);

/** Fills `runs`. Returns their energy, and how many symbols it is spread over. */
function collectRuns(excerpt: Excerpt, candidate: CodePeak): { energy: number; symbols: number } {
  const options = { firstBit: candidate.firstBit, bits: STRETCH_BITS, runChips: RUN_CHIPS, taps: TAPS };
  let to = 0;
  for (const arm of excerpt.despread(candidate, options)) {
    for (let at = TAPS; at < arm.length; at += 2 * TAPS) {
      runs[to++] = arm[at] + CHIP_FILTER_SIDE * (arm[at - 2] + arm[at + 2]);
      runs[to++] = arm[at + 1] + CHIP_FILTER_SIDE * (arm[at - 1] + arm[at + 3]);
    }
  }
  let energy = 0;
  let squares = 0;
  for (let first = 0; first < runs.length; first += turns.length) {
    let own = 0;
    for (let at = first; at < first + turns.length; at++) own += runs[at] * runs[at];
    energy += own;
    squares += own * own;
  }
  return { energy, symbols: (energy * energy) / squares };
}

/** The energy of whole bits at a frequency. For noise it is that of their runs; for a burst, up to 16 times more. */
function bitEnergy(offsetHz: number): number {
  for (let run = 0; run < RUNS_PER_BIT; run++) {
    const angleRad = (-2 * Math.PI * offsetHz * run * RUN_CHIPS) / CHIP_RATE;
    turns[2 * run] = Math.cos(angleRad);
    turns[2 * run + 1] = Math.sin(angleRad);
  }
  let energy = 0;
  for (let first = 0; first < runs.length; first += 2 * RUNS_PER_BIT) {
    let re = 0;
    let im = 0;
    for (let at = 0; at < 2 * RUNS_PER_BIT; at += 2) {
      re += runs[first + at] * turns[at] - runs[first + at + 1] * turns[at + 1];
      im += runs[first + at] * turns[at + 1] + runs[first + at + 1] * turns[at];
    }
    energy += re * re + im * im;
  }
  return energy;
}

function strongest(aroundHz: number, { reachHz, stepHz }: typeof COARSE): { offsetHz: number; energy: number } {
  let best = { offsetHz: aroundHz, energy: 0 };
  for (let offsetHz = aroundHz - reachHz; offsetHz <= aroundHz + reachHz; offsetHz += stepHz) {
    const energy = bitEnergy(offsetHz);
    if (energy > best.energy) best = { offsetHz, energy };
  }
  return best;
}

function tryAt(excerpt: Excerpt, candidate: CodePeak, offsetHz: number): (CodePeak & { energy: number }) | null {
  const total = collectRuns(excerpt, { ...candidate, offsetHz });
  const coarse = strongest(0, COARSE);
  const score = (coarse.energy / total.energy - 1) * Math.sqrt(total.symbols);
  if (!(score >= MIN_SCORE)) return null;
  const fine = strongest(coarse.offsetHz, FINE);
  return { ...candidate, offsetHz: offsetHz + fine.offsetHz, score, energy: fine.energy };
}

/** A quick first test, which most candidates fail. */
export function isPromising(excerpt: Excerpt, { start, firstBit, selfTest, offsetHz, score }: CodePeak): boolean {
  if (score >= SCREEN.spared) return true;
  let best = { bit: 0, heardShare: 0 };
  for (const part of [2, 1, 3, 0, 4]) {
    const bit = firstBit + part * SCREEN.bits;
    const heardShare = excerpt.history.heardShare(start + bit * BIT_SAMPLES, start + (bit + SCREEN.bits) * BIT_SAMPLES);
    if (heardShare > best.heardShare) best = { bit, heardShare };
  }
  if (best.heardShare === 0) return false;
  const { loops } = excerpt;
  const ratio = loops.kernel.screen(
    excerpt.at(start + best.bit * BIT_SAMPLES + 1).byteOffset,
    loops.chipsOf(selfTest, 0, best.bit),
    loops.chipsOf(selfTest, 1, best.bit),
    SCREEN.bits,
    (-2 * Math.PI * offsetHz) / CHIP_RATE,
    CHIP_FILTER_SIDE,
    (2 * Math.PI * SCREEN.stepHz * RUN_CHIPS) / CHIP_RATE,
    loops.room.byteOffset,
  );
  return (ratio - 1) * Math.sqrt(2 * SCREEN.bits * best.heardShare) >= SCREEN.minScore;
}

/** The candidate with its frequency to a few hertz and the score of this test, or null if it was noise. */
export function confirm(excerpt: Excerpt, candidate: CodePeak): CodePeak | null {
  // The search knows the frequency only to a multiple of the chip rate, and a strong burst answers at each of them.
  const nearestHz = candidate.offsetHz - CHIP_RATE * Math.round(candidate.offsetHz / CHIP_RATE);
  const nextHz = nearestHz - Math.sign(nearestHz) * CHIP_RATE;
  let best = tryAt(excerpt, candidate, nearestHz);
  const othersHz = best
    ? [nearestHz - CHIP_RATE, nearestHz + CHIP_RATE]
    : [nextHz].filter((hz) => Math.abs(hz) < 24_000);
  for (const offsetHz of othersHz) {
    const other = tryAt(excerpt, candidate, offsetHz);
    if (other && (!best || other.energy > best.energy)) best = other;
  }
  return best;
}
