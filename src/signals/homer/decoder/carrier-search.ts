import { Fft } from "../../../dsp/fft.ts";
import { medianFloor, peakBin } from "../../../dsp/spectrum.ts";
import type { Slice } from "../../decoding.ts";
import { findHump, NARROWEST_HUMP_HZ, RAISED } from "./hump.ts";
import { FRAME_S } from "./tone-meter.ts";

export interface Peak {
  hz: number;
  power: number;
  /** For a hump: how to listen to it. One beneath a carrier has that carrier's frequency. */
  hump?: "envelope" | "quadrature" | "beneath";
}

const AVERAGED_FRAMES = 8;
// A carrier at 25 dB-Hz settles at 5 times the floor. Noise passes this in a 30 kHz channel about once a minute.
const THRESHOLD = 3.2;
const FLOOR_SAMPLES = 48;
const HUMP_FRAMES = 3;
// How far the middle of a hump strays from the carrier of which it is the sidebands.
const STATION_HZ = 1000;
const MOST_STATIONS = 2;
// No sideband has more than a quarter of its carrier's power.
const SIDEBAND = { below: 3.5, twin: 0.6 };
// The window's noise bandwidth.
const HANN_BINS = 1.5;
// A carrier on the edge of two tiles must be found by at least one.
const EDGE_HZ = 100;

/** The largest size up to a limit that the FFT is quick at. */
function quickSize(limit: number): number {
  return Math.max(...[1, 3, 5, 9, 15].map((odd) => odd * 2 ** Math.floor(Math.log2(limit / odd))));
}

/** A hump with a stronger line in it is the sidebands of an AM station, and whatever that covers. */
function humpPeaks(hz: number, power: number, lines: readonly Peak[]): Peak[] {
  const [carrier] = lines
    .filter((line) => Math.abs(line.hz - hz) < STATION_HZ && line.power > power)
    .sort((a, b) => b.power - a.power);
  if (!carrier) return [{ hz, power, hump: "envelope" }];
  return (["quadrature", "beneath"] as const).map((hump) => ({ hz: carrier.hz, power, hump }));
}

/** Finds the narrow lines, and the highest hump, in a slice's running mean spectrum. */
export class CarrierSearch {
  /** In samples. */
  readonly length: number;
  /** The noise in one bin, as of the last search. */
  floor = 0;
  /** The last frame's powers, in the bins that are searched. */
  readonly latest: Float32Array;
  private readonly fft: Fft;
  private readonly binHz: number;
  private readonly firstBin: number;
  private readonly mean: Float32Array;
  private frames = 0;

  constructor({ rateHz, lowHz, highHz }: Slice) {
    this.length = quickSize(FRAME_S * rateHz);
    this.fft = Fft.of(this.length);
    this.binHz = rateHz / this.length;
    this.firstBin = Math.floor((lowHz - EDGE_HZ) / this.binHz) - 4;
    this.mean = new Float32Array(Math.ceil((highHz + EDGE_HZ) / this.binHz) + 5 - this.firstBin);
    this.latest = new Float32Array(this.mean.length);
  }

  get noisePerHz(): number {
    return this.floor / HANN_BINS / this.binHz;
  }

  binAt(hz: number): number {
    return Math.round(hz / this.binHz) - this.firstBin;
  }

  /** Takes in one frame, and returns what stands out now, strongest first. */
  search(iq: Float32Array, wantsHump: boolean): Peak[] {
    this.average(iq);
    const { mean } = this;
    const threshold = THRESHOLD * Math.max(1, AVERAGED_FRAMES / this.frames);
    const floor = medianFloor(mean, 0, mean.length, FLOOR_SAMPLES);
    const least = threshold * floor;
    const peaks: Peak[] = [];
    let raisedBins = 0;
    for (let i = 4; i < mean.length - 4; i++) {
      const power = mean[i];
      if (power <= RAISED * floor) continue;
      raisedBins++;
      if (power <= least || power < mean[i - 1] || power <= mean[i + 1]) continue;
      if (power < (THRESHOLD * Math.min(mean[i - 4] + mean[i - 3], mean[i + 3] + mean[i + 4])) / 2) continue;
      peaks.push({ hz: (this.firstBin + peakBin(mean, i)) * this.binHz, power });
    }
    this.floor = floor;
    // Until a few frames are averaged, noise itself has humps.
    const raised = wantsHump && this.frames >= HUMP_FRAMES && raisedBins * this.binHz > NARROWEST_HUMP_HZ;
    const hump = raised && findHump(mean, this.binHz, floor);
    if (hump) peaks.push(...humpPeaks((this.firstBin + hump.bin) * this.binHz, hump.power / HANN_BINS, peaks));
    const sorted = peaks.sort((a, b) => b.power - a.power);
    const stations = sorted.filter((peak) => !peak.hump).slice(0, MOST_STATIONS);
    return sorted.filter((peak) => peak.hump || !stations.some((station) => this.isSideband(peak, station)));
  }

  /** All that an AM station says lies on both sides of its carrier alike. */
  private isSideband({ hz, power }: Peak, station: Peak): boolean {
    const mirror = Math.floor((2 * station.hz - hz) / this.binHz) - this.firstBin;
    const twin = Math.max(this.mean[mirror], this.mean[mirror + 1]);
    return station.power > SIDEBAND.below * power && twin > SIDEBAND.twin * power && power > SIDEBAND.twin * twin;
  }

  /** Writes a frame's powers in the bins that are searched. */
  measure(iq: Float32Array, into: Float32Array): void {
    const { length } = this;
    this.fft.input.set(iq);
    const spectrum = this.fft.hannSpectrum();
    const scale = (2 / length) ** 2;
    for (let i = 0, bin = (this.firstBin + 2 * length) % length; i < into.length; i++) {
      into[i] = scale * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
      if (++bin === length) bin = 0;
    }
  }

  private average(iq: Float32Array): void {
    const { mean, latest } = this;
    this.measure(iq, latest);
    const share = 1 / Math.min(++this.frames, AVERAGED_FRAMES);
    for (let i = 0; i < mean.length; i++) mean[i] += share * (latest[i] - mean[i]);
  }
}
