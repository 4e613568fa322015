import kernelPath from "./fft.wasm" with { type: "file" };
import { Workspace, workspace } from "./wasm.ts";

interface Kernel {
  transform(size: number, data: number, spare: number, twiddles: number): number;
  group(size: number, from: number, to: number, window: number): void;
  groupWhole(size: number, from: number, to: number, window: number, areBytes: boolean): void;
  interleave(size: number, from: number, to: number): void;
  powers(size: number, from: number, to: number): void;
  scale(from: number, to: number, by: number): void;
  cappedSum(from: number, to: number, cap: number): number;
}

const MAX_SIZE = 2 ** 20;
// Each larger size has a workspace of its own, with room for two windows.
const MOST_SHARED_SIZE = 2 ** 15;
const BYTES_PER_POINT = 40;
const SHARED_WORK = workspace.reserve(2 * MOST_SHARED_SIZE);

/** The mean of the window's squares. */
export const HANN_POWER = 0.375;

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
  /** As `hannPowers` last left them. */
  readonly powers: Float32Array;
  private readonly space: Workspace;
  private readonly kernel: Kernel;
  private readonly work: number;
  private readonly twiddles: Float32Array;
  /** The passes alternate between two buffers, and start in this one so that they end in `work`. */
  private readonly start: number;
  private readonly windows = new Map<number, number>();

  static handles(size: number): boolean {
    return size >= 16 && size <= MAX_SIZE && Number.isInteger(Math.log2(size));
  }

  static of(size: number): SimdFft {
    return SimdFft.bySize.getOrInsertComputed(size, () => new SimdFft(size));
  }

  private constructor(readonly size: number) {
    if (!SimdFft.handles(size)) throw new RangeError(`No SIMD FFT has ${size} points`);
    this.space = size > MOST_SHARED_SIZE ? new Workspace(BYTES_PER_POINT * size) : workspace;
    this.kernel = this.space.load(kernelPath);
    this.work = 4 * (this.space === workspace ? SHARED_WORK : this.space.reserve(2 * size));
    this.input = this.space.allocate(2 * size);
    this.output = this.space.allocate(2 * size);
    this.powers = this.output.subarray(0, size);
    this.start = Math.floor(Math.log2(size) / 2) % 2 === 0 ? this.work : this.output.byteOffset;
    this.twiddles = this.space.allocate(1.5 * size);
    for (let p = 0; p < size / 4; p++) {
      for (let power = 1, at = 24 * (p >> 2) + (p & 3); power <= 3; power++, at += 8) {
        this.twiddles[at] = Math.cos((2 * Math.PI * p * power) / size);
        this.twiddles[at + 4] = -Math.sin((2 * Math.PI * p * power) / size);
      }
    }
  }

  run(): Float32Array {
    return this.spectrum(0);
  }

  hannSpectrum(): Float32Array {
    return this.spectrum(this.window(this.size / 2));
  }

  /** The power in each bin under a Hann window, with 0 Hz at `size / 2`. A shorter `taper` leaves its middle flat. */
  hannPowers(taper = this.size / 2): Float32Array {
    this.kernel.group(this.size, this.input.byteOffset, this.start, this.window(taper));
    this.kernel.powers(this.size, this.transform(), this.powers.byteOffset);
    return this.powers;
  }

  /** Adds to `sums` the `hannPowers` of the frame that begins at the value `from`. */
  addPowers(iq: Float32Array, from: number, sums: Float32Array): void {
    this.input.set(iq.subarray(from, from + 2 * this.size));
    const powers = this.hannPowers();
    for (let bin = 0; bin < this.size; bin++) sums[bin] += powers[bin];
  }

  /** The same for a tuner's frame, in steps of its converter. It takes the place of `input`. */
  hannPowersOf(frame: Uint8Array, format: "cu8" | "cs16"): Float32Array {
    this.space.octets.set(frame, this.input.byteOffset);
    this.kernel.groupWhole(this.size, this.input.byteOffset, this.start, this.window(this.size / 2), format === "cu8");
    this.kernel.powers(this.size, this.transform(), this.powers.byteOffset);
    return this.powers;
  }

  scalePowers(by: number): void {
    this.kernel.scale(this.powers.byteOffset, this.powers.byteOffset + this.powers.byteLength, by);
  }

  /** The sum of `powers` from one bin up to another. None counts for more than `cap`. */
  sumPowers(from: number, to: number, cap = Infinity): number {
    return this.kernel.cappedSum(this.powers.byteOffset + 4 * from, this.powers.byteOffset + 4 * to, cap);
  }

  private spectrum(window: number): Float32Array {
    this.kernel.group(this.size, this.input.byteOffset, this.start, window);
    this.kernel.interleave(this.size, this.transform(), this.output.byteOffset);
    return this.output;
  }

  private window(taper: number): number {
    let at = this.windows.get(taper);
    if (at === undefined) {
      const window = this.space.allocate(this.size).fill(1);
      const edges = hannWindow(2 * taper);
      window.set(edges.subarray(0, taper));
      window.set(edges.subarray(taper), this.size - taper);
      at = window.byteOffset;
      this.windows.set(taper, at);
    }
    return at;
  }

  private transform(): number {
    const spare = this.work + this.output.byteOffset - this.start;
    return this.kernel.transform(this.size, this.start, spare, this.twiddles.byteOffset);
  }
}
