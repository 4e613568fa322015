// Finding FM broadcasts in a short look. Their power is constant whatever the programme, which makes them a yardstick.
import { toDb } from "../../common/numbers.ts";
import type { FrameSpectrum } from "../tuner/frame-spectrum.ts";

export interface Broadcast {
  frequencyHz: number;
  /** Where the tuner stood. */
  centerHz: number;
  /** With the gain taken out. */
  levelDb: number;
}

// Stations lie on a raster of 100 kHz from 87.5 to 108 MHz, and one look takes in seven places.
const OFFSETS_HZ = [-3, -2, -1, 0, 1, 2, 3].map((place) => place * 100_000);
export const SURVEY_HZ = Array.from({ length: 30 }, (_, index) => 87_800_000 + index * 700_000);

const CELL_HZ = 5000;
const CELLS = 160;
const STATION_CELLS = 30;
// So that a fall of 10 dB can still be measured.
const LEAST_OVER_NOISE = 30;
// The case's own clocks make narrow lines, which would be there with no antenna.
const WIDE = { cells: 8, overNoise: 10 };
const DC_BINS = 3;

/** The frames of one look, added up. */
export class BroadcastLook {
  frames = 0;
  /** Levels are then too low, by an unknown amount. */
  clipped = false;
  private readonly cells = new Float64Array(CELLS);
  private gainDb = 0;

  constructor(readonly centerHz: number) {}

  see(spectrum: FrameSpectrum, gainDb: number, clipped: boolean): void {
    const { power, size, unit } = spectrum;
    for (let cell = 0; cell < CELLS; cell++) {
      const [from, to] = spectrum.binsOf((cell - CELLS / 2) * CELL_HZ, (cell + 1 - CELLS / 2) * CELL_HZ);
      for (let bin = from; bin < to; bin++)
        if (Math.abs(bin - size / 2) > DC_BINS) this.cells[cell] += unit * power[bin];
    }
    this.frames++;
    this.clipped ||= clipped;
    this.gainDb = gainDb;
  }

  /** What stands above the noise at a station's place, if it is as wide as a broadcast and strong enough. */
  at(frequencyHz: number, leastOverNoise = 1): Broadcast | null {
    const { centerHz } = this;
    const noise = this.cells.toSorted()[CELLS / 10];
    const first = (CELLS - STATION_CELLS) / 2 + (frequencyHz - centerHz) / CELL_HZ;
    const cells = this.cells.subarray(first, first + STATION_CELLS);
    const power = cells.reduce((sum, cell) => sum + cell - noise, 0);
    const overNoise = Math.min(WIDE.overNoise, 1 + leastOverNoise);
    const isWide = cells.filter((cell) => cell > overNoise * noise).length >= WIDE.cells;
    if (!isWide || power < leastOverNoise * STATION_CELLS * noise) return null;
    return { frequencyHz, centerHz, levelDb: Math.round(toDb(power / this.frames) - this.gainDb) };
  }

  strongest(): Broadcast | undefined {
    const found = OFFSETS_HZ.flatMap((offsetHz) => this.at(this.centerHz + offsetHz, LEAST_OVER_NOISE) ?? []);
    return found.sort((a, b) => b.levelDb - a.levelDb)[0];
  }
}
