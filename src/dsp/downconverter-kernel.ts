import kernelPath from "./downconverter.wasm" with { type: "file" };
import type { SampleFormat } from "./samples.ts";
import { workspace } from "./wasm.ts";

interface Kernel {
  convert(format: number, source: number, count: number, outI: number, outQ: number): number;
  mix(atI: number, atQ: number, count: number, phasor: number, stepCos: number, stepSin: number): void;
  decimate(i: number, q: number, taps: number, tapCount: number, step: number, count: number, out: number): void;
  countRailed(source: number, count: number, flip: number): number;
  mixBytes(source: number, count: number, flip: number, table: number, i: number, q: number): void;
  decimateWords(...args: [...Parameters<Kernel["decimate"]>, cos: number, sin: number]): void;
}

export interface FilterDesign {
  /** Symmetric, and odd in number. */
  taps: Float32Array;
  decimation: number;
  /** The oscillator's turn from one input sample to the next. */
  stepTurns: number;
}

/** One way of doing a downconverter's arithmetic. */
export interface Path {
  reset(skippedSamples: number): void;
  /** Writes interleaved I/Q to `output`. Returns how many floats that was, and how many input values were railed. */
  push(bytes: Uint8Array, format: SampleFormat, gain: number, output: Float32Array): [number, number];
}

// Short enough to stay in a Pi's cache, and for a float32 oscillator to keep its amplitude within 1e-4.
export const PIECE = 4096;
export const MAX_TAPS = 32768;

// All instances share this scratch memory. Each is a place in `floats`.
export const PLANE_I = workspace.reserve(MAX_TAPS + PIECE + 8);
export const PLANE_Q = workspace.reserve(MAX_TAPS + PIECE + 8);
export const kernel = workspace.load<Kernel>(kernelPath);
