import { loadKernel } from "../../dsp/wasm.ts";
import kernelPath from "./sample-loops.wasm" with { type: "file" };

interface Kernel {
  blank(samples: number, count: number, limit: number): number;
  weigh(source: number, weights: number, count: number, scaleI: number, scaleQ: number, out: number): void;
  addPowers(source: number, count: number, out: number, totals: number): void;
  addConjugate(source: number, count: number, target: number): void;
  mix(samples: number, count: number, stepCos: number, stepSin: number): void;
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
