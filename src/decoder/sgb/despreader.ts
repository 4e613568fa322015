import { ARM_CHIPS, CHIPS_PER_BIT, spreadingCode } from "../../simulator/sgb-spreading.ts";
import type { History } from "./history.ts";
import { loops, scratch } from "./sample-loops.ts";
import { BIT_SAMPLES, BURST_SAMPLES, type Candidate, SAMPLES_PER_CHIP, WORK_RATE_HZ } from "./timing.ts";

export interface DespreadOptions {
  firstBit: number;
  bits: number;
  /** How many chips go into one sum. */
  runChips: number;
  /** How many delays, one sample apart: a multiple of 8. The candidate's own timing is at `taps / 2`. */
  taps: number;
}

const samples = scratch(2 * (BURST_SAMPLES + BIT_SAMPLES));
const chips = scratch(ARM_CHIPS);
const results = [scratch(2 ** 14), scratch(2 ** 14)];

/** Removes a candidate's carrier and code. For I and for Q it gives I/Q by run and delay, valid until the next call. */
export function despread(history: History, candidate: Candidate, options: DespreadOptions): Float32Array[] {
  const { firstBit, bits, runChips, taps } = options;
  const count = bits * BIT_SAMPLES + taps;
  const firstCentre = candidate.start + firstBit * BIT_SAMPLES + SAMPLES_PER_CHIP / 2;
  history.read(firstCentre - taps / 2, samples.subarray(0, 2 * count));
  const stepRad = (-2 * Math.PI * candidate.offsetHz) / WORK_RATE_HZ;
  loops.mix(samples.byteOffset, count, Math.cos(stepRad), Math.sin(stepRad));
  const runs = (bits * CHIPS_PER_BIT) / runChips;
  return spreadingCode(candidate.selfTest).map((code, arm) => {
    chips.set(code.subarray(firstBit * CHIPS_PER_BIT, (firstBit + bits) * CHIPS_PER_BIT));
    const delayed = samples.subarray(arm * SAMPLES_PER_CHIP);
    loops.despread(delayed.byteOffset, chips.byteOffset, runs, runChips, taps, results[arm].byteOffset);
    return results[arm].subarray(0, 2 * runs * taps);
  });
}
