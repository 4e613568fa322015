import type { Category } from "../message/message.ts";
import type { BeaconTrack } from "./beacon-track.ts";
import { type BeaconEvent, type Fix, fixOf } from "./events.ts";
import { type Moment, momentOf, type Now, supersedes } from "./moment.ts";

export interface BeaconPicture {
  /** The hex ID, or an AIS device's MMSI. */
  id: string;
  category: Category;
  /** `unknown`: this station is deaf on its band, cannot tell how long ago it was, or never heard it itself. */
  state: "radiating" | "silent" | "unknown";
  /** Bursts that this station heard. */
  count: number;
  latest: BeaconEvent;
  /** The latest that this station heard itself. */
  latestOwn: BeaconEvent | null;
  firstHeard: Moment;
  lastHeard: Moment;
  /** The event that `fix` comes from. */
  located: BeaconEvent | null;
  fix: (Fix & { heard: Moment }) | null;
  periodS: number | null;
  /** Negative when overdue; null when none is expected. */
  nextBurstInS: number | null;
  /** The same unit's other identities. */
  links: string[];
  /** The other stations that heard it. */
  stations: { name: string; heard: Moment; cn0DbHz: number | null }[];
}

const URGENCY: Category[] = ["distress", "cancellation", "test", "self-test", "system"];
// Two bursts in a row may fade. The third missing is silence.
const SILENT_AFTER_PERIODS = 3.2;
// A fast beacon's next phase is at most this slow, bar the last.
const LEAST_SILENCE_S = 40;
const SINGLE_BURST_SHOWN_S = 10;

/** Distress first, then the most recently heard. */
export function byUrgency(a: BeaconTrack, b: BeaconTrack): number {
  return URGENCY.indexOf(a.category) - URGENCY.indexOf(b.category) || (supersedes(a.latest, b.latest) ? -1 : 1);
}

export function beaconPicture(track: BeaconTrack, links: string[], now: Now, listening: boolean): BeaconPicture {
  const own = track.recent.at(-1);
  const ageS = own ? momentOf(own, now).ageS : null;
  const periodS = track.periodS();
  const silentAfterS =
    periodS === null ? SINGLE_BURST_SHOWN_S : Math.max(LEAST_SILENCE_S, SILENT_AFTER_PERIODS * periodS);
  const state = !listening || ageS === null ? "unknown" : ageS < silentAfterS ? "radiating" : "silent";
  const fix = track.located && fixOf(track.located);
  return {
    id: track.id,
    category: track.category,
    state,
    count: track.count,
    latest: track.latest,
    latestOwn: own ?? null,
    firstHeard: momentOf(track.first, now),
    lastHeard: momentOf(track.latest, now),
    located: track.located,
    fix: fix && track.located && { ...fix, heard: momentOf(track.located, now) },
    periodS,
    nextBurstInS: state === "radiating" && periodS !== null && ageS !== null ? periodS - ageS : null,
    links,
    stations: [...track.byStation].map(([name, event]) => ({
      name,
      heard: momentOf(event, now),
      cn0DbHz: event.cn0DbHz,
    })),
  };
}
