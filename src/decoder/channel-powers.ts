import { Downconverter } from "../dsp/downconverter.ts";
import { Framer } from "../dsp/framer.ts";
import { durationS, followsGap, type IqBlock } from "../dsp/samples.ts";
import { SimdFft } from "../dsp/simd-fft.ts";

/** Cuts one channel out of a radio's blocks, wherever the tuner stands, and adds up its spectra. */
export class ChannelPowers {
  /** With the channel's centre in the middle, and the tuner's gain taken out. */
  readonly sums: Float64Array;
  frames = 0;
  /** The power in all the bins of the strongest frame. */
  strongestFrame = 0;
  endS = 0;
  private readonly framer: Framer;
  private tuned: { offsetHz: number; inputRateHz: number; downconverter: Downconverter } | null = null;

  constructor(
    private readonly points: number,
    private readonly widthHz: number,
  ) {
    this.sums = new Float64Array(points);
    this.framer = new Framer(2 * points);
  }

  /** Returns the channel's samples, and what made them, which is new after a retune. */
  push(block: IqBlock, offsetHz: number): { iq: Float32Array; downconverter: Downconverter } {
    const inputRateHz = block.rateHz;
    if (this.tuned?.offsetHz !== offsetHz || this.tuned.inputRateHz !== inputRateHz) {
      const downconverter = new Downconverter({ inputRateHz, offsetHz, widthHz: this.widthHz });
      this.tuned = { offsetHz, inputRateHz, downconverter };
    }
    const { downconverter } = this.tuned;
    if (followsGap(block, this.endS)) {
      downconverter.reset();
      this.framer.reset();
    }
    this.endS = block.startS + durationS(block);
    const iq = downconverter.push(block.bytes, block.format, 10 ** (-(block.gainDb ?? 0) / 20));
    this.framer.push(iq, this.gather);
    return { iq, downconverter };
  }

  clear(): void {
    this.sums.fill(0);
    this.frames = this.strongestFrame = 0;
  }

  private readonly gather = (frame: Float32Array): void => {
    const fft = SimdFft.of(this.points);
    fft.input.set(frame);
    const powers = fft.hannPowers();
    let whole = 0;
    for (let bin = 0; bin < this.points; bin++) {
      this.sums[bin] += powers[bin];
      whole += powers[bin];
    }
    this.strongestFrame = Math.max(this.strongestFrame, whole);
    this.frames++;
  };
}
