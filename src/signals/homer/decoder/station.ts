import type { Slice } from "../../decoding.ts";
import { Canceller } from "./canceller.ts";
import { CarrierSearch, type Peak } from "./carrier-search.ts";

// A carrier this near to a station's cannot be told from it in one frame.
const STATION_LINE_HZ = 50;
const STATION_HUMP_HZ = 2500;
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
  /** The frame's mirror image, and its powers. */
  private readonly image: Float32Array;
  private readonly mirrors: Float32Array;

  constructor(slice: Slice, { hz, power }: Peak) {
    this.canceller = new Canceller(slice.rateHz, hz, power);
    this.search = new CarrierSearch(slice);
    this.powers = new Float32Array(this.search.latest.length);
    this.leans = new Float32Array(this.powers.length);
    this.image = new Float32Array(2 * this.search.length);
    this.mirrors = new Float32Array(this.powers.length);
  }

  isAt(hz: number): boolean {
    return Math.abs(hz - this.canceller.hz) < STATION_LINE_HZ;
  }

  /** Whether a line or a hump is far enough away to be heard apart from its twin. */
  uncovers(hz: number, isHump: boolean): boolean {
    return Math.abs(hz - this.canceller.hz) >= (isHump ? STATION_HUMP_HZ : STATION_LINE_HZ);
  }

  /** Above 0 for a line that is really there, and as far below for its twin. Loud speech brings both toward 0. */
  lean(hz: number): number {
    const bin = this.search.binAt(hz);
    return this.leans[bin] / this.powers[bin] || 0;
  }

  /** The lines and the hump in what the canceller left of a frame. `wholePowers` are those of the frame as it came. */
  uncover(whole: Float32Array, rest: Float32Array, wholePowers: Float32Array): Peak[] {
    const { powers, leans, search, image, mirrors } = this;
    const peaks = search.search(rest, true);
    for (let at = 0; at < image.length; at++) image[at] = whole[at] - rest[at];
    search.measure(image, mirrors);
    const { latest, floor } = search;
    for (let bin = 0; bin < powers.length; bin++) {
      const power = latest[bin];
      powers[bin] += (power - powers[bin]) / LEAN_FRAMES;
      const lean =
        power > LINE_OVER_FLOOR * floor ? power * Math.log((wholePowers[bin] + floor) / (mirrors[bin] + floor)) : 0;
      leans[bin] += (lean - leans[bin]) / LEAN_FRAMES;
    }
    return peaks.filter(
      ({ hz, hump }) =>
        (hump ?? "envelope") === "envelope" && this.uncovers(hz, Boolean(hump)) && this.lean(hz) > -PLAIN_LEAN,
    );
  }
}
