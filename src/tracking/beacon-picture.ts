import { median } from "../common/numbers.ts";
import type { Fix } from "../common/position.ts";
import type { Category, HeardOn } from "../signals/event-type.ts";
import type { CheckVerdict } from "../signals/sarsat/check/verdict.ts";
import { LONGEST_INTERVAL_S } from "../signals/sarsat/facts.ts";
import type { Beacon } from "./beacon.ts";
import type { BeaconEvent } from "./events.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import type { Observation, Origin } from "./observation.ts";

/** A beacon's foremost activation. */
export interface BeaconPicture {
  /** The hex ID, or an AIS device's MMSI. */
  id: string;
  category: Category;
  origin: Origin;
  /** `unknown`: this station is deaf on its channel, has not listened for long enough, or never heard it itself. */
  state: "radiating" | "silent" | "unknown";
  channel: HeardOn;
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
  /** A cancellation that not every station heard after its last distress burst, so that the distress stands. */
  doubtfulCancellation: { station: string | null; heard: Moment } | null;
  periodS: number | null;
  /** Negative when overdue; null when none is expected. */
  nextBurstInS: number | null;
  /** The same unit's other identities. */
  links: string[];
  /** The other stations that heard it. */
  stations: { name: string; heard: Moment; cn0DbHz: number | null }[];
  /** Of its measured limits. The running case adds it to a self-test and, while one is expected, to any beacon. */
  verdict?: CheckVerdict;
}

// Two bursts in a row may fade. The third missing is silence.
const SILENT_AFTER_PERIODS = 3.2;
// A fast beacon's next phase is at most this slow, bar the last.
const LEAST_SILENCE_S = 40;
const SINGLE_BURST_SHOWN_S = 10;

/** Seconds between bursts, as learned or as the standard has it; null where no more are due. */
function periodOf({ periodS, longestPeriodS }: Observation, recent: Observation[]): number | null {
  if (periodS === null || longestPeriodS === undefined) return periodS;
  const intervalsS = recent
    .slice(1)
    .map(({ order }, index) => order.atS - recent[index].order.atS)
    .filter((intervalS) => intervalS > 0 && intervalS < LONGEST_INTERVAL_S);
  // The last few follow a beacon that slows down, and their median rides out a missed burst.
  if (intervalsS.length >= 3) return median(intervalsS.slice(-3));
  const shortestS = Math.min(...intervalsS);
  return shortestS < longestPeriodS ? shortestS : periodS;
}

/** `ageS` is that of this station's last burst, and null if that was in an earlier boot. */
function stateOf(periodS: number | null, ageS: number | null, heardForS: number | null): BeaconPicture["state"] {
  const silentAfterS =
    periodS === null ? SINGLE_BURST_SHOWN_S : Math.max(LEAST_SILENCE_S, SILENT_AFTER_PERIODS * periodS);
  if (heardForS === null) return "unknown";
  if (ageS !== null && ageS < silentAfterS) return "radiating";
  return heardForS >= silentAfterS ? "silent" : "unknown";
}

/** `heardForS` says for how long a channel has been heard, and gives null while it is not. */
export function beaconPicture(
  { id, shown, count, recent, others, doubtfulCancellation: doubtful }: Beacon,
  links: string[],
  now: Now,
  heardForS: (channel: HeardOn) => number | null,
): BeaconPicture {
  const { category, origin, first, latest, located } = shown;
  const own = recent.at(-1);
  const { channel } = own ?? latest;
  const ageS = own?.order.boot === now.boot ? momentOf(own.event, now).ageS : null;
  const periodS = periodOf(latest, recent);
  // A recording is searched whole, whatever frequency it claims.
  const listenedTo = origin === "replay" ? { ...channel, frequencyHz: null } : channel;
  const state = own ? stateOf(periodS, ageS, heardForS(channel) ?? heardForS(listenedTo)) : "unknown";
  return {
    id,
    category,
    origin,
    state,
    channel,
    count,
    latest: latest.event,
    latestOwn: own?.event ?? null,
    firstHeard: momentOf(first.event, now),
    lastHeard: momentOf(latest.event, now),
    located: located?.event ?? null,
    fix: located && { ...located.fix, heard: momentOf(located.event, now) },
    doubtfulCancellation: doubtful && { station: doubtful.station, heard: momentOf(doubtful.event, now) },
    periodS,
    nextBurstInS: state === "radiating" && periodS !== null && ageS !== null ? periodS - ageS : null,
    links,
    stations: others.map(({ station, event }) => ({
      name: station ?? "",
      heard: momentOf(event, now),
      cn0DbHz: event.cn0DbHz,
    })),
  };
}
