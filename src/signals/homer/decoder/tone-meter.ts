import { Fft } from "../../../dsp/fft.ts";
import { hannWindow } from "../../../dsp/simd-fft.ts";
import { medianFloor, peakBin } from "../../../dsp/spectrum.ts";

/** The strongest audio tone in one frame. */
export interface Tone {
  /** The frame's middle. */
  t: number;
  hz: number;
  slopeHzPerS: number;
  /** Its bin's power over the mean of those that hold neither it nor its harmonics. Noise gives about 4. */
  purity: number;
  /** Of each sideband, and of the carrier. */
  power: number;
  carrierPower: number;
  /** Counts the unbroken runs of samples. */
  look: number;
}

/** What else a frame shows. Powers are those of the samples. */
export interface FramePowers {
  carrierPower: number;
  totalPower: number;
  noisePerHz: number;
  carrierErrorHz: number;
}

/**
 * Where the modulation is: in phase with the carrier, in any phase (a DC spike hides the carrier's), in the envelope of
 * pulses that have no carrier, or in audio. Beneath a stronger station it is in quadrature with that one's carrier if the
 * two are too close to tell apart, and otherwise in the envelope of the quadrature.
 */
export type Modulation = "in phase" | "any phase" | "envelope" | "quadrature" | "beneath" | "audio";

/** Fits the shortest look of a shared tuner, and a sweep of 5 kHz/s smears it by under three bins. */
export const FRAME_S = 0.023;
/** The noise bandwidth of a frame, under a Hann window. */
export const FRAME_NOISE_HZ = 1.5 / FRAME_S;
export const AUDIO_WIDTH_HZ = 4000;

const FFT_SIZE = 256;
// ICAO allows 300-1600 Hz.
const LOWEST_HZ = 240;
const HIGHEST_HZ = 1800;
const LOBE_HZ = 95;
const SPLIT_HZ = 100;
// A tone below the band, clear of the carrier's lobe, is looked for only as the source of an overtone within it.
// It must divide that exactly, which rumble seldom does.
const HOOT = { lowestHz: 110, share: 0.1, withinHz: 3 };
// A bin that stays this far above the floor holds a whistle.
const WHISTLE = 15;
// Cancels a whistle in half a second, which spares the level tail of a slow sweep.
const WHISTLE_LEARNING = 0.015;
// A carrier that falls this far at once takes its sidebands with it, and they must not be remembered as whistles.
const COLLAPSE_RATIO = 100;
// Of about twenty powers of noise.
const MEDIAN_OVER_MEAN = 0.72;
const HANN_VARIANCE = 1 / 12 - 1 / (2 * Math.PI ** 2);

/** Demodulates one frame of AM, with no memory of the carrier's phase, and finds its tone. */
export class ToneMeter {
  readonly length: number;
  readonly levels: FramePowers = { carrierPower: 0, totalPower: 0, noisePerHz: 0, carrierErrorHz: 0 };
  /** A copy of the signal lies to one side, so that only what is on both sides counts. */
  hasTwin = false;
  private readonly fft = Fft.of(FFT_SIZE);
  private readonly window: Float32Array;
  private readonly binHz: number;
  private readonly hootBin: number;
  private readonly lowBin: number;
  private readonly highBin: number;
  private readonly audio = new Float64Array(FFT_SIZE);
  private readonly power = new Float64Array(FFT_SIZE / 2);
  private readonly quadrature = new Float64Array(FFT_SIZE / 2);
  private readonly score = new Float64Array(FFT_SIZE / 2);
  private readonly steady = new Float64Array(FFT_SIZE / 2);
  private floor = 0;
  private sidebands = 0;

  constructor(
    private readonly rateHz: number,
    private readonly modulation: Modulation,
  ) {
    this.length = Math.round(FRAME_S * rateHz);
    this.window = hannWindow(this.length).map((value) => (2 * value) / this.length);
    this.binHz = rateHz / FFT_SIZE;
    this.hootBin = Math.round(HOOT.lowestHz / this.binHz);
    this.lowBin = Math.round(LOWEST_HZ / this.binHz);
    this.highBin = Math.round(HIGHEST_HZ / this.binHz);
  }

  get isBeneath(): boolean {
    return this.modulation === "beneath" || this.modulation === "quadrature";
  }

  /** Whether a station has been taken out, in either way. */
  get isCovered(): boolean {
    return this.hasTwin || this.isBeneath;
  }

  /** `iq` is one frame, whose carrier is expected at `carrierHz`. */
  measure(iq: Float32Array, carrierHz: number, t: number, look: number): Tone {
    const spectrum = this.transform(iq, carrierHz);
    this.demodulate(spectrum);
    if (this.modulation === "quadrature") this.mergeSplitLines();
    this.floor = this.middleOf(this.power);
    // Beneath a station, the beats between carriers would pass for a lower tone.
    const bin = this.isCovered ? this.strongest(this.lowBin, this.highBin) : this.hootUnder(this.fundamental());
    const { power, score } = this;
    const [below, at, above] = [Math.log(power[bin - 1]), Math.log(power[bin]), Math.log(power[bin + 1])];
    const hz = peakBin(power, bin) * this.binHz;
    const purity = score[bin] / this.meanBesides(hz) || 0;
    this.noteLevels(spectrum);
    const slopeHzPerS = this.slope(bin, (below - 2 * at + above) / 2);
    const tonePower = Math.max(0, score[bin]);
    // No carrier shows in quadrature, and so no depth.
    const carrierPower = this.modulation === "quadrature" ? tonePower : this.levels.carrierPower;
    return { t, hz, slopeHzPerS, purity, power: tonePower, carrierPower, look };
  }

  private transform(iq: Float32Array, carrierHz: number): Float32Array {
    const { input } = this.fft;
    const stepCos = Math.cos((2 * Math.PI * carrierHz) / this.rateHz);
    const stepSin = -Math.sin((2 * Math.PI * carrierHz) / this.rateHz);
    for (let n = 0, cos = 1, sin = 0; n < this.length; n++) {
      input[2 * n] = this.window[n] * (iq[2 * n] * cos - iq[2 * n + 1] * sin);
      input[2 * n + 1] = this.window[n] * (iq[2 * n] * sin + iq[2 * n + 1] * cos);
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    if (this.isBeneath) this.keepQuadrature(input);
    input.fill(0, 2 * this.length);
    return this.fft.run();
  }

  /** All that an AM station says is in phase with its carrier. The rest is what it covers. */
  private keepQuadrature(iq: Float32Array): void {
    let carrierI = 0;
    let carrierQ = 0;
    for (let at = 0; at < 2 * this.length; at += 2) {
      carrierI += iq[at];
      carrierQ += iq[at + 1];
    }
    const size = Math.hypot(carrierI, carrierQ) || 1;
    for (let at = 0; at < 2 * this.length; at += 2) {
      const rest = (iq[at + 1] * carrierI - iq[at] * carrierQ) / size;
      iq[at] = this.modulation === "beneath" ? Math.abs(rest) : rest;
      iq[at + 1] = 0;
    }
  }

  private demodulate(z: Float32Array): void {
    const { audio, power, quadrature, score, steady, floor, modulation } = this;
    const size = Math.sqrt(z[0] * z[0] + z[1] * z[1]);
    const coherent = modulation !== "audio" && modulation !== "quadrature" && size > 0;
    if (coherent && COLLAPSE_RATIO * size * size < this.levels.carrierPower) steady.fill(0);
    const phaseless = modulation === "any phase";
    this.sidebands = 0;
    const cos = coherent ? z[0] / size : 1;
    const sin = coherent ? z[1] / size : 0;
    for (let k = this.hootBin - 1; k <= this.highBin + 1; k++) {
      const mirror = 2 * (FFT_SIZE - k);
      const upperI = z[2 * k] * cos + z[2 * k + 1] * sin;
      const upperQ = z[2 * k + 1] * cos - z[2 * k] * sin;
      const lowerI = z[mirror] * cos + z[mirror + 1] * sin;
      const lowerQ = z[mirror] * sin - z[mirror + 1] * cos;
      const upper = upperI * upperI + upperQ * upperQ;
      const lower = lowerI * lowerI + lowerQ * lowerQ;
      const inPhase = ((upperI + lowerI) ** 2 + (upperQ + lowerQ) ** 2) / 4;
      audio[2 * k] = phaseless ? upperI : upperI + lowerI;
      audio[2 * k + 1] = phaseless ? upperQ : upperQ + lowerQ;
      power[k] = phaseless ? (upper + lower) / 4 + Math.sqrt(upper * lower) / 2 : inPhase;
      if (this.hasTwin) power[k] = Math.min(inPhase, 2 * upper, 2 * lower);
      quadrature[k] = (upper + lower) / 2 - inPhase;
      const isWhistle = power[k] <= 2 * steady[k] && steady[k] >= WHISTLE * floor;
      if (k >= this.lowBin - 1 && !isWhistle) this.sidebands += inPhase - quadrature[k];
      // A tone that stays put is a whistle, and one on a single side of the carrier is another station.
      // The floor keeps noise from seeming to be either, which would cost a weak homer.
      score[k] = Math.min(power[k] - 2 * Math.max(0, steady[k] - floor), 6 * (Math.min(upper, lower) + floor));
      steady[k] += (power[k] < steady[k] ? 0.3 : WHISTLE_LEARNING) * (power[k] - steady[k]);
    }
  }

  /** The beat between two carriers splits the tone into a pair of lines, which this makes one again. */
  private mergeSplitLines(): void {
    const reach = SPLIT_HZ / this.binHz;
    for (const values of [this.power, this.score]) {
      const split = values.slice();
      for (let k = this.lowBin - 1; k <= this.highBin + 1; k++) {
        values[k] = 0;
        for (let by = -Math.floor(reach); by <= reach; by++)
          values[k] += ((1 - Math.abs(by) / reach) * split[k + by]) / reach;
      }
    }
  }

  private strongest(from: number, to: number): number {
    let best = from;
    for (let k = from + 1; k <= to; k++) if (this.score[k] > this.score[best]) best = k;
    return best;
  }

  /** A loudspeaker or a narrow pulse can leave a harmonic stronger than the tone itself. */
  private fundamental(): number {
    const { score, lowBin } = this;
    const peak = this.strongest(lowBin, this.highBin);
    for (let harmonic = 3; harmonic >= 2; harmonic--) {
      const near = Math.round(peak / harmonic);
      if (near <= lowBin) continue;
      const bin = this.strongest(near - 1, near + 1);
      if (score[bin] > score[peak] / 30 && score[bin] > 10 * this.meanBesides(bin * this.binHz)) return bin;
    }
    return peak;
  }

  /** The bin of a tone below the band of which this one is an overtone or, failing any, this one. */
  private hootUnder(bin: number): number {
    const { power, score, binHz } = this;
    const low = this.strongest(this.hootBin, this.lowBin - 1);
    if (score[low] < Math.max(HOOT.share * score[bin], WHISTLE * this.floor)) return bin;
    const [lowHz, hz] = [peakBin(power, low) * binHz, peakBin(power, bin) * binHz];
    return Math.abs(hz / Math.round(hz / lowHz) - lowHz) < HOOT.withinHz ? low : bin;
  }

  /** The mean power of the bins clear of a tone, its harmonics and any whistle. */
  private meanBesides(toneHz: number): number {
    const { power, steady, floor } = this;
    const lobeHz = LOBE_HZ + (this.modulation === "quadrature" ? SPLIT_HZ / 2 : 0);
    let sum = floor;
    let count = 1;
    for (let k = this.lowBin; k <= this.highBin; k++) {
      const hz = k * this.binHz;
      if (Math.abs(hz - Math.max(1, Math.round(hz / toneHz)) * toneHz) < lobeHz) continue;
      if (steady[k] > WHISTLE * floor && power[k] < 4 * steady[k]) continue;
      sum += power[k];
      count++;
    }
    return sum / count;
  }

  /** The mean that the median implies for noise. Neighbouring bins are alike, so that every third is enough. */
  private middleOf(values: Float64Array): number {
    const count = Math.floor((this.highBin - this.lowBin) / 3);
    return medianFloor(values, this.lowBin - 1, this.lowBin - 1 + 3 * count, count) / MEDIAN_OVER_MEAN;
  }

  /** Near its peak the logarithm of a chirp's spectrum is a parabola, whose complex curvature gives the slope. */
  private slope(bin: number, magnitudeCurvature: number): number {
    const { audio } = this;
    const phase = (k: number): number => Math.atan2(audio[2 * k + 1], audio[2 * k]);
    const turns = (phase(bin - 1) - 2 * phase(bin) + phase(bin + 1)) / (2 * Math.PI);
    const phaseCurvature = 2 * Math.PI * (turns - Math.round(turns));
    return (-2 * Math.PI * this.binHz ** 2 * phaseCurvature) / (magnitudeCurvature ** 2 + phaseCurvature ** 2) || 0;
  }

  private noteLevels(z: Float32Array): void {
    const { levels, binHz, sidebands } = this;
    levels.carrierPower = z[0] ** 2 + z[1] ** 2;
    levels.noisePerHz = (2 * Math.max(0, this.middleOf(this.quadrature))) / FRAME_NOISE_HZ;
    levels.totalPower = levels.carrierPower + (2 * sidebands * binHz) / FRAME_NOISE_HZ;
    const tilt = z[2] ** 2 + z[3] ** 2 - z[2 * FFT_SIZE - 2] ** 2 - z[2 * FFT_SIZE - 1] ** 2;
    const sum = z[2] ** 2 + z[3] ** 2 + z[2 * FFT_SIZE - 2] ** 2 + z[2 * FFT_SIZE - 1] ** 2;
    levels.carrierErrorHz = tilt / sum / (8 * Math.PI ** 2 * HANN_VARIANCE * FRAME_S ** 2 * binHz) || 0;
  }
}
