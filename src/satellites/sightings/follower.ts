import type { Acknowledgements, Pending } from "../../tracking/alarms.ts";
import { type Moment, momentOf, type Now } from "../../tracking/moment.ts";
import type { Follower, Given, PluggedPicture } from "../../tracking/plugin.ts";
import type { Tracker } from "../../tracking/tracker.ts";
import type { AlarmArea } from "./alarm-area.ts";
import type { SatelliteBody } from "./events.ts";
import { arrivalMs, type Sighting } from "./sighting.ts";
import { Sightings } from "./sightings.ts";

declare module "../../tracking/plugin.ts" {
  interface PluggedBodies {
    satellite: SatelliteBody;
  }
  interface PluggedPicture {
    /** The most pressing of the beacons that satellites have heard, and how many there are in all. */
    sightings: SightingPicture[];
    sightingCount: number;
  }
  interface Given {
    /** Where a beacon that is heard by satellite alarms; with none, nowhere does. */
    alarmArea?: AlarmArea;
  }
}

export interface SightingPicture extends Omit<Sighting, "first" | "changed" | "located" | "places" | "storedS"> {
  /** It may be inside the alarm area. */
  inArea: boolean;
  /** When its latest message came down, and when the satellite had heard that, if known. */
  received: Moment;
  heard: Moment | null;
}

// The first message that is kept gives way to a newer one for some hours.
const FIRST_MOVES_MS = 12 * 3_600_000;

export function isInArea({ places, category }: Sighting, { alarmArea }: Given): boolean {
  return !!alarmArea && category !== "system" && places.some(alarmArea);
}

export function sightingPicture(sighting: Sighting, given: Given, now: Now): SightingPicture {
  const { first, changed, located, places, storedS, ...shown } = sighting;
  const heard = storedS.latest === null ? null : momentOf(shown.latest, now, -storedS.latest);
  return { ...shown, inArea: isInArea(sighting, given), received: momentOf(shown.latest, now), heard };
}

export class SightingFollower extends Sightings implements Follower {
  /** Those in the alarm area first. */
  picture(now: Now, given: Given, most: number): Pick<PluggedPicture, "sightings" | "sightingCount"> {
    const all = this.all();
    const { inside = [], outside = [] } = Object.groupBy(all, (each) => (isInArea(each, given) ? "inside" : "outside"));
    const sightings = [...inside, ...outside].slice(0, most).map((each) => sightingPicture(each, given, now));
    return { sightings, sightingCount: all.length };
  }

  /** One for each activation and its cancellation, however often the satellite replays them. */
  alarms(acknowledged: Acknowledgements, given: Given): Pending[] {
    return this.all().flatMap((sighting) => {
      const { id, category: cause, origin, first, changed } = sighting;
      const entry = `${id} ${origin} by satellite`;
      const [[silencedCause, atS] = []] = acknowledged[entry] ?? [];
      const isNewActivation = atS && arrivalMs(first) - 1000 * atS > FIRST_MOVES_MS;
      if ((silencedCause === cause && !isNewActivation) || !isInArea(sighting, given)) return [];
      const level = cause === "distress" || cause === "cancellation" ? "alarm" : "notice";
      const key = `${id}:${cause}:satellite-${origin}`;
      return {
        alarm: { key, level, cause, origin, beaconId: id, channelHz: null, bySatellite: true },
        silenced: { [entry]: [[cause, arrivalMs(changed) / 1000 || 0]] },
      };
    });
  }
}

export const sightingsIn = ({ followers }: Tracker): SightingFollower =>
  followers.find((each) => each instanceof SightingFollower) as SightingFollower;
