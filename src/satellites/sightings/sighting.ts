// A sighting is a beacon as satellites have heard it. It is kept apart from what is heard here, because its messages
// may be hours old, come newest first, and be from anywhere on Earth.
import { type Coded, coded } from "../../common/coded.ts";
import { type Fix, refines } from "../../common/position.ts";
import type { Category } from "../../signals/event-type.ts";
import { ticksBetween } from "../../signals/sarp/frame.ts";
import { isDistressTracking } from "../../signals/sarsat/shared/facts.ts";
import type { EventOf, LoggedEvent } from "../../tracking/events.ts";
import { fixOf, type Origin, originOf, type RepeatedMessage } from "../../tracking/observation.ts";
import { type Resolution, resolveSide } from "../doppler/resolve.ts";
import type { Place } from "./alarm-area.ts";
import type { PassSolution } from "./events.ts";

export type DopplerEvent = EventOf<"doppler">;

export interface Sighting {
  id: string;
  category: Category;
  origin: Origin;
  /** The first of this activation to come down, of those that are kept. */
  first: RepeatedMessage;
  /** The last that the beacon sent. */
  latest: RepeatedMessage;
  /** The last event that changed it. */
  changed: LoggedEvent;
  /** The position that it sent, and the message that bore it. */
  fix: Fix | null;
  located: RepeatedMessage | null;
  /** Oldest first. */
  passes: PassSolution[];
  doppler: Resolution | null;
  /** Why there is no Doppler position. */
  reason: Coded | null;
  /** Everywhere that it may be. */
  places: Place[];
  /** For how long the satellite kept each of these two messages. Null if unknown. */
  storedS: Record<"latest" | "located", number | null>;
}

const HOUR_MS = 3_600_000;
// One polar satellite passes over every place twice a day, so this long a silence ends an activation.
const ENDING_SILENCE_MS = 24 * HOUR_MS;
// For want of a better guess, where a stored message must be ranked against a live one.
const USUALLY_STORED_MS = 6 * HOUR_MS;
// A beacon that drifts would be at odds with any earlier ones.
const MERGED_PASSES = 4;

export const isStored = (message: RepeatedMessage): boolean => message.type === "downlink" && !message.live;

/** NaN with no date, so that every comparison fails. */
export const arrivalMs = ({ time }: LoggedEvent): number => Date.parse(time ?? "");

/** Whether the beacon sent `a` after `b`. */
export function isNewer(a: RepeatedMessage, b: RepeatedMessage): boolean {
  const laterMs = arrivalMs(a) - arrivalMs(b);
  if (a.type === "downlink" && b.type === "downlink" && !(Math.abs(laterMs) > ENDING_SILENCE_MS / 2)) {
    return (ticksBetween(b.tick, a.tick) || a.id - b.id) > 0;
  }
  return ((laterMs || 0) - USUALLY_STORED_MS * (Number(isStored(a)) - Number(isStored(b))) || a.id - b.id) > 0;
}

const newestOf = (messages: RepeatedMessage[]): RepeatedMessage => messages.reduce((a, b) => (isNewer(b, a) ? b : a));

function reasonOf(messages: RepeatedMessage[], solved: DopplerEvent[], isDated: boolean): Coded {
  if (!messages.some(({ type }) => type === "downlink")) return coded("doppler.repeater");
  if (messages[0].category === "system") return coded("doppler.systemBeacon");
  if (messages.some(isDistressTracking)) return coded("doppler.inFlight");
  return solved.at(-1)?.reason ?? (isDated ? coded("doppler.waiting") : coded("doppler.undated"));
}

/** From one beacon's kept events. `isDated` says whether the satellite's counter is. */
export function sightingOf(
  kept: RepeatedMessage[],
  allSolved: DopplerEvent[],
  isDated: boolean,
): Omit<Sighting, "storedS"> {
  const all = kept.toSorted((a, b) => a.id - b.id);
  const since = all.findLastIndex((each, at) => at > 0 && arrivalMs(each) - arrivalMs(all[at - 1]) > ENDING_SILENCE_MS);
  const current = all.slice(Math.max(0, since));
  const loud = current.filter(({ category }) => category === "distress" || category === "cancellation");
  const messages = loud.length > 0 ? loud : current;
  const latest = newestOf(messages);
  const placed = messages.filter(({ lat }) => lat !== null);
  // A message whose second field was lost says less than the one before.
  const whole = placed.filter(({ grade }) => grade !== "valid");
  const [newest, finest] = [placed, whole].map((some) => (some.length > 0 ? newestOf(some) : null));
  const [coarse, fine] = [newest, finest].map((message) => message && fixOf(message));
  const [located, fix] = coarse && fine && refines(fine, coarse) ? [finest, fine] : [newest, coarse];
  const solved = allSolved.filter(({ id }) => since < 0 || id > all[since - 1].id).sort((a, b) => a.id - b.id);
  const passes = solved
    .flatMap(({ pass }) => pass ?? [])
    .sort((a, b) => Date.parse(a.tca) - Date.parse(b.tca))
    .filter(({ tca }) => since < 0 || Date.parse(tca) > arrivalMs(all[since - 1]))
    .slice(-MERGED_PASSES);
  const doppler = passes.length > 0 ? resolveSide(passes, fix) : null;
  const candidates = doppler?.candidates.map(({ lat, lon, ellipse }) => ({ lat, lon, radiusM: ellipse.majorM })) ?? [];
  return {
    id: latest.hexId,
    category: latest.category,
    origin: originOf(latest),
    first: messages[0],
    latest,
    changed: [...messages, ...solved].reduce((a, b) => (b.id > a.id ? b : a)),
    fix,
    located,
    passes,
    doppler,
    reason: doppler ? null : reasonOf(messages, solved, isDated),
    places: [...(fix ? [fix] : []), ...candidates],
  };
}
