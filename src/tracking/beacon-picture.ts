import { median } from "../common/numbers.ts";
import type { Fix } from "../common/position.ts";
import type { Category, HeardOn } from "../signals/event-type.ts";
import { namesBeacon } from "../signals/expected.ts";
import type { CheckVerdict } from "../signals/sarsat/check/verdict.ts";
import { LONGEST_INTERVAL_S } from "../signals/sarsat/shared/facts.ts";
import { type Beacon, isSameUnit } from "./beacon.ts";
import { isDecoded, type Listening, listeningOn, mayBeDrowned } from "./coverage.ts";
import type { BeaconEvent } from "./events.ts";
import { type Moment, momentOf } from "./moment.ts";
import type { Observation, Origin } from "./observation.ts";
import type { Present } from "./picture.ts";
import type { Tracker } from "./tracker.ts";

/** A beacon's foremost activation. */
export interface BeaconPicture {
  /** The hex ID, or an AIS device's MMSI. */
  id: string;
  /** From the search's roll call. */
  name: string | null;
  /** A rescue centre's alert names it. */
  sentFor: boolean;
  category: Category;
  origin: Origin;
  /** `unknown`: this station is deaf on its channel, has not listened for long enough, or never heard it itself. */
  state: "radiating" | "silent" | "unknown";
  channel: HeardOn;
  /** Bursts that this station heard. */
  count: number;
  latest: BeaconEvent;
  /** An earlier message, whose emergency code was sure where that of `latest` is not. */
  clearer?: BeaconEvent;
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
  /** Of its measured limits. The running case adds it to a self-test and, while anything is expected, to any beacon. */
  verdict?: CheckVerdict;
}

export const MOST_SHOWN = 50;
// Two bursts in a row may fade. The third missing is silence.
const SILENT_AFTER_PERIODS = 3.2;
// A beacon that is faster than this is in its first minutes, and its next phase is no slower than the least silence.
const FAST_PERIOD_S = 15;
const LEAST_SILENCE_S = 40;
const SINGLE_BURST_SHOWN_S = 10;

function intervalsOf(recent: Observation[]): number[] {
  return recent
    .slice(1)
    .map(({ order }, index) => order.atS - recent[index].order.atS)
    .filter((intervalS) => intervalS > 0 && intervalS < LONGEST_INTERVAL_S);
}

/** Seconds between bursts, as learned or as the standard has it; null where no more are due. */
function periodOf({ periodS, longestPeriodS }: Observation, recent: Observation[]): number | null {
  if (periodS === null || longestPeriodS === undefined) return periodS;
  const intervalsS = intervalsOf(recent);
  // The last few follow a beacon that slows down, and their median rides out a missed burst.
  if (intervalsS.length >= 3) return median(intervalsS.slice(-3));
  const shortestS = Math.min(...intervalsS);
  return shortestS < longestPeriodS ? shortestS : periodS;
}

/** A beacon that slows down must not be called silent in the first of its longer intervals. */
function silentAfterS({ longestPeriodS = 0 }: Observation, periodS: number | null, isLearned: boolean): number {
  if (periodS === null) return SINGLE_BURST_SHOWN_S;
  const isYoung = isLearned && periodS < FAST_PERIOD_S;
  return Math.max(LEAST_SILENCE_S, SILENT_AFTER_PERIODS * periodS, isYoung ? 0 : longestPeriodS);
}

/** `ageS` is that of this station's last burst, and null if that was in an earlier boot. */
function stateOf(
  { leastListenS = 0 }: Observation,
  afterS: number,
  ageS: number | null,
  listening: Listening | null,
  decoded: boolean,
): BeaconPicture["state"] {
  if (decoded && ageS !== null && ageS < afterS) return "radiating";
  if (!listening) return "unknown";
  const quietS = Math.min(ageS ?? Infinity, listening.forS);
  return quietS >= afterS && quietS * listening.share >= leastListenS ? "silent" : "unknown";
}

export function beaconPicture(tracker: Tracker, beacon: Beacon, present: Present): BeaconPicture {
  const { now, receiver, coverage, expected = [] } = present;
  const { id, shown, count, recent, others, doubtfulCancellation: doubtful } = beacon;
  const listed = expected.find((each) => namesBeacon(each, id));
  const { category, origin, first, latest, located, clearest } = shown;
  const own = recent.at(-1);
  const { channel } = own ?? latest;
  const ageS = own?.order.boot === now.boot ? momentOf(own.event, now).ageS : null;
  const periodS = periodOf(latest, recent);
  // A recording is searched whole, whatever frequency it claims.
  const listenedTo = origin === "replay" ? { ...channel, frequencyHz: null } : channel;
  const afterS = silentAfterS(latest, periodS, intervalsOf(recent).length > 0);
  const listening = listeningOn(coverage, receiver, channel) ?? listeningOn(coverage, receiver, listenedTo);
  const trusted = own && mayBeDrowned(receiver, channel, own.event.cn0DbHz) ? null : listening;
  const decoded = listening !== null || isDecoded(receiver, channel);
  const state = own ? stateOf(own, afterS, ageS, trusted, decoded) : "unknown";
  return {
    id,
    links: tracker
      .beacons()
      .filter((other) => isSameUnit(beacon, other))
      .map(({ id }) => id),
    name: listed?.name ?? null,
    sentFor: listed?.sentFor ?? false,
    category,
    origin,
    state,
    channel,
    count,
    latest: latest.event,
    clearer: clearest === latest ? undefined : clearest.event,
    latestOwn: own?.event ?? null,
    firstHeard: momentOf(first.event, now),
    lastHeard: momentOf(latest.event, now),
    located: located?.event ?? null,
    fix: located && { ...located.fix, heard: momentOf(located.event, now) },
    doubtfulCancellation: doubtful && { station: doubtful.station, heard: momentOf(doubtful.event, now) },
    periodS,
    nextBurstInS: state === "radiating" && periodS !== null && ageS !== null ? periodS - ageS : null,
    stations: others.map(({ station, event }) => ({
      name: station ?? "",
      heard: momentOf(event, now),
      cn0DbHz: event.cn0DbHz,
    })),
  };
}
