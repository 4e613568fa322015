import kissPath from "kissfft-wasm/lib/kissfft.wasm" with { type: "file" };
import { once } from "../common/once.ts";
import { hannWindow, SimdFft } from "./simd-fft.ts";
import { instantiate } from "./wasm.ts";

// The package's own loader crashes under Bun, so its .wasm is used alone. These minified names are those of 1.1.2.
interface Kiss {
  f: WebAssembly.Memory;
  g(): void;
  n(size: number, inverse: number, memory: number, length: number): number;
  o(bytes: number): number;
  q(plan: number, source: number, target: number): void;
}

const loadKiss = once(() => {
  const unused = (): number => 0;
  const copy = (target: number, source: number, bytes: number): void => {
    new Uint8Array(kiss.f.buffer).copyWithin(target, source, source + bytes);
  };
  const kiss: Kiss = instantiate<Kiss>(kissPath, { a: { a: unused, b: unused, c: copy, d: unused, e: unused } });
  kiss.g();
  return kiss;
});

/** An FFT of any size, by kissfft. Its memory is never freed: ask `Fft.of` for a shared one. */
export class KissFft {
  readonly input: Float32Array;
  private readonly output: Float32Array;
  private readonly kiss = loadKiss();
  private readonly plan: number;
  private window: Float32Array | undefined;

  constructor(readonly size: number) {
    const { kiss } = this;
    this.plan = kiss.n(size, 0, 0, 0);
    const buffers = kiss.o(16 * size);
    if (!this.plan || !buffers) throw new RangeError(`No room for an FFT of ${size} points`);
    this.input = new Float32Array(kiss.f.buffer, buffers, 2 * size);
    this.output = new Float32Array(kiss.f.buffer, buffers + 8 * size, 2 * size);
  }

  run(): Float32Array {
    this.kiss.q(this.plan, this.input.byteOffset, this.output.byteOffset);
    return this.output;
  }

  /** As `run`, under a Hann window. It overwrites `input`. */
  hannSpectrum(): Float32Array {
    const { size, input } = this;
    this.window ??= hannWindow(size);
    for (let at = 0; at < 2 * size; at++) input[at] *= this.window[at >> 1];
    return this.run();
  }
}

/** A forward complex FFT of interleaved floats. Callers share one for each size: fill `input`, run, and use the result at once. */
export type Fft = SimdFft | KissFft;

const kissBySize = new Map<number, Fft>();

export const Fft = {
  /** Powers of two are the fastest by far. */
  of(size: number): Fft {
    return SimdFft.handles(size) ? SimdFft.of(size) : kissBySize.getOrInsertComputed(size, () => new KissFft(size));
  },
};

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(value));
}
