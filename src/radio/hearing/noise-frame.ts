// What one frame's spectrum shows of noise, as against signals and their splatter.
import { toDb } from "../../common/numbers.ts";
import { HANN_POWER } from "../../dsp/simd-fft.ts";
import { medianFloor } from "../../dsp/spectrum.ts";
import type { Tuner } from "../radio.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";

export interface FloorFrame {
  /** Of the noise in 1 Hz, with the converter's full scale as 0 dB. */
  densityDb: number;
  /** What was measured may be a signal's splatter. */
  swamped: boolean;
}

const DC_BINS = 3;
// A homer's square modulation is the worst splatter. In a bin it is less than its carrier by the square of the distance
// over the first of these, and never by less than the second, which leaves the peaks of mere noise innocent.
const SPLATTER = { fromHz: 600, mostShare: 1 / 40 };
// The floor is that of bins about this far from a line. Splatter that reaches them is far stronger beside the line.
const FLOOR_DISTANCE_HZ = 130_000;
const BESIDE = { distanceHz: 30_000, widthHz: 20_000, overFloor: 3 };

const splatterShare = (distanceHz: number): number => Math.min(SPLATTER.mostShare, (SPLATTER.fromHz / distanceHz) ** 2);

/** With the band's floor as 1. Lines do not move it. */
export function densityAround(spectrum: FrameSpectrum, offsetHz: number, widthHz: number): number {
  const [from, to] = spectrum.binsOf(offsetHz - widthHz / 2, offsetHz + widthHz / 2);
  return from < to ? medianFloor(spectrum.power, from, to) / Math.LN2 : 0;
}

/** The most density that any one line could be causing there. */
export function splatterAt({ power, size, binHz }: FrameSpectrum, offsetHz: number): number {
  let most = 0;
  for (let bin = 0; bin < size; bin++)
    if (power[bin] * SPLATTER.mostShare > Math.max(1, most))
      most = Math.max(most, power[bin] * splatterShare((bin - size / 2) * binHz - offsetHz));
  return most;
}

export function floorFrame(spectrum: FrameSpectrum, format: Tuner["format"]): FloorFrame {
  const { power, size, binHz, unit } = spectrum;
  const peak = spectrum.peak([
    [0, size / 2 - DC_BINS],
    [size / 2 + DC_BINS + 1, size],
  ]);
  const splattersOn = (side: number): boolean =>
    densityAround(spectrum, (peak - size / 2) * binHz + side * BESIDE.distanceHz, BESIDE.widthHz) > BESIDE.overFloor;
  const rail = format === "cu8" ? 127.5 : 32767.5;
  return {
    densityDb: toDb(unit / (HANN_POWER * size ** 2 * binHz * rail ** 2)),
    swamped: power[peak] * splatterShare(FLOOR_DISTANCE_HZ) > 1 && [-1, 1].some(splattersOn),
  };
}
