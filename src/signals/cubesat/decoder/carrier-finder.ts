import { toDb } from "../../../common/numbers.ts";
import { nextPowerOfTwo } from "../../../dsp/fft.ts";
import { SimdFft } from "../../../dsp/simd-fft.ts";
import { medianFloor, peakBin } from "../../../dsp/spectrum.ts";
import type { Slice } from "../../decoding.ts";

export interface Carrier {
  offsetHz: number;
  /** Null where the slice is too narrow to show the noise beside it. */
  cn0DbHz: number | null;
}

const WIDEST_BIN_HZ = 200;
/** The first sidebands end here, and all but a trace of the power lies within the second. */
const SIDEBAND_HZ = 5400;
const OCCUPIED_HZ = 9000;

/** Finds the middle of the widest hump that is the same on both sides, which no bare carrier or spike is. */
export class CarrierFinder {
  /** Samples in one spectrum. */
  readonly size: number;
  private readonly binHz: number;
  private readonly powers: Float32Array;
  private readonly logs: Float32Array;

  constructor(private readonly slice: Slice) {
    this.size = nextPowerOfTwo(slice.rateHz / WIDEST_BIN_HZ);
    this.binHz = slice.rateHz / this.size;
    this.powers = new Float32Array(this.size);
    this.logs = new Float32Array(this.size);
  }

  /** `iq` is a whole number of spectra long. With no signal in it, the answer is anywhere. */
  find(iq: Float32Array): Carrier {
    const { size, binHz, powers, logs, slice } = this;
    powers.fill(0);
    for (let from = 0; from < iq.length; from += 2 * size) SimdFft.of(size).addPowers(iq, from, powers);
    for (let bin = 0; bin < size; bin++) logs[bin] = Math.log(powers[bin] + 1e-30);
    const reach = Math.round(SIDEBAND_HZ / binHz);
    let [best, bestScore] = [size / 2, -Infinity];
    const last = Math.min(size - 2, size / 2 + slice.highHz / binHz);
    for (let bin = Math.max(1, Math.round(size / 2 + slice.lowHz / binHz)); bin <= last; bin++) {
      let score = 0;
      for (let n = 0; n <= reach; n++) score += Math.min(logs[(bin + n) % size], logs[(bin - n + size) % size]);
      if (score > bestScore) [best, bestScore] = [bin, score];
    }
    return { offsetHz: (peakBin(powers, best) - size / 2) * binHz, cn0DbHz: this.strength(best) };
  }

  private strength(carrierBin: number): number | null {
    const { size, binHz, powers, slice } = this;
    const isOccupied = (bin: number): boolean => Math.abs(bin - carrierBin) * binHz < OCCUPIED_HZ;
    const beside = powers.filter((_, bin) => !isOccupied(bin) && Math.abs(bin - size / 2) * binHz < slice.widthHz / 2);
    if (beside.length < size / 8) return null;
    const floor = medianFloor(beside, 0, beside.length, size / 8);
    return toDb((binHz * powers.reduce((sum, power, bin) => sum + (isOccupied(bin) ? power - floor : 0), 0)) / floor);
  }
}
