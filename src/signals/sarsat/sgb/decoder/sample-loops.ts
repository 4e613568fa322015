import { loadKernel } from "../../../../dsp/wasm.ts";
import { ARM_CHIPS, CHIPS_PER_BIT, spreadingCode } from "../spreading.ts";
import type { History } from "./history.ts";
import kernelPath from "./sample-loops.wasm" with { type: "file" };
import { BIT_SAMPLES, BURST_SAMPLES, type CodePeak, SAMPLES_PER_CHIP, WORK_RATE_HZ } from "./timing.ts";

interface Kernel {
  blank(samples: number, count: number, limit: number): number;
  weigh(source: number, weights: number, count: number, scaleI: number, scaleQ: number, out: number): void;
  addPowers(source: number, count: number, out: number, totals: number): void;
  addConjugate(source: number, count: number, target: number): void;
  mix(samples: number, count: number, turns: number, period: number, stepCos: number, stepSin: number): void;
  despread(samples: number, chips: number, runs: number, runChips: number, taps: number, out: number): void;
}

export const loops = loadKernel<Kernel>(kernelPath, 2 ** 21);
let usedBytes = 0;

/** Room in the kernel's memory, for a module to take once. All decoders share it, so nothing is kept there. */
export function scratch(floats: number): Float32Array {
  const buffer = new Float32Array(loops.memory.buffer, usedBytes, floats);
  usedBytes += 64 * Math.ceil(floats / 16);
  return buffer;
}

export interface DespreadOptions {
  firstBit: number;
  bits: number;
  /** How many chips go into one sum. */
  runChips: number;
  /** How many delays, one sample apart: a multiple of 8. The candidate's own timing is at `taps / 2`. */
  taps: number;
}

const samples = scratch(2 * (BURST_SAMPLES + BIT_SAMPLES));
const PERIOD = 64;
const turns = scratch(2 * PERIOD);
const chips = scratch(ARM_CHIPS);
const results = [scratch(2 ** 14), scratch(2 ** 14)];

/** Removes a candidate's carrier and code. For I and for Q it gives I/Q by run and delay, valid until the next call. */
export function despread(history: History, candidate: CodePeak, options: DespreadOptions): Float32Array[] {
  const { firstBit, bits, runChips, taps } = options;
  const count = bits * BIT_SAMPLES + taps;
  const firstCentre = candidate.start + firstBit * BIT_SAMPLES + SAMPLES_PER_CHIP / 2;
  history.read(firstCentre - taps / 2, samples.subarray(0, 2 * count));
  const stepRad = (-2 * Math.PI * candidate.offsetHz) / WORK_RATE_HZ;
  for (let n = 0; n < PERIOD; n++) {
    turns[2 * n] = Math.cos(n * stepRad);
    turns[2 * n + 1] = Math.sin(n * stepRad);
  }
  loops.mix(
    samples.byteOffset,
    count,
    turns.byteOffset,
    PERIOD,
    Math.cos(PERIOD * stepRad),
    Math.sin(PERIOD * stepRad),
  );
  const runs = (bits * CHIPS_PER_BIT) / runChips;
  return spreadingCode(candidate.selfTest).map((code, arm) => {
    chips.set(code.subarray(firstBit * CHIPS_PER_BIT, (firstBit + bits) * CHIPS_PER_BIT));
    const delayed = samples.subarray(arm * SAMPLES_PER_CHIP);
    loops.despread(delayed.byteOffset, chips.byteOffset, runs, runChips, taps, results[arm].byteOffset);
    return results[arm].subarray(0, 2 * runs * taps);
  });
}
