import { SimdFft } from "../../dsp/simd-fft.ts";
import { geometricFloor } from "../../dsp/spectrum.ts";
import type { Tuner } from "../radio.ts";

/** Bins, from and up to. */
export type BinRange = readonly [number, number];

// Leaves out the edges, where the radio's filter falls away.
const FLOOR_SHARE = 0.75;
const FLOOR_SAMPLES = 48;
const FLOOR_STRIDE = 3;
// Noise passes 4 times its mean in 1.8 % of bins, so a mean capped there reads that much low and ignores signals.
const FLOOR_CAP = 4;
const CAPPED_MEAN = 1 - Math.exp(-FLOOR_CAP);

export function converterValues(
  bytes: Uint8Array,
  format: Tuner["format"],
): { values: Uint8Array | Int16Array; zero: number } {
  return format === "cu8"
    ? { values: bytes, zero: 127.5 }
    : { values: new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2), zero: -0.5 };
}

/** The power in each bin of one frame, lowest frequency first, with the noise floor as 1. */
export class FrameSpectrum {
  readonly power: Float32Array;
  readonly binHz: number;
  /** That floor, in the converter's own units. */
  unit = 1;

  constructor(
    readonly size: number,
    rateHz: number,
  ) {
    this.power = new Float32Array(size);
    this.binHz = rateHz / size;
  }

  binsOf(lowOffsetHz: number, highOffsetHz: number): BinRange {
    const bin = (offsetHz: number): number => this.size / 2 + Math.round(offsetHz / this.binHz);
    return [Math.max(1, bin(lowOffsetHz)), Math.min(this.size - 1, bin(highOffsetHz))];
  }

  measure(bytes: Uint8Array, format: Tuner["format"]): void {
    const { power, size } = this;
    const { values, zero } = converterValues(bytes, format);
    const fft = SimdFft.of(size);
    const { input } = fft;
    for (let i = 0; i < input.length; i++) input[i] = values[i] - zero;
    power.set(fft.hannPowers());
    // No less than the converter's own rounding, which a stream of constant values would lack.
    this.unit = Math.max(this.floor(), 0.05 * size);
    const scale = 1 / this.unit;
    for (let bin = 0; bin < size; bin++) power[bin] *= scale;
  }

  /** The strongest bin in any of the ranges. */
  peak(ranges: readonly BinRange[]): number {
    const { power } = this;
    let peak = ranges[0][0];
    for (const [from, to] of ranges) for (let bin = from; bin < to; bin++) if (power[bin] > power[peak]) peak = bin;
    return peak;
  }

  /** The power of a carrier that may have wandered into the next bin. */
  around(bin: number): number {
    return Math.max(this.power[bin - 1], this.power[bin], this.power[bin + 1]);
  }

  private floor(): number {
    const { power, size } = this;
    const from = Math.round((size * (1 - FLOOR_SHARE)) / 2);
    const cap = FLOOR_CAP * geometricFloor(power, from, size - from, FLOOR_SAMPLES);
    let sum = 0;
    let count = 0;
    for (let bin = from; bin < size - from; bin += FLOOR_STRIDE, count++) sum += Math.min(cap, power[bin]);
    return sum / count / CAPPED_MEAN;
  }
}
