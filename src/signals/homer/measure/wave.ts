import type { Coded } from "../../../common/coded.ts";
import { rotate } from "../../../dsp/rotator.ts";
import type { SampleRing } from "../../../dsp/sample-ring.ts";
import { hannWindow } from "../../../dsp/simd-fft.ts";
import type { Figure, Figures } from "../../measure/measurement.ts";
import { deviation, mean, student } from "../../measure/statistics.ts";
import { FRAME_S, type Tone } from "../decoder/tone-meter.ts";

const BINS = 64;
const GROUPS = 5;
// Shorter than a frame, so that a curved sweep keeps its phase.
const SPAN_S = 0.7 * FRAME_S;
// What folding does to the corners of a wave, as found in bench/check.bench.ts.
const METHOD_PERCENT = 1;

interface Fold {
  sums: Float64Array;
  weights: Float64Array;
}

const binRad = (bin: number): number => (2 * Math.PI * (bin + 0.5)) / BINS;

/** The depth and duty of one cycle, whose peak is at bin 0. */
function shapeOf(folds: readonly Fold[]): { depth: number; duty: number } {
  const wave = Array.from(
    { length: BINS },
    (_, bin) => mean(folds.map(({ sums }) => sums[bin])) / mean(folds.map(({ weights }) => weights[bin])),
  );
  const carrier = mean(wave);
  const fundamental = 2 * mean(wave.map((value, bin) => value * Math.cos(binRad(bin))));
  const harmonic = (n: number): number => 2 * mean(wave.map((value, bin) => value * Math.cos(n * binRad(bin))));
  if (Math.hypot(harmonic(2), harmonic(3)) < 0.12 * fundamental) return { depth: fundamental / carrier, duty: 0.5 };
  let duty = 0.4;
  let [high, low] = [0, 0];
  for (let pass = 0; pass < 3; pass++) {
    // The middles of the two levels, clear of the edges and their ringing.
    const fromPeak = (bin: number): number => Math.min(bin + 0.5, BINS - bin - 0.5) / BINS;
    high = mean(wave.filter((_, bin) => fromPeak(bin) < Math.max(1 / BINS, 0.3 * duty)));
    low = mean(wave.filter((_, bin) => 0.5 - fromPeak(bin) < Math.max(1 / BINS, 0.3 * (1 - duty))));
    duty = (carrier - low) / (high - low);
  }
  return { depth: (high - low) / (high + low), duty };
}

/** Folds a homer's envelope on the phase of its tone, which shows the modulating wave even where noise hides it. */
export class HomerWave {
  private readonly folds: Fold[] = Array.from({ length: GROUPS }, () => ({
    sums: new Float64Array(BINS),
    weights: new Float64Array(BINS),
  }));
  private readonly iq: Float32Array;
  private readonly window: Float32Array;
  private count = 0;

  constructor(private readonly ring: SampleRing) {
    this.window = hannWindow(Math.round(SPAN_S * ring.rateHz));
    this.iq = new Float32Array(2 * this.window.length);
  }

  add(tone: Tone, carrierHz: number): void {
    const { iq, window, ring } = this;
    const firstS = ring.read(tone.t - SPAN_S / 2, iq) - tone.t;
    const toneRad = (n: number): number => {
      const timeS = firstS + n / ring.rateHz;
      return 2 * Math.PI * timeS * (tone.hz + (tone.slopeHzPerS * timeS) / 2);
    };
    const envelope = this.demodulate(carrierHz);
    let [cos, sin] = [0, 0];
    envelope.forEach((value, n) => {
      cos += window[n] * value * Math.cos(toneRad(n));
      sin += window[n] * value * Math.sin(toneRad(n));
    });
    const peakRad = Math.atan2(sin, cos);
    const { sums, weights } = this.folds[this.count++ % GROUPS];
    envelope.forEach((value, n) => {
      const bin = Math.floor(((toneRad(n) - peakRad) / (2 * Math.PI)) * BINS) & (BINS - 1);
      sums[bin] += window[n] * value;
      weights[bin] += window[n];
    });
  }

  figures(doubt: Coded | undefined): Figures {
    if (this.count < 2 * GROUPS) return {};
    const whole = shapeOf(this.folds);
    const parts = this.folds.map((fold) => shapeOf(this.folds.filter((other) => other !== fold)));
    const percent = (name: "depth" | "duty"): Figure => {
      // The jackknife's standard error.
      const error = (deviation(parts.map((part) => part[name])) * (GROUPS - 1)) / Math.sqrt(GROUPS);
      return {
        value: 100 * whole[name],
        uncertainty: Math.hypot(100 * student(GROUPS - 1) * error, METHOD_PERCENT),
        doubt,
      };
    };
    return { depthPercent: percent("depth"), toneDutyPercent: percent("duty") };
  }

  /** What lies along the carrier. */
  private demodulate(carrierHz: number): Float32Array {
    const { iq, window } = this;
    rotate(iq.subarray(0, 2 * window.length), 0, (-2 * Math.PI * carrierHz) / this.ring.rateHz);
    let [carrierI, carrierQ] = [0, 0];
    for (let n = 0; n < window.length; n++) {
      carrierI += window[n] * iq[2 * n];
      carrierQ += window[n] * iq[2 * n + 1];
    }
    const size = Math.hypot(carrierI, carrierQ) || 1;
    return window.map((_, n) => (iq[2 * n] * carrierI + iq[2 * n + 1] * carrierQ) / size);
  }
}
