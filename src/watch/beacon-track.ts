import { median } from "../common/numbers.ts";
import type { Category } from "../message/message.ts";
import { type BeaconEvent, type Fix, fixOf } from "./events.ts";
import { supersedes } from "./moment.ts";

/** How many of a beacon's latest events are kept to learn its rhythm and confirm its messages. */
export const RECENT_EVENTS = 8;

// T.001: 47.5-52.5 s. T.018 and ELT(DT) start at 5 s. An AIS device sends a group a minute.
const ORDINARY_PERIOD_S = 50;
const FIRST_FAST_PERIOD_S = 5;
const AIS_PERIOD_S = 60;
const LONGEST_PERIOD_S = 130;

function isWithin(fine: Fix, coarse: Fix): boolean {
  const lonStepDeg = Math.abs(((fine.lon - coarse.lon + 540) % 360) - 180);
  return Math.max(Math.abs(fine.lat - coarse.lat), lonStepDeg) <= coarse.resolutionDeg / 2;
}

/** All that is known of one beacon in this search. */
export class BeaconTrack {
  category: Category;
  first: BeaconEvent;
  latest: BeaconEvent;
  /** The event whose position is shown. */
  located: BeaconEvent | null = null;
  /** Events that this station heard itself. */
  count = 0;
  /** For an AIS device: the 15-hex ID that its text gave. */
  linkedHexId: string | null = null;
  /** This station's latest events, oldest first. */
  readonly recent: BeaconEvent[] = [];
  readonly byStation = new Map<string, BeaconEvent>();

  constructor(
    readonly id: string,
    event: BeaconEvent,
  ) {
    this.first = this.latest = event;
    this.category = event.category ?? "test";
  }

  add(event: BeaconEvent): void {
    if (event.station === undefined) this.count++;
    // A self-test is no news of a distress.
    if (this.category === "distress" && event.category === "self-test") return;
    if (event.station === undefined) {
      if (this.recent.push(event) > RECENT_EVENTS) this.recent.shift();
    } else if (supersedes(event, this.byStation.get(event.station) ?? event)) this.byStation.set(event.station, event);
    if (event.type === "ais") this.linkedHexId = event.hexId ?? this.linkedHexId;
    if (!supersedes(event, this.first)) this.first = event;
    if (supersedes(event, this.latest)) {
      this.latest = event;
      // Only a cancellation ends a distress.
      if (this.category !== "distress" || event.category === "cancellation") this.category = event.category ?? "test";
    }
    this.locate(event);
  }

  /** Seconds between bursts, as learned or as the standard has it; null where no more are due. */
  periodS(): number | null {
    const { latest } = this;
    if (latest.category === "self-test") return null;
    if (latest.type === "ais") return AIS_PERIOD_S;
    const intervalsS = this.recent
      .slice(1)
      .map((event, index) =>
        event.boot === this.recent[index].boot ? event.monotonicS - this.recent[index].monotonicS : 0,
      )
      .filter((intervalS) => intervalS > 0 && intervalS < LONGEST_PERIOD_S);
    // The last few follow a beacon that slows down, and their median rides out a missed burst.
    if (intervalsS.length >= 3) return median(intervalsS.slice(-3));
    const fast = latest.generation === 2 || latest.protocol.includes("ELT(DT)");
    const usualS = fast ? FIRST_FAST_PERIOD_S : ORDINARY_PERIOD_S;
    const shortestS = Math.min(...intervalsS);
    return shortestS < (fast ? LONGEST_PERIOD_S : 1.5 * usualS) ? shortestS : usualS;
  }

  private locate(event: BeaconEvent): void {
    const fix = fixOf(event);
    if (!fix || (this.located && !supersedes(event, this.located))) return;
    const shown = this.located && fixOf(this.located);
    // A coarse position adds nothing to a finer one in the same cell, which stays, with its own age.
    if (shown && shown.resolutionDeg < fix.resolutionDeg && isWithin(shown, fix)) return;
    // Every other burst of a return-link beacon leaves out the age of its position.
    const ageUntold = event.type === "burst" && event.generation === 2 && !("fixAgeMinutes" in event.fields);
    if (ageUntold && shown?.staleness && shown.lat === fix.lat && shown.lon === fix.lon) return;
    this.located = event;
  }
}
