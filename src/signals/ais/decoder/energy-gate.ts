import type { SampleRing } from "../../../dsp/sample-ring.ts";
import { HANN_POWER, SimdFft } from "../../../dsp/simd-fft.ts";
import { medianFloor, peakOffset } from "../../../dsp/spectrum.ts";
import { HOP, RATE_HZ } from "./arrival.ts";

const BINS_PER_BAND = 8;
const BANDS = HOP / BINS_PER_BAND;
const BAND_HZ = RATE_HZ / BANDS;
/** The spectrum of a weak transmission, band by band. */
const HUMP = [0.06, 0.14, 0.19, 0.22, 0.19, 0.14, 0.06];
const HUMP_REACH = 3;
/** In natural logarithms of power. Noise alone passes it now and then; 0.8 still costs no message at 44 dB-Hz. */
const LEAST_RISE = 0.75;
/** Under a Hann window, white noise of unit power leaves this in a band, typically (the median is 8 % under the mean). */
const BAND_GAIN = 0.92 * HANN_POWER * HOP * BINS_PER_BAND;

const hertzOf = (band: number): number => (band + 0.5 - 0.5 / BINS_PER_BAND) * BAND_HZ - RATE_HZ / 2;

/** Finds where in a channel a transmission might be, so that an empty channel costs one small FFT a hop. */
export class EnergyGate {
  private readonly fft = SimdFft.of(HOP);
  /** Logarithms, so that a narrow carrier weighs little. */
  private readonly levels = new Float32Array(BANDS);
  private readonly beside = new Float32Array(BANDS);
  private readonly searched: number[];
  private readonly flat: number[];

  constructor(
    private readonly ring: SampleRing,
    spanHz: number,
    flatWidthHz: number,
  ) {
    const within = (widthHz: number): number[] =>
      [...this.levels.keys()].filter((band) => Math.abs(hertzOf(band)) <= widthHz / 2);
    this.searched = within(spanHz + 2 * BAND_HZ);
    this.flat = within(flatWidthHz - BAND_HZ);
  }

  /** The centre of what stands above the noise in the hop from `startS`, or null. */
  occupiedHz(startS: number): number | null {
    this.measure(startS);
    let best = this.searched[0];
    let top = -Infinity;
    for (const band of this.searched) {
      const height = this.heightAt(band);
      if (height <= top) continue;
      best = band;
      top = height;
    }
    if (top - this.floorBeside(best) < LEAST_RISE) return null;
    return hertzOf(best + peakOffset(this.heightAt(best - 1), top, this.heightAt(best + 1)));
  }

  /** The power of the noise in one hertz, beside a transmission at `centerHz` in the hop from `startS`. */
  noiseDensity(startS: number, centerHz: number): number {
    this.measure(startS);
    return Math.exp(this.floorBeside((centerHz - hertzOf(0)) / BAND_HZ)) / BAND_GAIN / RATE_HZ;
  }

  private measure(startS: number): void {
    this.ring.read(startS, this.fft.input);
    const powers = this.fft.hannPowers();
    for (let band = 0; band < BANDS; band++) {
      let sum = 1e-36;
      for (let bin = band * BINS_PER_BAND; bin < (band + 1) * BINS_PER_BAND; bin++) sum += powers[bin];
      this.levels[band] = Math.log(sum);
    }
  }

  private heightAt(band: number): number {
    let sum = 0;
    for (let index = 0; index < HUMP.length; index++) sum += HUMP[index] * this.levels[band + index - HUMP_REACH];
    return sum;
  }

  /** In a stream too narrow to show its noise this is NaN, and the gate stays open. */
  private floorBeside(center: number): number {
    let count = 0;
    for (const band of this.flat)
      if (Math.abs(band - center) > HUMP_REACH + 1) this.beside[count++] = this.levels[band];
    return count > 0 ? medianFloor(this.beside, 0, count) : Number.NaN;
  }
}
