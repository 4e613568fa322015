import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Category } from "../signals/event-type.ts";
import { type Activation, includes } from "./activation.ts";
import { carrierNotices } from "./carriers.ts";
import type { HomerEvent, LoggedEvent } from "./events.ts";
import { type Origin, originOf } from "./observation.ts";
import { byOrder } from "./order.ts";
import type { Given } from "./plugin.ts";
import type { Call } from "./roll-call/call.ts";
import { type Mark, markOf } from "./spell.ts";
import type { Tracker } from "./tracker.ts";
import type { Unread } from "./unread.ts";

export interface Alarm {
  /** What `acknowledge` takes. */
  key: string;
  /** A `notice` is the quieter kind, for tests and bare carriers. */
  level: "alarm" | "notice";
  cause: Category | "homer on" | "homer off" | "carrier" | "silent" | "unreadable" | "deaf";
  origin: Origin;
  beaconId: string | null;
  channelHz: number | null;
  bySatellite?: true;
  /** From the search's roll call. */
  name?: string | null;
}

/** The points at which someone silenced an alarm, by what the alarm was about. */
export type Acknowledgements = Record<string, Mark[]>;

/** An alarm, and the entries that acknowledging it writes. */
export interface Pending {
  alarm: Alarm;
  silenced: Acknowledgements;
}

const isLoud = (category: Category): boolean => category === "distress" || category === "cancellation";
const lastMarks = ({ spells }: Activation): Mark[] => spells.map(({ last }) => markOf(last));

/**
 * For one origin of a beacon. A station that missed a cancellation cannot tell a distress that has resumed from the one
 * that was acknowledged. So a cancellation wakes any distress that stands, and that is then silenced only until its next burst.
 */
function beaconAlarms(id: string, current: Activation[], acknowledged: Acknowledgements): Pending[] {
  const { origin } = current[0];
  const entry = (what: Category | "burst"): string => `${id} ${origin} ${what}`;
  const marks = (what: Category | "burst"): Mark[] => acknowledged[entry(what)] ?? [];
  const isSilenced = (each: Activation): boolean => marks(each.category).some((mark) => includes(each, mark));
  const woken = current.some((each) => each.category === "cancellation" && !isSilenced(each));
  const distresses = current.filter(({ category }) => category === "distress");
  const isDue = (each: Activation): boolean => {
    // A test is no news of a beacon in distress.
    if (each.category === "system" || (!isLoud(each.category) && distresses.length > 0)) return false;
    if (each.category !== "distress") return !isSilenced(each);
    const hasNewBurst = lastMarks(each).some((last) => !marks("burst").some((mark) => `${mark}` === `${last}`));
    return hasNewBurst && (woken || !isSilenced(each));
  };
  return [...Map.groupBy(current.filter(isDue), ({ category }) => category)].map(([cause, due]) => {
    // It changes with each new activation, so that a screen that has not shown one cannot silence it.
    const name = Bun.hash.crc32(`${due.map(({ first }) => first.event.uid).sort()}`).toString(36);
    const level = isLoud(cause) ? "alarm" : "notice";
    const what = cause === "distress" && woken ? "burst" : cause;
    return {
      alarm: { key: `${id}:${cause}:${name}`, level, cause, origin, beaconId: id, channelHz: null },
      silenced: {
        [entry(what)]: [...marks(what), ...due.flatMap(lastMarks)],
        ...(cause === "cancellation" && { [entry("distress")]: [] }),
      },
    };
  });
}

/** An alarm that one event raises, unless `entry` shows that very event to have been acknowledged. */
function raisedBy(
  event: LoggedEvent,
  entry: string,
  about: Omit<Alarm, "level" | "origin">,
  acknowledged: Acknowledgements,
): Pending[] {
  if (acknowledged[entry]?.some(([uid]) => uid === event.uid)) return [];
  return [{ alarm: { ...about, level: "alarm", origin: originOf(event) }, silenced: { [entry]: [[event.uid, 0]] } }];
}

function homerAlarms(event: HomerEvent, acknowledged: Acknowledgements): Pending[] {
  const { id, state, channelHz } = event;
  const about = { key: `homer:${id}`, cause: `homer ${state}`, beaconId: null, channelHz } as const;
  return raisedBy(event, `homer ${channelHz}`, about, acknowledged);
}

function unreadAlarms({ lane, origin, bursts }: Unread, acknowledged: Acknowledgements): Pending[] {
  const [{ event: first }, { event: last }] = [bursts[0], bursts[bursts.length - 1]];
  const entry = `unreadable ${lane}`;
  if (acknowledged[entry]?.some(([, id]) => id >= first.id)) return [];
  const about = { key: `unreadable:${first.uid}`, beaconId: null, channelHz: first.frequencyHz };
  return [
    { alarm: { ...about, level: "alarm", cause: "unreadable", origin }, silenced: { [entry]: [[last.uid, last.id]] } },
  ];
}

/** A self-test, a cancellation and a homer's end say themselves that it is over. */
function silenceAlarms({ id, beacon }: Call, acknowledged: Acknowledgements): Pending[] {
  if (!beacon?.latestOwn || beacon.category === "self-test" || beacon.category === "cancellation") return [];
  const about = {
    key: `silent:${beacon.latestOwn.uid}`,
    cause: "silent",
    beaconId: beacon.id,
    channelHz: null,
  } as const;
  return raisedBy(beacon.latestOwn, `${id} silent`, about, acknowledged);
}

const LOUDNESS: Partial<Record<Alarm["cause"], number>> = { distress: 5, unreadable: 4, deaf: 3, silent: 2 };

function loudness({ level, cause, origin }: Alarm): number {
  return 2 * (LOUDNESS[cause] ?? Number(level === "alarm")) + Number(origin === "real");
}

export const loudestFirst = (a: Alarm, b: Alarm): number => loudness(b) - loudness(a);

/** The alarms that nobody has acknowledged, loudest first. */
export function pendingAlarms(
  tracker: Tracker,
  acknowledged: Acknowledgements,
  given: Given = {},
  silent: readonly Call[] = [],
  receiver: ReceiverStatus | null = null,
): Pending[] {
  return [
    ...tracker.beacons().flatMap(({ id, activations }) => {
      const byOrigin = Map.groupBy(
        activations.filter(({ superseded }) => !superseded),
        ({ origin }) => origin,
      );
      return [...byOrigin.values()].flatMap((current) => beaconAlarms(id, current, acknowledged));
    }),
    ...[...tracker.homers.values()]
      .sort(byOrder)
      .flatMap(({ event }) => homerAlarms(event.resumed ? tracker.startOf(event) : event, acknowledged)),
    ...tracker.unread().flatMap((unread) => unreadAlarms(unread, acknowledged)),
    ...silent.flatMap((call) => silenceAlarms(call, acknowledged)),
    ...carrierNotices(receiver, acknowledged),
    ...tracker.followers.flatMap((follower) => follower.alarms(acknowledged, given)),
  ].sort((a, b) => loudestFirst(a.alarm, b.alarm));
}

export function withSilenced(acknowledged: Acknowledgements, alarms: readonly Pending[]): Acknowledgements {
  return Object.assign({}, acknowledged, ...alarms.map(({ silenced }) => silenced));
}
