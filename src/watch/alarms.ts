import type { Category } from "../message/message.ts";
import type { BeaconTrack } from "./beacon-track.ts";
import type { HomerTrack, Watch } from "./watch.ts";

export interface Alarm {
  /** What `acknowledge` takes. */
  key: string;
  /** A `notice` is the quieter kind, for tests. */
  level: "alarm" | "notice";
  cause: Category | "homer on" | "homer off";
  beaconId: string | null;
  channelHz: number | null;
}

/** An acknowledgement holds for a beacon until it sends another kind of message. */
export function beaconAlarmKey({ id, category }: Pick<BeaconTrack, "id" | "category">): string {
  return `${id}:${category}`;
}

function beaconAlarm(track: BeaconTrack): Alarm {
  const level = track.category === "distress" || track.category === "cancellation" ? "alarm" : "notice";
  return { key: beaconAlarmKey(track), level, cause: track.category, beaconId: track.id, channelHz: null };
}

function homerAlarm({ latest, channelHz }: HomerTrack): Alarm {
  return { key: `homer:${latest.id}`, level: "alarm", cause: `homer ${latest.state}`, beaconId: null, channelHz };
}

/** The alarms that nobody has acknowledged, loudest first. */
export function pendingAlarms(watch: Watch, acknowledged: ReadonlySet<string>): Alarm[] {
  return [
    ...[...watch.beacons.values()].filter((track) => track.category !== "system").map(beaconAlarm),
    ...[...watch.homers.values()].map(homerAlarm),
  ]
    .filter((alarm) => !acknowledged.has(alarm.key))
    .sort((a, b) => loudness(b) - loudness(a));
}

function loudness({ level, cause }: Alarm): number {
  return cause === "distress" ? 2 : level === "alarm" ? 1 : 0;
}
