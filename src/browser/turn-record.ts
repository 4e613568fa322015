// What the compass and the meter said during one sweep, on this phone's clock.
import { round } from "../common/numbers.ts";
import type { Turn } from "../tracking/locate/turn.ts";

/** A meter's reading, with how long it had been on its way when the case sent it. */
export interface Reading {
  t: number;
  levelDb: number;
  saturated: boolean;
  ageS: number;
}

const HEADING_EVERY_S = 0.06;
// A reading is of the tenth of a second before its `t`.
const HALF_READING_S = 0.05;

export class TurnRecord {
  private readonly headings: Turn["headings"] = [];
  private readonly readings: Reading[] = [];
  /** From the receiver's clock to this one. The reading that came quickest tells it best, so a halting link moves nothing. */
  private offsetS = Infinity;
  private readonly swung = { deg: 0, least: 0, most: 0, from: null as number | null };

  /** How much of the circle it has gone round. */
  get turnedDeg(): number {
    return this.swung.most - this.swung.least;
  }

  addHeading(atS: number, deg: number | null): void {
    const [lastS = -Infinity] = this.headings.at(-1) ?? [];
    if (atS - lastS < HEADING_EVERY_S) return;
    this.headings.push([round(atS, 3), deg === null ? null : round(deg, 1)]);
    if (deg === null) return;
    const { swung } = this;
    swung.deg += ((deg - (swung.from ?? deg) + 540) % 360) - 180;
    Object.assign(swung, { from: deg, least: Math.min(swung.least, swung.deg), most: Math.max(swung.most, swung.deg) });
  }

  addReading(atS: number, reading: Reading): void {
    this.offsetS = Math.min(this.offsetS, atS - reading.ageS - reading.t);
    this.readings.push(reading);
  }

  turn(): Turn {
    const firstS = this.headings[0]?.[0] ?? 0;
    const levels = this.readings.map(({ t, levelDb, saturated }): Turn["levels"][number] => [
      round(t + this.offsetS - HALF_READING_S, 3),
      levelDb,
      saturated,
    ]);
    return { headings: this.headings, levels: levels.filter(([atS]) => atS >= firstS) };
  }
}
