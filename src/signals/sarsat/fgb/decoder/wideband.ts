import { loadKernel } from "../../../../dsp/wasm.ts";
import kernelPath from "./wideband.wasm" with { type: "file" };

interface Kernel {
  blank(from: number, to: number, blockBytes: number, ratio: number): void;
  summarize(from: number, blocks: number, blockBytes: number, out: number): void;
}

export const BLOCK_BINS = 32;
export const MOST_BLANKED_SAMPLES = 16384;
const ROOM_FLOATS = 2 * MOST_BLANKED_SAMPLES;
const kernel = loadKernel<Kernel>(kernelPath, 8 * ROOM_FLOATS);
const floats = new Float32Array(kernel.memory.buffer);

// Gaussian noise passes this once in 160,000 samples, and a beacon of any strength never does.
const IMPULSE_RATIO = 12;
// Short, since the last twelfth of a block may be lost where a strong burst ends.
const IMPULSE_BLOCK_S = 0.005;

/** The samples with their impulses zeroed, in a buffer that the next call reuses. */
export function blankImpulses(iq: Float32Array, rateHz: number): Float32Array {
  floats.set(iq);
  kernel.blank(0, 32 * (iq.length >> 3), 32 * Math.ceil((IMPULSE_BLOCK_S * rateHz) / 4), IMPULSE_RATIO);
  return floats.subarray(0, iq.length);
}

/** Fills `out` with two numbers for each block of bins: the mean of log2(power), and the greatest power. */
export function summarizeBlocks(powers: Float32Array, out: Float32Array): void {
  for (let from = 0; from < powers.length; from += ROOM_FLOATS) {
    const piece = powers.subarray(from, from + ROOM_FLOATS);
    const blocks = piece.length / BLOCK_BINS;
    floats.set(piece);
    kernel.summarize(0, blocks, 4 * BLOCK_BINS, 4 * ROOM_FLOATS);
    out.set(floats.subarray(ROOM_FLOATS, ROOM_FLOATS + 2 * blocks), (2 * from) / BLOCK_BINS);
  }
}
