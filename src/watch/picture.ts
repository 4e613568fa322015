import type { Position } from "../geo/position.ts";
import type { ReceiverStatus } from "../receiver/reports.ts";
import { type Alarm, pendingAlarms } from "./alarms.ts";
import { type BeaconPicture, beaconPicture, byUrgency } from "./beacon-picture.ts";
import type { BeaconTrack } from "./beacon-track.ts";
import { type HomerPicture, type HomerState, homerPicture, isListening, overallHomerState } from "./homer-picture.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import type { Watch } from "./watch.ts";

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
  stations: StationPicture[];
  alarms: Alarm[];
}

const MOST_SHOWN = 50;

/** `receiver` is null while it does not answer. */
export function pictureOfBeacon(
  watch: Watch,
  track: BeaconTrack,
  receiver: ReceiverStatus | null,
  now: Now,
): BeaconPicture {
  const listening = isListening(receiver, track.latest.type === "ais" ? "ais" : "beacon", track.latest.frequencyHz);
  return beaconPicture(track, watch.linksOf(track), now, listening);
}

function overallBeaconState(beacons: BeaconPicture[], receiver: ReceiverStatus | null): Picture["beaconState"] {
  if (!isListening(receiver, "beacon")) return "unknown";
  const own = beacons.filter(({ latest, count }) => latest.type === "burst" && count > 0);
  if (own.some(({ state }) => state === "radiating")) return "radiating";
  return own.length > 0 ? "silent" : "not heard";
}

export function pictureOf(
  watch: Watch,
  acknowledged: ReadonlySet<string>,
  receiver: ReceiverStatus | null,
  now: Now,
): Picture {
  const homers = [...watch.homers.values()].map((track) => homerPicture(track, receiver, now));
  const beacons = [...watch.beacons.values()]
    .sort(byUrgency)
    .slice(0, MOST_SHOWN)
    .map((track) => pictureOfBeacon(watch, track, receiver, now));
  return {
    homerState: overallHomerState(homers, receiver),
    homers,
    beaconState: overallBeaconState(beacons, receiver),
    beacons,
    beaconCount: watch.beacons.size,
    unreadable: watch.latestUnreadable && momentOf(watch.latestUnreadable, now),
    stations: [...watch.stations].map(([name, event]) => {
      const homer = watch.stationHomers.get(name);
      return {
        name,
        position: event.stationPosition ?? null,
        lastHeard: momentOf(event, now),
        homer: homer ? { state: homer.state, cn0DbHz: homer.cn0DbHz, heard: momentOf(homer, now) } : null,
      };
    }),
    alarms: pendingAlarms(watch, acknowledged).slice(0, MOST_SHOWN),
  };
}
