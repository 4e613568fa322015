import kernelPath from "./fft.wasm" with { type: "file" };
import { loadKernel } from "./wasm.ts";

interface Kernel {
  transform(size: number, data: number, spare: number, twiddles: number): number;
  group(size: number, from: number, to: number, window: number): void;
  interleave(size: number, from: number, to: number): void;
  powers(size: number, from: number, to: number): void;
}

const MAX_SIZE = 2 ** 20;
// The sizes up to this share one kernel. Each larger one has its own, made only when it is wanted: the collector counts
// even pages that are never touched, and lets four times their size in garbage gather before it runs.
const MOST_SHARED_SIZE = 2 ** 14;
const BYTES_PER_POINT = { own: 36, shared: 72 };
// Buffers are staggered by a few cache lines, so that their equal offsets do not compete for one set of the cache.
const STAGGER_BYTES = 320;

class Workspace {
  readonly kernel: Kernel & { memory: WebAssembly.Memory };
  /** Where a transform ends. */
  readonly work: number;
  private usedBytes = 0;

  constructor(mostSize: number, bytesPerPoint: number) {
    this.kernel = loadKernel<Kernel>(kernelPath, bytesPerPoint * mostSize);
    this.work = this.allocate(2 * mostSize).byteOffset;
  }

  allocate(floats: number): Float32Array {
    const buffer = new Float32Array(this.kernel.memory.buffer, this.usedBytes + STAGGER_BYTES, floats);
    this.usedBytes = buffer.byteOffset + buffer.byteLength;
    return buffer;
  }
}

let shared: Workspace | undefined;

function workspaceFor(size: number): Workspace {
  if (size > MOST_SHARED_SIZE) return new Workspace(size, BYTES_PER_POINT.own);
  shared ??= new Workspace(MOST_SHARED_SIZE, BYTES_PER_POINT.shared);
  return shared;
}

export function hannWindow(size: number): Float32Array {
  const window = new Float32Array(size);
  for (let n = 0; n < size; n++) window[n] = 0.5 - 0.5 * Math.cos((2 * Math.PI * (n + 0.5)) / size);
  return window;
}

/** An FFT in WebAssembly SIMD, for powers of two. Callers share one for each size, and use each result at once. */
export class SimdFft {
  private static readonly bySize = new Map<number, SimdFft>();
  /** Interleaved I/Q. A transform leaves it as it is. */
  readonly input: Float32Array;
  private readonly output: Float32Array;
  private readonly powers: Float32Array;
  private readonly twiddles: Float32Array;
  private readonly space: Workspace;
  private window: Float32Array | undefined;

  static handles(size: number): boolean {
    return size >= 16 && size <= MAX_SIZE && Number.isInteger(Math.log2(size));
  }

  static of(size: number): SimdFft {
    return SimdFft.bySize.getOrInsertComputed(size, () => new SimdFft(size));
  }

  private constructor(readonly size: number) {
    if (!SimdFft.handles(size)) throw new RangeError(`No SIMD FFT has ${size} points`);
    this.space = workspaceFor(size);
    this.input = this.space.allocate(2 * size);
    this.output = this.space.allocate(2 * size);
    this.powers = this.output.subarray(0, size);
    this.twiddles = this.space.allocate(1.5 * size);
    for (let p = 0; p < size / 4; p++) {
      for (let power = 1, at = 24 * (p >> 2) + (p & 3); power <= 3; power++, at += 8) {
        this.twiddles[at] = Math.cos((2 * Math.PI * p * power) / size);
        this.twiddles[at + 4] = -Math.sin((2 * Math.PI * p * power) / size);
      }
    }
  }

  run(): Float32Array {
    this.space.kernel.interleave(this.size, this.transform(0), this.output.byteOffset);
    return this.output;
  }

  /** The power in each bin under a Hann window, with 0 Hz at `size / 2`. */
  hannPowers(): Float32Array {
    if (!this.window) {
      this.window = this.space.allocate(this.size);
      this.window.set(hannWindow(this.size));
    }
    this.space.kernel.powers(this.size, this.transform(this.window.byteOffset), this.powers.byteOffset);
    return this.powers;
  }

  /** Adds to `sums` the `hannPowers` of the frame that begins at the value `from`. */
  addPowers(iq: Float32Array, from: number, sums: Float32Array): void {
    this.input.set(iq.subarray(from, from + 2 * this.size));
    const powers = this.hannPowers();
    for (let bin = 0; bin < this.size; bin++) sums[bin] += powers[bin];
  }

  /** The passes alternate between two buffers, and start so that they end in `work`. */
  private transform(window: number): number {
    const { kernel, work } = this.space;
    const data = Math.floor(Math.log2(this.size) / 2) % 2 === 0 ? work : this.output.byteOffset;
    kernel.group(this.size, this.input.byteOffset, data, window);
    return kernel.transform(this.size, data, work + this.output.byteOffset - data, this.twiddles.byteOffset);
  }
}
