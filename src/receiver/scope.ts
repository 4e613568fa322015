import { round, toDb } from "../common/numbers.ts";
import type { Band } from "../decoder/bands.ts";
import { Downconverter } from "../dsp/downconverter.ts";
import { Fft, hannWindow } from "../dsp/fft.ts";
import { durationS, type IqBlock } from "../dsp/samples.ts";
import { medianFloor } from "../dsp/spectrum.ts";
import type { Spectrum } from "./reports.ts";

const FFT_POINTS = 1024;
const WINDOW = hannWindow(FFT_POINTS);
const LINE_BINS = 256;
const LINE_EVERY_S = 0.1;
// The bins about a peak that hold a carrier's whole power, wherever it falls between them.
const PEAK_REACH_BINS = 2;

/** Turns one band's samples into waterfall lines and a signal level. */
export class Scope {
  private readonly centerHz: number;
  private readonly power = new Float64Array(FFT_POINTS);
  private readonly frame = new Float32Array(2 * FFT_POINTS);
  private filled = 0;
  private frames = 0;
  private lineAtS = -Infinity;
  private nextBlockS = 0;
  private tuned: { centerHz: number; rateHz: number; downconverter: Downconverter } | null = null;

  constructor(
    private readonly band: Band,
    private readonly onSpectrum: (spectrum: Spectrum) => void,
  ) {
    this.centerHz = (band.lowHz + band.highHz) / 2;
  }

  push(block: IqBlock): void {
    const { centerHz, rateHz } = block;
    const { lowHz, highHz } = this.band;
    if (centerHz === null || centerHz + rateHz / 2 <= lowHz || centerHz - rateHz / 2 >= highHz) return;
    if (this.tuned?.centerHz !== centerHz || this.tuned.rateHz !== rateHz) {
      const options = { inputRateHz: rateHz, offsetHz: this.centerHz - centerHz, widthHz: highHz - lowHz };
      this.tuned = { centerHz, rateHz, downconverter: new Downconverter(options) };
    }
    const { downconverter } = this.tuned;
    if (Math.abs(block.startS - this.nextBlockS) * rateHz > 2) {
      downconverter.reset();
      this.filled = 0;
    }
    this.nextBlockS = block.startS + durationS(block);
    this.gather(downconverter.push(block.bytes, block.format, 10 ** (-(block.gainDb ?? 0) / 20)));
    if (this.frames === 0 || this.nextBlockS - this.lineAtS < LINE_EVERY_S) return;
    this.lineAtS = this.nextBlockS;
    this.onSpectrum(this.line(downconverter.rateHz / FFT_POINTS, centerHz, rateHz));
    this.power.fill(0);
    this.frames = 0;
  }

  private gather(samples: Float32Array): void {
    const fft = Fft.of(FFT_POINTS);
    for (let at = 0; at < samples.length; ) {
      const length = Math.min(samples.length - at, this.frame.length - this.filled);
      this.frame.set(samples.subarray(at, at + length), this.filled);
      at += length;
      this.filled = (this.filled + length) % this.frame.length;
      if (this.filled > 0) return;
      for (let n = 0; n < this.frame.length; n++) fft.input[n] = this.frame[n] * WINDOW[n >> 1];
      const bins = fft.run();
      for (let bin = 0; bin < FFT_POINTS; bin++) this.power[bin] += bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
      this.frames++;
    }
  }

  private line(binHz: number, tunedHz: number, rateHz: number): Spectrum {
    const lowHz = Math.max(this.band.lowHz, tunedHz - rateHz / 2);
    const highHz = Math.min(this.band.highHz, tunedHz + rateHz / 2);
    const firstBin = Math.round((lowHz - this.centerHz) / binHz);
    // Scaled so that a full-scale carrier's bins add up to 0 dB.
    const scale = 1 / (this.frames * 0.375 * FFT_POINTS ** 2);
    const powers = Array.from(
      { length: Math.max(1, Math.round((highHz - lowHz) / binHz)) },
      (_, index) => scale * this.power[(firstBin + index) & (FFT_POINTS - 1)],
    );
    const floor = medianFloor(powers);
    const peak = powers.indexOf(Math.max(...powers));
    const about = powers.slice(Math.max(0, peak - PEAK_REACH_BINS), peak + PEAK_REACH_BINS + 1);
    const binsDb = Array.from({ length: LINE_BINS }, (_, index) => {
      const from = Math.floor((index * powers.length) / LINE_BINS);
      const to = Math.max(from + 1, Math.floor(((index + 1) * powers.length) / LINE_BINS));
      return Math.max(0, Math.round(toDb(Math.max(...powers.slice(from, to))) - toDb(floor)));
    });
    return {
      band: this.band.name,
      t: round(this.lineAtS, 3),
      lowHz,
      highHz,
      binsDb,
      levelDb: round(toDb(about.reduce((sum, power) => sum + power, 0)), 1),
      floorDb: round(toDb(floor * (2 * PEAK_REACH_BINS + 1)), 1),
      peakHz: Math.round(this.centerHz + (firstBin + peak) * binHz),
    };
  }
}
