import type { Slice } from "../../decoding.ts";
import { Canceller } from "./canceller.ts";
import { CarrierSearch, type Peak } from "./carrier-search.ts";

// A carrier this near to a station's cannot be told from it in one frame.
const STATION_LINE_HZ = 50;
// Speech hides which side a line is on for a second at a time, so that is judged from this many frames.
const LEAN_FRAMES = 32;
/** A line that leans the wrong way by this much is plainly a twin. */
export const PLAIN_LEAN = 0.5;
const LINE_OVER_FLOOR = 3;

/** An AM station that covers part of a slice, and the search for what lies beneath it. */
export class Station {
  readonly canceller: Canceller;
  seenS = -Infinity;
  private readonly search: CarrierSearch;
  /** For each bin: its power once the station is out, and the same weighted by how much more it held than its mirror. */
  private readonly powers: Float32Array;
  private readonly leans: Float32Array;

  constructor(slice: Slice, { hz, power }: Peak) {
    this.canceller = new Canceller(slice.rateHz, hz, power);
    this.search = new CarrierSearch(slice);
    this.powers = new Float32Array(this.search.spectrum.length / 2);
    this.leans = new Float32Array(this.powers.length);
  }

  isAt(hz: number): boolean {
    return Math.abs(hz - this.canceller.hz) < STATION_LINE_HZ;
  }

  /** Above 0 for a line that is really there, and as far below for its twin. Loud speech brings both toward 0. */
  lean(hz: number): number {
    const bin = this.search.binAt(hz);
    return this.leans[bin] / this.powers[bin] || 0;
  }

  /** The lines in a frame that the canceller made. `whole` is the spectrum of the same frame as it came. */
  uncover(frame: Float32Array, whole: Float32Array): Peak[] {
    const { powers, leans, search } = this;
    const peaks = search.search(frame, false);
    const { spectrum: rest, floor } = search;
    for (let bin = 0, at = 0; bin < powers.length; bin++, at += 2) {
      const power = rest[at] ** 2 + rest[at + 1] ** 2;
      const own = whole[at] ** 2 + whole[at + 1] ** 2;
      const mirror = (whole[at] - rest[at]) ** 2 + (whole[at + 1] - rest[at + 1]) ** 2;
      powers[bin] += (power - powers[bin]) / LEAN_FRAMES;
      const lean = power > LINE_OVER_FLOOR * floor ? power * Math.log((own + floor) / (mirror + floor)) : 0;
      leans[bin] += (lean - leans[bin]) / LEAN_FRAMES;
    }
    return peaks.filter(({ hz }) => !this.isAt(hz) && this.lean(hz) > -PLAIN_LEAN);
  }
}
