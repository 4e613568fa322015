import { loadKernel } from "../../../../dsp/wasm.ts";
import { ARM_CHIPS, CHIPS_PER_BIT, spreadingCode } from "../spreading.ts";
import kernelPath from "./sample-loops.wasm" with { type: "file" };
import { WORK_RATE_HZ } from "./timing.ts";

interface Kernel {
  blank(samples: number, count: number, limit: number): number;
  weigh(source: number, weights: number, count: number, scaleI: number, scaleQ: number, out: number): void;
  addPowers(source: number, count: number, out: number, totals: number): void;
  addConjugate(source: number, count: number, target: number): void;
  mix(
    source: number,
    count: number,
    turns: number,
    period: number,
    stepCos: number,
    stepSin: number,
    out: number,
  ): void;
  despread(samples: number, chips: number, runs: number, runChips: number, taps: number, out: number): void;
  takeOut(samples: number, chips: number, runChips: number, taps: number, sums: number): void;
  screen(
    samples: number,
    chipsI: number,
    chipsQ: number,
    bits: number,
    stepRad: number,
    side: number,
    shiftRad: number,
    room: number,
  ): number;
}

export const loops = loadKernel<Kernel>(kernelPath, 2 ** 22);
let usedBytes = 0;

/** Room in the kernel's memory, for a module to take once. All decoders share it, so nothing is kept there. */
export function scratch(floats: number): Float32Array {
  const buffer = new Float32Array(loops.memory.buffer, usedBytes, floats);
  usedBytes += 64 * Math.ceil(floats / 16);
  return buffer;
}

const PERIOD = 64;
const turns = scratch(2 * PERIOD);

/** Moves `count` samples up in frequency, within the kernel's memory. */
export function mix(source: Float32Array, count: number, byHz: number, out: Float32Array): void {
  const stepRad = (2 * Math.PI * byHz) / WORK_RATE_HZ;
  for (let n = 0; n < PERIOD; n++) {
    turns[2 * n] = Math.cos(n * stepRad);
    turns[2 * n + 1] = Math.sin(n * stepRad);
  }
  const [cos, sin] = [Math.cos(PERIOD * stepRad), Math.sin(PERIOD * stepRad)];
  loops.mix(source.byteOffset, count, turns.byteOffset, PERIOD, cos, sin, out.byteOffset);
}

const codes = [0, 1].map(() => [scratch(ARM_CHIPS), scratch(ARM_CHIPS)]);

/** Where one arm's chips lie in the kernel's memory, from a bit on. */
export function chipsOf(selfTest: boolean, arm: number, bit: number): number {
  const chips = codes[Number(selfTest)][arm];
  if (chips[0] === 0) chips.set(spreadingCode(selfTest)[arm]);
  return chips.byteOffset + 4 * CHIPS_PER_BIT * bit;
}
