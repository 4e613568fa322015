import { round, toDb } from "../common/numbers.ts";
import type { IqBlock } from "../dsp/samples.ts";
import { HANN_POWER } from "../dsp/simd-fft.ts";
import { medianFloor } from "../dsp/spectrum.ts";
import type { Band } from "../signals/signal.ts";
import { ChannelPowers } from "./channel-powers.ts";

/** One line of a band's waterfall. */
export interface Spectrum {
  band: string;
  t: number;
  lowHz: number;
  highHz: number;
  /** Whole decibels above the noise floor, from `lowHz` to `highHz`. */
  binsDb: number[];
  /** The noise's density, with the tuner's gain taken out. */
  noiseDb: number;
}

const FFT_POINTS = 1024;
const LINE_BINS = 256;
const LINE_EVERY_S = 0.1;

/** Turns one band's samples into waterfall lines. */
export class Scope {
  private readonly centerHz: number;
  private readonly channel: ChannelPowers;
  private lineAtS = -Infinity;

  constructor(
    private readonly band: Band,
    private readonly onSpectrum: (spectrum: Spectrum) => void,
  ) {
    this.centerHz = (band.lowHz + band.highHz) / 2;
    this.channel = new ChannelPowers(FFT_POINTS, band.highHz - band.lowHz);
  }

  push(block: IqBlock): void {
    const { centerHz, rateHz } = block;
    const { lowHz, highHz } = this.band;
    if (centerHz === null || centerHz + rateHz / 2 <= lowHz || centerHz - rateHz / 2 >= highHz) return;
    const { downconverter } = this.channel.push(block, this.centerHz - centerHz);
    if (this.channel.frames === 0 || this.channel.endS - this.lineAtS < LINE_EVERY_S) return;
    this.lineAtS = this.channel.endS;
    this.onSpectrum(this.line(downconverter.rateHz / FFT_POINTS, centerHz, rateHz));
    this.channel.clear();
  }

  private line(binHz: number, tunedHz: number, rateHz: number): Spectrum {
    const lowHz = Math.max(this.band.lowHz, tunedHz - rateHz / 2);
    const highHz = Math.min(this.band.highHz, tunedHz + rateHz / 2);
    const firstBin = Math.round((lowHz - this.centerHz) / binHz);
    // Scaled so that a full-scale carrier's bins add up to 0 dB.
    const scale = 1 / (this.channel.frames * HANN_POWER * FFT_POINTS ** 2);
    const powers = Array.from(
      { length: Math.max(1, Math.round((highHz - lowHz) / binHz)) },
      (_, index) => scale * this.channel.sums[(FFT_POINTS / 2 + firstBin + index) & (FFT_POINTS - 1)],
    );
    const floor = medianFloor(powers);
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
      noiseDb: round(toDb(floor / binHz), 1),
    };
  }
}
