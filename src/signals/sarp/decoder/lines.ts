// Finds the carriers in a window of samples, and which of them have data beside them.

import { clamp } from "../../../common/numbers.ts";
import { nextPowerOfTwo } from "../../../dsp/fft.ts";
import { SimdFft } from "../../../dsp/simd-fft.ts";
import { medianFloor, peakBin } from "../../../dsp/spectrum.ts";
import type { Slice } from "../../decoding.ts";

export interface Carrier {
  offsetHz: number;
  /** Other lines that are strong enough to spoil its data. */
  intrudersHz: number[];
}

// The carrier crosses a few such bins in a window.
const BIN_HZ = 60;
const MOST_BINS = 65_536;
const MOST_FRAMES = 8;
const LINE_OVER_FLOOR = 12;
const MOST_LINES = 24;
const MOST_CARRIERS = 4;
const MOST_INTRUDERS = 4;
const APART_HZ = 250;
// A carrier that moves fast shows as several lines within this.
const SMEAR_HZ = 550;
// Where biphase-L has most of its power. The data can be read only once it is several times what is asked here.
const SIDEBAND = { fromHz: 900, toHz: 2900, overFloor: 1.25 };
// The bit filter passes less of a line the further it is beyond this.
const DATA_WIDTH_HZ = 2000;
const HARMFUL_SHARE = 0.003;

export class LineFinder {
  private readonly size: number;
  private readonly binHz: number;
  /** With 0 Hz in the middle. */
  private readonly powers: Float32Array;

  constructor(private readonly slice: Slice) {
    const size = Math.min(MOST_BINS, nextPowerOfTwo(slice.rateHz / BIN_HZ));
    this.size = size;
    this.binHz = slice.rateHz / size;
    this.powers = new Float32Array(size);
  }

  /** Strongest first. */
  carriersIn(iq: Float32Array): Carrier[] {
    const { powers, binHz, size } = this;
    if (!this.measure(iq)) return [];
    const [from, to] = [this.binAt(this.slice.lowHz), this.binAt(this.slice.highHz)];
    const floor = medianFloor(powers, from, to, 255);
    const peaks: number[] = [];
    for (let bin = from; bin <= to; bin++) {
      const power = powers[bin];
      if (power > LINE_OVER_FLOOR * floor && power >= powers[bin - 1] && power > powers[bin + 1]) peaks.push(bin);
    }
    const lines: { offsetHz: number; power: number }[] = [];
    for (const bin of peaks.sort((a, b) => powers[b] - powers[a])) {
      const offsetHz = (peakBin(powers, bin) - size / 2) * binHz;
      if (lines.every((line) => Math.abs(line.offsetHz - offsetHz) > APART_HZ))
        lines.push({ offsetHz, power: powers[bin] });
      if (lines.length === MOST_LINES) break;
    }
    const hasData = (offsetHz: number, side: number): boolean => {
      const ends = [SIDEBAND.fromHz, SIDEBAND.toHz].map((hz) => this.binAt(offsetHz + side * hz));
      const band = powers.subarray(Math.min(...ends), Math.max(...ends) + 1);
      return band.reduce((sum, power) => sum + power, 0) > SIDEBAND.overFloor * floor * band.length;
    };
    return lines
      .filter(({ offsetHz }) => hasData(offsetHz, 1) && hasData(offsetHz, -1))
      .slice(0, MOST_CARRIERS)
      .map((carrier) => {
        const intruders = lines.filter(({ offsetHz, power }) => {
          const passed = Math.min(1, (DATA_WIDTH_HZ / (offsetHz - carrier.offsetHz)) ** 2);
          // The data's own lines come in pairs about the carrier.
          const mirror = this.binAt(2 * carrier.offsetHz - offsetHz);
          const isAlone = power > 4 * Math.max(...powers.subarray(mirror - 1, mirror + 2));
          const mayBeCarrier = Math.abs(offsetHz - carrier.offsetHz) < SMEAR_HZ && power < 4 * carrier.power;
          return isAlone && !mayBeCarrier && power * passed > HARMFUL_SHARE * carrier.power;
        });
        return {
          offsetHz: carrier.offsetHz,
          intrudersHz: intruders.slice(0, MOST_INTRUDERS).map((line) => line.offsetHz),
        };
      });
  }

  private binAt(offsetHz: number): number {
    return clamp(Math.round(this.size / 2 + offsetHz / this.binHz), 1, this.size - 2);
  }

  /** False if the window is too short. */
  private measure(iq: Float32Array): boolean {
    const { size, powers } = this;
    const count = iq.length / 2;
    const frames = Math.min(MOST_FRAMES, Math.floor(count / size));
    powers.fill(0);
    for (let frame = 0; frame < frames; frame++)
      SimdFft.of(size).addPowers(iq, 2 * Math.floor(((frame + 0.5) * count) / frames - size / 2), powers);
    return frames > 0;
  }
}
