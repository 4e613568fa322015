import kissPath from "kissfft-wasm/lib/kissfft.wasm" with { type: "file" };
import { instantiate } from "./wasm.ts";

// The package's own loader crashes under Bun, so its .wasm is used alone. These minified names are those of 1.1.2.
interface Kiss {
  f: WebAssembly.Memory;
  g(): void;
  n(size: number, inverse: number, memory: number, length: number): number;
  o(bytes: number): number;
  q(plan: number, source: number, target: number): void;
}

const unused = (): number => 0;
const copy = (target: number, source: number, bytes: number): void => {
  new Uint8Array(kiss.f.buffer).copyWithin(target, source, source + bytes);
};
const kiss: Kiss = instantiate<Kiss>(kissPath, { a: { a: unused, b: unused, c: copy, d: unused, e: unused } });
kiss.g();

/** A forward complex FFT of interleaved floats. Callers share one for each size: fill `input`, run, and use the result at once. */
export class Fft {
  private static readonly bySize = new Map<number, Fft>();
  readonly input: Float32Array;
  private readonly output: Float32Array;
  private readonly plan: number;

  static of(size: number): Fft {
    const fft = Fft.bySize.get(size) ?? new Fft(size);
    Fft.bySize.set(size, fft);
    return fft;
  }

  private constructor(readonly size: number) {
    this.plan = kiss.n(size, 0, 0, 0);
    const buffers = kiss.o(16 * size);
    if (!this.plan || !buffers) throw new RangeError(`No room for an FFT of ${size} points`);
    this.input = new Float32Array(kiss.f.buffer, buffers, 2 * size);
    this.output = new Float32Array(kiss.f.buffer, buffers + 8 * size, 2 * size);
  }

  run(): Float32Array {
    kiss.q(this.plan, this.input.byteOffset, this.output.byteOffset);
    return this.output;
  }
}

export function nextPowerOfTwo(value: number): number {
  return 2 ** Math.ceil(Math.log2(value));
}

export function hannWindow(size: number): Float32Array {
  return Float32Array.from({ length: size }, (_, n) => 0.5 - 0.5 * Math.cos((2 * Math.PI * (n + 0.5)) / size));
}
