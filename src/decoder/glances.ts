import { Downconverter } from "../dsp/downconverter.ts";
import { Framer } from "../dsp/framer.ts";
import { durationS, followsGap, type IqBlock, SAMPLE_BYTES } from "../dsp/samples.ts";
import { SimdFft } from "../dsp/simd-fft.ts";

/** Takes a few spectra of a whole stream now and then, and leaves the samples between them untouched. */
export class Glances {
  readonly bins: number;
  readonly binHz: number;
  private readonly fft: SimdFft;
  private readonly converter: Downconverter;
  private readonly framer: Framer;
  private frames = 0;
  private dueS = -Infinity;
  private endS = -Infinity;

  constructor(
    rateHz: number,
    nearBinHz: number,
    private readonly framesEach: number,
  ) {
    this.bins = 2 ** Math.max(4, Math.round(Math.log2(rateHz / nearBinHz)));
    this.binHz = rateHz / this.bins;
    this.fft = SimdFft.of(this.bins);
    this.converter = new Downconverter({ inputRateHz: rateHz, offsetHz: 0, widthHz: rateHz, decimation: 1 });
    this.framer = new Framer(2 * this.bins);
  }

  /** Of the samples last taken. */
  get clippedShare(): number {
    return this.converter.clippedShare;
  }

  /**
   * `add` gets each frame's powers, with 0 Hz in the middle and the tuner's gain taken out. They last until the next
   * transform. `end` gets the time at which a glance ends, and says how long to wait for the next.
   */
  take(block: IqBlock, add: (powers: Float32Array) => void, end: (t: number) => number): void {
    const { bytes, format, startS, rateHz, gainDb = 0 } = block;
    const { fft, framer } = this;
    if (followsGap(block, this.endS)) framer.reset();
    this.endS = startS + durationS(block);
    while (this.dueS < this.endS) {
      const from = Math.max(0, Math.floor((this.dueS - startS) * rateHz));
      const to = from + (this.framesEach - this.frames) * this.bins - framer.partial.length / 2;
      const piece = bytes.subarray(from * SAMPLE_BYTES[format], to * SAMPLE_BYTES[format]);
      framer.push(this.converter.push(piece, format, 10 ** (-gainDb / 20)), (frame) => {
        fft.input.set(frame);
        add(fft.hannPowers());
        this.frames++;
      });
      if (this.frames < this.framesEach) return;
      this.frames = 0;
      const t = startS + to / rateHz;
      this.dueS = t + end(t);
    }
  }
}
