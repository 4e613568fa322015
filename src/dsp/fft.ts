import { KissFft } from "./kiss-fft.ts";
import { SimdFft } from "./simd-fft.ts";

export { hannWindow } from "./simd-fft.ts";

/** A forward complex FFT of interleaved floats. Callers share one for each size: fill `input`, run, and use the result at once. */
export interface Fft {
  readonly size: number;
  readonly input: Float32Array;
  run(): Float32Array;
}

const kissBySize = new Map<number, Fft>();

export const Fft = {
  /** Powers of two are the fastest by far. */
  of(size: number): Fft {
    if (SimdFft.handles(size)) return SimdFft.of(size);
    const fft = kissBySize.get(size) ?? new KissFft(size);
    kissBySize.set(size, fft);
    return fft;
  },
};

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(value));
}
