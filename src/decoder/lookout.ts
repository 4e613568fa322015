import { Downconverter } from "../dsp/downconverter.ts";
import { Framer } from "../dsp/framer.ts";
import { durationS, type IqBlock, SAMPLE_BYTES } from "../dsp/samples.ts";
import { SimdFft } from "../dsp/simd-fft.ts";
import { peakBin } from "../dsp/spectrum.ts";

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
  private readonly fft: SimdFft;
  private readonly converter: Downconverter;
  private readonly framer: Framer;
  private readonly sums: Float64Array;
  private readonly swings: Float64Array;
  private frames = 0;
  private dueS = -Infinity;

  constructor(private readonly rateHz: number) {
    const size = 2 ** Math.max(4, Math.round(Math.log2(rateHz / BIN_HZ)));
    this.fft = SimdFft.of(size);
    this.converter = new Downconverter({ inputRateHz: rateHz, offsetHz: 0, widthHz: rateHz, decimation: 1 });
    this.framer = new Framer(2 * size);
    this.sums = new Float64Array(size);
    this.swings = new Float64Array(size);
  }

  /** What the glances that end in this block show. */
  see(block: IqBlock): Sighted[] {
    const { bytes, format, startS, gainDb = 0 } = block;
    const sighted: Sighted[] = [];
    while (this.dueS < startS + durationS(block)) {
      const from = Math.max(0, Math.floor((this.dueS - startS) * this.rateHz));
      const to = from + (FRAMES - this.frames) * this.fft.size;
      const piece = bytes.subarray(from * SAMPLE_BYTES[format], to * SAMPLE_BYTES[format]);
      this.framer.push(this.converter.push(piece, format, 10 ** (-gainDb / 20)), this.add);
      if (this.frames < FRAMES) break;
      sighted.push(...this.peaks());
      this.dueS = Math.max(this.dueS, startS) + EVERY_S;
    }
    return sighted;
  }

  private readonly add = (frame: Float32Array): void => {
    const { fft, sums, swings } = this;
    fft.input.set(frame);
    const powers = fft.hannPowers();
    for (let bin = 0; bin < fft.size; bin++) {
      sums[bin] += Math.sqrt(powers[bin]);
      swings[bin] += powers[bin];
    }
    this.frames++;
  };

  private peaks(): Sighted[] {
    const { sums, swings, frames } = this;
    const { size } = this.fft;
    // Clipping flattens the signal that causes it.
    if (this.converter.clippedShare < CLIPPED_SHARE)
      for (let bin = 0; bin < size; bin++) swings[bin] -= sums[bin] ** 2 / frames;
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
    this.framer.reset();
    this.frames = 0;
    return peaks;
  }
}
