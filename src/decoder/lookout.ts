import type { IqBlock } from "../dsp/samples.ts";
import { peakBin } from "../dsp/spectrum.ts";
import { Glances } from "./glances.ts";

export interface Sighted {
  /** From the centre of the stream. */
  offsetHz: number;
  /** Of its modulation, with the tuner's gain taken out. */
  power: number;
}

// Frames of a quarter of a millisecond follow the highest tone, and sixteen of them hold a cycle of the lowest.
const BIN_HZ = 4000;
const FRAMES = 16;
const EVERY_S = 0.25;
// A signal is compared with the quieter of its sides. Noise never passes, and a homer does from about 55 dB-Hz.
const SIDE = { fromBins: 4, bins: 3, ratio: 16 };
const CLIPPED_SHARE = 0.1;

/** Glances at a whole stream for strong signals whose amplitude swings, as that of a spur or the DC spike does not. */
export class Lookout {
  private readonly glances: Glances;
  private readonly sums: Float64Array;
  private readonly swings: Float64Array;

  constructor(private readonly rateHz: number) {
    this.glances = new Glances(rateHz, BIN_HZ, FRAMES);
    this.sums = new Float64Array(this.glances.bins);
    this.swings = new Float64Array(this.glances.bins);
  }

  /** What the glances that end in this block show. */
  see(block: IqBlock): Sighted[] {
    const sighted: Sighted[] = [];
    this.glances.take(block, this.add, () => {
      sighted.push(...this.peaks());
      return EVERY_S;
    });
    return sighted;
  }

  private readonly add = (powers: Float32Array): void => {
    const { sums, swings } = this;
    for (let bin = 0; bin < sums.length; bin++) {
      sums[bin] += Math.sqrt(powers[bin]);
      swings[bin] += powers[bin];
    }
  };

  private peaks(): Sighted[] {
    const { sums, swings } = this;
    const size = sums.length;
    // Clipping flattens the signal that causes it.
    if (this.glances.clippedShare < CLIPPED_SHARE)
      for (let bin = 0; bin < size; bin++) swings[bin] -= sums[bin] ** 2 / FRAMES;
    const at = (bin: number): number => swings[(bin + size) % size];
    const side = (bin: number, sign: number): number => {
      let sum = 0;
      for (let step = 0; step < SIDE.bins; step++) sum += at(bin + sign * (SIDE.fromBins + step));
      return sum / SIDE.bins;
    };
    const peaks: Sighted[] = [];
    for (let bin = 0; bin < size; bin++) {
      const power = swings[bin];
      if (power <= at(bin - 1) || power < at(bin + 1) || power <= at(bin - 2) || power < at(bin + 2)) continue;
      if (power < SIDE.ratio * Math.min(side(bin, -1), side(bin, 1))) continue;
      peaks.push({ offsetHz: (peakBin(swings, bin) / size - 0.5) * this.rateHz, power });
    }
    sums.fill(0);
    swings.fill(0);
    return peaks;
  }
}
