import { round } from "../common/numbers.ts";
import type { Place, PlaceSource } from "../common/place.ts";
import type { Position } from "../common/position.ts";
import { shifted } from "../common/time.ts";
import { RADIO, type RadioChange } from "../radio/status.ts";
import type { EventType, Timed } from "../signals/event-type.ts";
import { type Detection, SIGNAL_EVENTS, type SignalEvent } from "../signals/list.ts";
import { HUNT_EVENTS, type HuntBody } from "./hunt/events.ts";
import type { PluggedBodies } from "./plugin.ts";

/** What happened. */
export type EventBody = SignalEvent | RadioChange | HuntBody | PluggedBodies[keyof PluggedBodies];

/** What a station is told: by its receiver, or by those who hunt with it. */
export type Report = Detection | RadioChange | HuntBody | PluggedBodies[keyof PluggedBodies];

export const EVENT_TYPES = new Map<string, EventType>(
  [...SIGNAL_EVENTS.values(), RADIO, ...HUNT_EVENTS].map((each) => [each.type, each]),
);

// A log may have been written by a version that knows more signals.
const UNKNOWN: EventType = { type: "", read: (found) => found, relayedKeys: {} };

export function typeOf({ type }: Timed): EventType {
  return EVENT_TYPES.get(type) ?? UNKNOWN;
}

/** Rounds a receiver's report, and reads it into what is logged. `recentOf` gives a beacon's latest events. */
export function bodyOf(report: Report, recentOf: (id: string) => readonly BeaconEvent[]): EventBody {
  const rounded: Timed & Record<string, unknown> = { ...report, t: round(report.t, 4) };
  for (const key of ["frequencyHz", "offsetHz", "cn0DbHz"]) {
    if (typeof rounded[key] === "number") rounded[key] = round(rounded[key], 1);
  }
  return typeOf(report).read(rounded, recentOf) as EventBody;
}

/** From an event's `t`, at which a decoder decided, to what it tells of. */
export function shiftOfS(body: EventBody): number {
  return "heardT" in body ? body.heardT - body.t : 0;
}

/** The UTC of what an event tells of. */
export function heardTimeOf(event: NewEvent): string | null {
  return event.time && shifted(event.time, shiftOfS(event));
}

/** When and where it was noted. */
export interface Stamp {
  /** Names the event in every log and on every broker. */
  uid: string;
  /** The UTC of `t`; null while the time is not set. */
  time: string | null;
  /** Its recording gave no time, so `time` is only from the file's date or the scan's. */
  timeGuessed?: true;
  /** The UTC of an event can be supplied later from these two. For another station's event they mark its arrival. */
  boot: number;
  monotonicS: number;
  /** The station that heard it, if that was not this one. */
  station?: string;
  /**
   * Its place in that station's own log. `logId` tells a replaced log from the one before. It is `inferred` for an event
   * that an older release logged without it.
   */
  stationOrder?: { logId: string; boot: number; count: number; monotonicS: number; inferred?: true };
  /** Where the station that heard it stood, if it knew. */
  stationPosition?: Position;
  /** The rest of its `Place`. */
  stationPositionSource?: PlaceSource;
  stationPositionAccuracyM?: number;
  stationPositionAgeS?: number | null;
  drill?: true;
  /** Played from a recording, so its time is that of the playing. */
  replayed?: true;
}

export const placeStamp = ({ lat, lon, source, accuracyM, ageS }: Place): Partial<Stamp> => ({
  stationPosition: { lat, lon },
  ...(source && { stationPositionSource: source }),
  ...(accuracyM !== undefined && { stationPositionAccuracyM: accuracyM }),
  ...(ageS !== undefined && { stationPositionAgeS: ageS }),
});

export function stationPlaceOf(stamp: Partial<Stamp>): Place | null {
  const { stationPosition, stationPositionAccuracyM: accuracyM, stationPositionAgeS: ageS } = stamp;
  return stationPosition ? { ...stationPosition, source: stamp.stationPositionSource, accuracyM, ageS } : null;
}

export type NewEvent = EventBody & Stamp;

export type LoggedEvent = NewEvent & {
  id: number;
  /** The search during which it was logged. */
  search: number;
};

export type EventOf<Type extends EventBody["type"]> = Extract<LoggedEvent, { type: Type }>;

/** An event as another station sent it. */
export type RelayedEvent = EventBody & Omit<Stamp, "boot" | "monotonicS"> & { station: string };

/** An event from something with an identity. */
export type BeaconEvent = Extract<LoggedEvent, { category: unknown }>;

export type HomerEvent = EventOf<"homer">;
