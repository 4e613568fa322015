import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { Category } from "../signals/event-type.ts";
import { type Activation, includes } from "./activation.ts";
import type { Beacon } from "./beacon.ts";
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

const entryOf = ({ origin, latest }: Activation, what: Category | "burst"): string => `${latest.id} ${origin} ${what}`;

function isSilenced(activation: Activation, acknowledged: Acknowledgements): boolean {
  return acknowledged[entryOf(activation, activation.category)]?.some((mark) => includes(activation, mark)) ?? false;
}

const standsBeside = (other: Activation, { origin }: Activation, category: Category): boolean =>
  !other.superseded && other.origin === origin && other.category === category;

/**
 * A station that missed a cancellation cannot tell a distress that has resumed from the one that was acknowledged. So a
 * cancellation wakes any distress that stands, and that is then silenced only until its next burst.
 */
function isWoken(distress: Activation, { activations }: Beacon, acknowledged: Acknowledgements): boolean {
  return activations.some((each) => standsBeside(each, distress, "cancellation") && !isSilenced(each, acknowledged));
}

function isDue(activation: Activation, beacon: Beacon, acknowledged: Acknowledgements): boolean {
  const { category, superseded } = activation;
  if (superseded || category === "system") return false;
  // A test is no news of a beacon in distress.
  if (!isLoud(category) && beacon.activations.some((each) => standsBeside(each, activation, "distress"))) return false;
  if (category !== "distress") return !isSilenced(activation, acknowledged);
  const heard = acknowledged[entryOf(activation, "burst")];
  if (heard && lastMarks(activation).every((last) => heard.some((mark) => `${mark}` === `${last}`))) return false;
  return !isSilenced(activation, acknowledged) || isWoken(activation, beacon, acknowledged);
}

const kindOf = ({ category, origin }: Activation): Pick<Alarm, "level" | "cause" | "origin"> => ({
  level: isLoud(category) ? "alarm" : "notice",
  cause: category,
  origin,
});

function beaconAlarms(beacon: Beacon, acknowledged: Acknowledgements): Pending[] {
  const allDue = beacon.activations.filter((each) => isDue(each, beacon, acknowledged));
  return [...Map.groupBy(allDue, ({ origin, category }) => `${origin} ${category}`).values()].map((due) => {
    const [{ id }, [first]] = [beacon, due];
    const { category } = first;
    // It changes with each new activation, so that a screen that has not shown one cannot silence it.
    const name = Bun.hash.crc32(`${due.map(({ first }) => first.event.uid).sort()}`).toString(36);
    const entry = entryOf(first, category === "distress" && isWoken(first, beacon, acknowledged) ? "burst" : category);
    return {
      alarm: { key: `${id}:${category}:${name}`, ...kindOf(first), beaconId: id, channelHz: null },
      silenced: {
        [entry]: [...(acknowledged[entry] ?? []), ...due.flatMap(lastMarks)],
        ...(category === "cancellation" && { [entryOf(first, "distress")]: [] }),
      },
    };
  });
}

/** An alarm that one event raises, unless `entry` shows that very event to have been acknowledged. */
function raisedBy(
  event: LoggedEvent,
  entry: string,
  about: Pick<Alarm, "key" | "cause"> & Partial<Alarm>,
  acknowledged: Acknowledgements,
): Pending[] {
  if (acknowledged[entry]?.some(([uid]) => uid === event.uid)) return [];
  const alarm: Alarm = { beaconId: null, channelHz: null, ...about, level: "alarm", origin: originOf(event) };
  return [{ alarm, silenced: { [entry]: [[event.uid, 0]] } }];
}

function homerAlarms(event: HomerEvent, acknowledged: Acknowledgements): Pending[] {
  const { id, state, channelHz } = event;
  return raisedBy(
    event,
    `homer ${channelHz}`,
    { key: `homer:${id}`, cause: `homer ${state}`, channelHz },
    acknowledged,
  );
}

function unreadAlarms({ lane, origin, bursts }: Unread, acknowledged: Acknowledgements): Pending[] {
  const [{ event: first }, { event: last }] = [bursts[0], bursts[bursts.length - 1]];
  const entry = `unreadable ${lane}`;
  if (acknowledged[entry]?.some(([, id]) => id >= first.id)) return [];
  const about = { key: `unreadable:${first.uid}`, beaconId: null, channelHz: first.frequencyHz };
  const alarm: Alarm = { ...about, level: "alarm", cause: "unreadable", origin };
  return [{ alarm, silenced: { [entry]: [[last.uid, last.id]] } }];
}

/** A self-test, a cancellation and a homer's end say themselves that it is over. */
function silenceAlarms({ id, beacon }: Call, acknowledged: Acknowledgements): Pending[] {
  if (!beacon?.latestOwn || beacon.category === "self-test" || beacon.category === "cancellation") return [];
  const about = { key: `silent:${beacon.latestOwn.uid}`, cause: "silent", beaconId: beacon.id } as const;
  return raisedBy(beacon.latestOwn, `${id} silent`, about, acknowledged);
}

const LOUDNESS: Partial<Record<Alarm["cause"], number>> = { distress: 5, unreadable: 4, deaf: 3, silent: 2 };

function loudness({ level, cause, origin }: Pick<Alarm, "level" | "cause" | "origin">): number {
  return 2 * (LOUDNESS[cause] ?? Number(level === "alarm")) + Number(origin === "real");
}

export const loudestFirst = (a: Alarm, b: Alarm): number => loudness(b) - loudness(a);

/** Of a beacon's loudest alarm, or -1. A change gives a new object for either key. */
const knownLoudness = new WeakMap<Acknowledgements, WeakMap<Beacon, number>>();

/** Those that have the `most` loudest alarms among them, in the order given. A screen asks each second. */
function loudestBeacons(beacons: Beacon[], acknowledged: Acknowledgements, most: number): Beacon[] {
  if (beacons.length <= most) return beacons;
  const known = knownLoudness.getOrInsertComputed(acknowledged, () => new WeakMap());
  const measure = (beacon: Beacon): number =>
    beacon.activations.reduce(
      (most, each) => (isDue(each, beacon, acknowledged) ? Math.max(most, loudness(kindOf(each))) : most),
      -1,
    );
  const byLoudness = [...Map.groupBy(beacons, (beacon) => known.getOrInsertComputed(beacon, measure))];
  const loudest = new Set(
    byLoudness
      .sort(([a], [b]) => b - a)
      .flatMap(([, alike]) => alike.slice(0, most))
      .slice(0, most),
  );
  return beacons.filter((beacon) => loudest.has(beacon));
}

/** The alarms that nobody has acknowledged, loudest first. */
export function pendingAlarms(
  tracker: Tracker,
  acknowledged: Acknowledgements,
  given: Given = {},
  silent: readonly Call[] = [],
  receiver: ReceiverStatus | null = null,
  most = Infinity,
): Pending[] {
  const all = [
    ...loudestBeacons(tracker.beacons(), acknowledged, most).flatMap((beacon) => beaconAlarms(beacon, acknowledged)),
    ...[...tracker.homers.values()]
      .sort(byOrder)
      .flatMap(({ event }) => homerAlarms(event.resumed ? tracker.startOf(event) : event, acknowledged)),
    ...tracker.unread().flatMap((unread) => unreadAlarms(unread, acknowledged)),
    ...silent.flatMap((call) => silenceAlarms(call, acknowledged)),
    ...carrierNotices(receiver, acknowledged),
    ...tracker.followers.flatMap((follower) => follower.alarms(acknowledged, given)),
  ];
  return all.sort((a, b) => loudestFirst(a.alarm, b.alarm)).slice(0, most);
}

export function withSilenced(acknowledged: Acknowledgements, alarms: readonly Pending[]): Acknowledgements {
  return Object.assign({}, acknowledged, ...alarms.map(({ silenced }) => silenced));
}
