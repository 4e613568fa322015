import { SimdFft } from "../../dsp/simd-fft.ts";
import { geometricFloor } from "../../dsp/spectrum.ts";
import type { Tuner } from "../radio.ts";

/** Bins, from and up to. */
export type BinRange = readonly [number, number];

// Leaves out the edges, where the radio's filter falls away.
const FLOOR_SHARE = 0.75;
const FLOOR_SAMPLES = 48;
// Noise passes 4 times its mean in 1.8 % of bins, so a mean capped there reads that much low and ignores signals.
const FLOOR_CAP = 4;
const CAPPED_MEAN = 1 - Math.exp(-FLOOR_CAP);

/** The power in each bin of one frame, lowest frequency first, with the noise floor as 1. It lasts until the next transform. */
export class FrameSpectrum {
  readonly power: Float32Array;
  readonly binHz: number;
  /** That floor, in the converter's own units. */
  unit = 1;
  private readonly fft: SimdFft;

  constructor(
    readonly size: number,
    rateHz: number,
  ) {
    this.fft = SimdFft.of(size);
    this.power = this.fft.powers;
    this.binHz = rateHz / size;
  }

  binsOf(lowOffsetHz: number, highOffsetHz: number): BinRange {
    const bin = (offsetHz: number): number => this.size / 2 + Math.round(offsetHz / this.binHz);
    return [Math.max(1, bin(lowOffsetHz)), Math.min(this.size - 1, bin(highOffsetHz))];
  }

  measure(bytes: Uint8Array, format: Tuner["format"]): void {
    this.fft.hannPowersOf(bytes, format);
    // No less than the converter's own rounding, which a stream of constant values would lack.
    this.unit = Math.max(this.floor(), 0.05 * this.size);
    this.fft.scalePowers(1 / this.unit);
  }

  /** The strongest bin in any of the ranges. */
  peak(ranges: readonly BinRange[]): number {
    const { power } = this;
    let peak = ranges[0][0];
    let most = 0;
    for (const range of ranges) {
      for (let bin = range[0], to = range[1]; bin < to; bin++) {
        if (power[bin] <= most) continue;
        most = power[bin];
        peak = bin;
      }
    }
    return peak;
  }

  /** The mean power of some bins, of which none counts for more than `cap`. */
  mean(from: number, to: number, cap: number): number {
    return this.fft.sumPowers(from, to, cap) / (to - from);
  }

  /** The power of a carrier that may have wandered into the next bin. */
  around(bin: number): number {
    return Math.max(this.power[bin - 1], this.power[bin], this.power[bin + 1]);
  }

  private floor(): number {
    const { power, size } = this;
    const from = Math.round((size * (1 - FLOOR_SHARE)) / 2);
    const cap = FLOOR_CAP * geometricFloor(power, from, size - from, FLOOR_SAMPLES);
    return this.mean(from, size - from, cap) / CAPPED_MEAN;
  }
}
