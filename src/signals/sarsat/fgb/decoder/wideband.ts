import { workspace } from "../../../../dsp/wasm.ts";
import kernelPath from "./wideband.wasm" with { type: "file" };

interface Kernel {
  blank(from: number, to: number, blockBytes: number, ratio: number): void;
  summarize(from: number, blocks: number, blockBytes: number, out: number): void;
}

export const BLOCK_BINS = 32;
export const MOST_BLANKED_SAMPLES = 16384;
const room = workspace.allocate(2 * MOST_BLANKED_SAMPLES);
const summary = workspace.allocate((2 * room.length) / BLOCK_BINS);
const kernel = workspace.load<Kernel>(kernelPath);

// Gaussian noise passes this once in 160,000 samples, and a beacon of any strength never does.
const IMPULSE_RATIO = 12;
// Short, since the last twelfth of a block may be lost where a strong burst ends.
const IMPULSE_BLOCK_S = 0.005;

/** The samples with their impulses zeroed, in a buffer that the next call reuses. */
export function blankImpulses(iq: Float32Array, rateHz: number): Float32Array {
  const from = room.byteOffset;
  room.set(iq);
  kernel.blank(from, from + 32 * (iq.length >> 3), 32 * Math.ceil((IMPULSE_BLOCK_S * rateHz) / 4), IMPULSE_RATIO);
  return room.subarray(0, iq.length);
}

/** Fills `out` with two numbers for each block of bins: the mean of log2(power), and the greatest power. */
export function summarizeBlocks(powers: Float32Array, out: Float32Array): void {
  const isInReach = powers.buffer === room.buffer;
  for (let from = 0; from < powers.length; from += room.length) {
    const piece = powers.subarray(from, from + room.length);
    const blocks = piece.length / BLOCK_BINS;
    if (!isInReach) room.set(piece);
    kernel.summarize((isInReach ? piece : room).byteOffset, blocks, 4 * BLOCK_BINS, summary.byteOffset);
    out.set(summary.subarray(0, 2 * blocks), (2 * from) / BLOCK_BINS);
  }
}
