import type { Acknowledgements, Pending } from "../../tracking/alarms.ts";
import { type Moment, momentOf, type Now } from "../../tracking/moment.ts";
import type { AlarmArea } from "./regions.ts";
import { arrivalMs, type Sighting } from "./sighting.ts";
import type { Sightings } from "./sightings.ts";

export interface SightingPicture
  extends Pick<Sighting, "id" | "category" | "origin" | "latest" | "fix" | "passes" | "doppler" | "reason"> {
  /** It may be inside the alarm area. */
  inArea: boolean;
  /** When its latest message came down, and when the satellite had heard that, if known. */
  received: Moment;
  heard: Moment | null;
}

// The first message that is kept gives way to a newer one for some hours.
const FIRST_MOVES_MS = 12 * 3_600_000;

export function isInArea({ places, category }: Sighting, area: AlarmArea | null): boolean {
  return area !== null && category !== "system" && places.some(area);
}

export function sightingPicture(
  sightings: Sightings,
  sighting: Sighting,
  area: AlarmArea | null,
  now: Now,
): SightingPicture {
  const { id, category, origin, latest, fix, passes, doppler, reason } = sighting;
  const storedS = sightings.storedS(latest);
  const heard = storedS === null ? null : momentOf(latest, now, -storedS);
  return {
    id,
    category,
    origin,
    latest,
    fix,
    passes,
    doppler,
    reason,
    inArea: isInArea(sighting, area),
    received: momentOf(latest, now),
    heard,
  };
}

/** Those in the alarm area first. */
export function sightingPictures(
  sightings: Sightings,
  area: AlarmArea | null,
  now: Now,
  most: number,
): SightingPicture[] {
  const { inside = [], outside = [] } = Object.groupBy(sightings.all(), (each) =>
    isInArea(each, area) ? "inside" : "outside",
  );
  return [...inside, ...outside].slice(0, most).map((each) => sightingPicture(sightings, each, area, now));
}

/** One for each activation and its cancellation, however often the satellite replays them. */
export function sightingAlarms(
  sightings: Sightings,
  area: AlarmArea | null,
  acknowledged: Acknowledgements,
): Pending[] {
  return sightings.all().flatMap((sighting) => {
    const { id, category: cause, origin, first, changed } = sighting;
    const entry = `${id} ${origin} by satellite`;
    const [[silencedCause, atS] = []] = acknowledged[entry] ?? [];
    const isNewActivation = atS && arrivalMs(first) - 1000 * atS > FIRST_MOVES_MS;
    if ((silencedCause === cause && !isNewActivation) || !isInArea(sighting, area)) return [];
    const level = cause === "distress" || cause === "cancellation" ? "alarm" : "notice";
    return {
      alarm: {
        key: `${id}:${cause}:satellite-${origin}`,
        level,
        cause,
        origin,
        beaconId: id,
        channelHz: null,
        bySatellite: true,
      },
      silenced: { [entry]: [[cause, arrivalMs(changed) / 1000 || 0]] },
    };
  });
}
