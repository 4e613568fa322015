import type { Position } from "../common/position.ts";
import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Expected } from "../signals/expected.ts";
import type { Crystal } from "../signals/sarsat/check/channels.ts";
import { type Acknowledgements, type Alarm, pendingAlarms } from "./alarms.ts";
import { type BeaconPicture, beaconPicture, MOST_SHOWN } from "./beacon-picture.ts";
import { type CarrierPicture, carriersOf } from "./carriers.ts";
import { type Coverage, listeningOn } from "./coverage.ts";
import { type HomerPicture, type HomerState, homerPictures, overallHomerState } from "./homer-picture.ts";
import { type HuntPicture, huntPicture } from "./hunt/hunt-picture.ts";
import type { Joined } from "./hunt/joins.ts";
import type { Line } from "./hunt/lines.ts";
import { type Moment, momentOf, type Now } from "./moment.ts";
import { compareText, newestOf, type Ordered } from "./order.ts";
import type { Given, PluggedPicture } from "./plugin.ts";
import { type Verdict, worstOf } from "./roll-call/answer.ts";
import { type Call, callRoll } from "./roll-call/call.ts";
import { namesOf } from "./roll-call/names.ts";
import type { Tracker } from "./tracker.ts";
import type { Levels } from "./trend.ts";
import { type UnreadPicture, unreadPicture } from "./unread.ts";

/** Another case on the same broker. */
export interface StationPicture {
  name: string;
  position: Position | null;
  lastHeard: Moment;
  homer: { state: "on" | "off"; cn0DbHz: number | null; heard: Moment } | null;
}

/** What is being heard now. */
export interface Picture extends PluggedPicture {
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
  /** Beacons that are known only by such bursts. */
  unread: UnreadPicture[];
  /** Strong carriers with no sweep that are on now, dismissed or not. */
  carriers: CarrierPicture[];
  /** For how long 406 and 121.5 MHz have been heard since they were last deaf; null while they are. */
  heardForS: { beacon: number | null; homer: number | null };
  /** The search's list, in its order, and the worst of its verdicts: null with no list. */
  rollCall: Call[];
  rollCallVerdict: Verdict | null;
  stations: StationPicture[];
  alarms: Alarm[];
  /** Each target that has bearings, the latest first. */
  hunts: HuntPicture[];
  joins: Joined[];
  lines: readonly Line[];
}

/** What a picture needs besides events. */
export interface Present {
  now: Now;
  /** Null while it does not answer. */
  receiver: ReceiverStatus | null;
  coverage: Coverage;
  levels?: Levels;
  lines?: readonly Line[];
  given?: Given;
  expected?: readonly Expected[];
  crystal?: Crystal;
}

function overallBeaconState(
  beacons: BeaconPicture[],
  unread: UnreadPicture[],
  listeningOnMain: boolean,
): Picture["beaconState"] {
  const own = [...beacons.filter(({ channel, latestOwn }) => channel.kind === "beacon" && latestOwn), ...unread];
  if (own.some(({ state, origin }) => state === "radiating" && (listeningOnMain || origin !== "training")))
    return "radiating";
  if (!listeningOnMain) return "unknown";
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
  const { now, receiver, coverage, given = {}, expected = [], lines = [] } = present;
  const heardForS = (kind: string): number | null => listeningOn(coverage, receiver, { kind })?.forS ?? null;
  const heard = { beacon: heardForS("beacon"), homer: heardForS("homer") };
  const homers = homerPictures(tracker, present);
  const rollCall = callRoll(tracker, present, homers);
  const silent = rollCall.filter(({ state }) => state === "silent");
  const names = namesOf(expected);
  const all = tracker.beacons();
  const beacons = all.slice(0, MOST_SHOWN).map((beacon) => beaconPicture(tracker, beacon, present));
  const unreadable = newestOf(tracker.spoilt.all());
  const unread = tracker.unread().map((each) => unreadPicture(each, present));
  return {
    homerState: overallHomerState(homers, heard.homer !== null),
    homers,
    beaconState: overallBeaconState(beacons, unread, heard.beacon !== null),
    beacons,
    beaconCount: all.length,
    unreadable: unreadable ? momentOf(unreadable.event, now) : null,
    unread,
    carriers: carriersOf(receiver),
    heardForS: heard,
    rollCall,
    rollCallVerdict: rollCall.length > 0 ? worstOf(rollCall.map(({ verdict }) => verdict)) : null,
    stations: stationPictures(tracker, now),
    alarms: pendingAlarms(tracker, acknowledged, given, silent, receiver, MOST_SHOWN).map(({ alarm }) => ({
      ...alarm,
      name: alarm.beaconId ? names.ofBeacon(alarm.beaconId) : names.ofHomer(alarm.channelHz),
    })),
    hunts: tracker.hunts
      .all()
      .slice(0, MOST_SHOWN)
      .map((hunt) => huntPicture(hunt, now)),
    joins: tracker.hunts.joins,
    lines,
    ...(Object.assign({}, ...tracker.followers.map((each) => each.picture(now, given, MOST_SHOWN))) as PluggedPicture),
  };
}
