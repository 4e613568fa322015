import type { Category } from "../message/message.ts";
import { type Activation, includes } from "./activation.ts";
import type { Beacon } from "./beacon.ts";
import type { HomerEvent } from "./events.ts";
import { type Origin, originOf } from "./observation.ts";
import { compareText } from "./order.ts";
import { type Mark, markOf } from "./spell.ts";
import type { Tracker } from "./tracker.ts";

export interface Alarm {
  /** What `acknowledge` takes. */
  key: string;
  /** A `notice` is the quieter kind, for tests. */
  level: "alarm" | "notice";
  cause: Category | "homer on" | "homer off";
  origin: Origin;
  beaconId: string | null;
  channelHz: number | null;
}

/** By beacon and cause, or by a homer's channel: the points at which someone silenced an alarm. */
export type Acknowledgements = Record<string, Mark[]>;

/** An alarm, and the acknowledgement that would silence it. */
export interface Pending {
  alarm: Alarm;
  subject: string;
  marks: Mark[];
}

function beaconAlarms({ id, activations, shown }: Beacon, acknowledged: Acknowledgements): Pending[] {
  const isDue = (activation: Activation): boolean => {
    const { category, origin, superseded } = activation;
    if (superseded || category === "system") return false;
    // A test is no news of a beacon in distress.
    if (!isLoud(category) && shown.category === "distress" && shown.origin === origin) return false;
    return !acknowledged[`${id}:${category}`]?.some((mark) => includes(activation, mark));
  };
  const alike = Map.groupBy(activations.filter(isDue), ({ category, origin }) => `${category} ${origin}`);
  return [...alike.values()].map((due) => {
    const { category: cause, origin } = due[0];
    const subject = `${id}:${cause}`;
    // It changes with each new activation, so that a screen that has not shown one cannot silence it.
    const name = Bun.hash.crc32(`${due.map(({ first }) => first.event.uid).sort()}`).toString(36);
    const level = isLoud(cause) ? "alarm" : "notice";
    const alarm: Alarm = { key: `${subject}:${name}`, level, cause, origin, beaconId: id, channelHz: null };
    return { alarm, subject, marks: due.flatMap(({ spells }) => spells.map(({ last }) => markOf(last))) };
  });
}

function isLoud(category: Category): boolean {
  return category === "distress" || category === "cancellation";
}

function homerAlarms(event: HomerEvent, acknowledged: Acknowledgements): Pending[] {
  const { id, uid, state, channelHz } = event;
  const subject = `homer on ${channelHz}`;
  if (acknowledged[subject]?.some(([name]) => name === uid)) return [];
  const cause = `homer ${state}` as const;
  const alarm: Alarm = {
    key: `homer:${id}`,
    level: "alarm",
    cause,
    origin: originOf(event),
    beaconId: null,
    channelHz,
  };
  return [{ alarm, subject, marks: [[uid, 0]] }];
}

function loudness({ alarm: { level, cause, origin } }: Pending): number {
  return 2 * (cause === "distress" ? 2 : Number(level === "alarm")) + Number(origin === "real");
}

/** The alarms that nobody has acknowledged, loudest first. */
export function pendingAlarms(tracker: Tracker, acknowledged: Acknowledgements): Pending[] {
  return [
    ...tracker.beacons().flatMap((beacon) => beaconAlarms(beacon, acknowledged)),
    ...[...tracker.homers.values()]
      .flatMap(({ event }) => homerAlarms(event, acknowledged))
      .sort((a, b) => compareText(a.subject, b.subject)),
  ].sort((a, b) => loudness(b) - loudness(a));
}

export function withSilenced(acknowledged: Acknowledgements, silenced: readonly Pending[]): Acknowledgements {
  const next = { ...acknowledged };
  for (const { alarm, subject, marks } of silenced) {
    // Only a homer's latest change can alarm.
    next[subject] = alarm.beaconId === null ? marks : [...(next[subject] ?? []), ...marks];
  }
  return next;
}
