import type { Position } from "../common/position.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import { type Acknowledgements, type Alarm, pendingAlarms } from "./alarms.ts";
import { type Beacon, isSameUnit } from "./beacon.ts";
import { type BeaconPicture, beaconPicture } from "./beacon-picture.ts";
import { type Coverage, heardForS } from "./coverage.ts";
import { type HomerPicture, type HomerState, homerPicture, overallHomerState } from "./homer-picture.ts";
import { type HuntPicture, huntPicture } from "./hunt/hunt-picture.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import { compareText, newestOf, type Ordered } from "./order.ts";
import type { AlarmArea } from "./satellite/regions.ts";
import { type SightingPicture, sightingPictures } from "./satellite/sighting-picture.ts";
import type { Tracker } from "./tracker.ts";
import { type Levels, trendOf } from "./trend.ts";

/** Another case on the same broker. */
export interface StationPicture {
  name: string;
  position: Position | null;
  lastHeard: Moment;
  homer: { state: "on" | "off"; cn0DbHz: number | null; heard: Moment } | null;
}

/** What is being heard now. */
export interface Picture {
  homerState: HomerState;
  /** Each channel on which a homer was heard in this search. */
  homers: HomerPicture[];
  /** For 406 MHz as a whole. */
  beaconState: "radiating" | "silent" | "not heard" | "unknown";
  /** The most urgent, distress first; `beaconCount` says how many there are in all. */
  beacons: BeaconPicture[];
  beaconCount: number;
  /** The last burst that was plainly there and could not be read. */
  unreadable: Moment | null;
  /** For how long 406 and 121.5 MHz have been heard since they were last deaf; null while they are. */
  heardForS: { beacon: number | null; homer: number | null };
  stations: StationPicture[];
  alarms: Alarm[];
  /** Each target that has bearings, the latest first. */
  hunts: HuntPicture[];
  /** The most pressing of the beacons that satellites have heard, and how many there are in all. */
  sightings: SightingPicture[];
  sightingCount: number;
}

const MOST_SHOWN = 50;

/** What a picture needs besides events. */
export interface Present {
  now: Now;
  /** Null while it does not answer. */
  receiver: ReceiverStatus | null;
  coverage: Coverage;
  levels?: Levels;
  alarmArea?: AlarmArea | null;
}

export function pictureOfBeacon(tracker: Tracker, beacon: Beacon, { now, receiver, coverage }: Present): BeaconPicture {
  const links = tracker.beacons().flatMap((other) => (isSameUnit(beacon, other) ? [other.id] : []));
  return beaconPicture(beacon, links, now, (channel) => heardForS(coverage, receiver, channel));
}

function overallBeaconState(beacons: BeaconPicture[]): Picture["beaconState"] {
  const own = beacons.filter(({ channel, latestOwn }) => channel.kind === "beacon" && latestOwn);
  if (own.some(({ state }) => state === "radiating")) return "radiating";
  // A training beacon's own band may be deaf while 406 MHz is not.
  if (own.some(({ state, origin }) => state === "unknown" && origin !== "training")) return "unknown";
  return own.some(({ state }) => state === "silent") ? "silent" : "not heard";
}

function stationPictures({ stations, stationHomers }: Tracker, now: Now): StationPicture[] {
  return [...Map.groupBy(stations.values(), ({ event }) => event.station ?? "")]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, latest]) => {
      const { event } = newestOf(latest) as Ordered;
      const homer = newestOf([...stationHomers.values()].filter((each) => each.event.station === name))?.event;
      return {
        name,
        position: event.stationPosition ?? null,
        lastHeard: momentOf(event, now),
        homer: homer ? { state: homer.state, cn0DbHz: homer.cn0DbHz, heard: momentOf(homer, now) } : null,
      };
    });
}

export function pictureOf(tracker: Tracker, acknowledged: Acknowledgements, present: Present): Picture {
  const { now, receiver, coverage, levels = [], alarmArea = null } = present;
  const heard = {
    beacon: heardForS(coverage, receiver, { kind: "beacon" }),
    homer: heardForS(coverage, receiver, { kind: "homer" }),
  };
  const homers = [...tracker.homers]
    .sort(([a], [b]) => (a ?? 0) - (b ?? 0))
    .map(([frequencyHz, { event }]) => {
      const listening = heardForS(coverage, receiver, { kind: "homer", frequencyHz }) !== null;
      const homer = homerPicture(event, tracker.homerStarts.get(frequencyHz)?.event, receiver, listening, now);
      return { ...homer, trend: homer.state === "present" ? trendOf(levels, frequencyHz, now.monotonicS) : null };
    });
  const all = tracker.beacons();
  const beacons = all.slice(0, MOST_SHOWN).map((beacon) => pictureOfBeacon(tracker, beacon, present));
  const [unreadable] = tracker.unreadable.values();
  return {
    homerState: overallHomerState(homers, heard.homer !== null),
    homers,
    beaconState: heard.beacon === null ? "unknown" : overallBeaconState(beacons),
    beacons,
    beaconCount: all.length,
    unreadable: unreadable ? momentOf(unreadable.event, now) : null,
    heardForS: heard,
    stations: stationPictures(tracker, now),
    alarms: pendingAlarms(tracker, acknowledged, alarmArea)
      .slice(0, MOST_SHOWN)
      .map(({ alarm }) => alarm),
    hunts: tracker.hunts
      .all()
      .slice(0, MOST_SHOWN)
      .map((hunt) => huntPicture(hunt, now)),
    sightings: sightingPictures(tracker.sightings, alarmArea, now, MOST_SHOWN),
    sightingCount: tracker.sightings.all().length,
  };
}
