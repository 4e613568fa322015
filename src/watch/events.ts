import type { Figures } from "../check/figures.ts";
import type { AisDetection, BurstDetection, HomerDetection, UnreadableDetection } from "../decoder/detections.ts";
import type { Position } from "../geo/position.ts";
import type { BeaconMessage, Category } from "../message/message.ts";
import type { RadioChange } from "../receiver/reports.ts";

/** `valid`: only the first field of a long message is trusted. `confirmed`: the same whole message again. */
export type Grade = "valid" | "complete" | "confirmed";

export interface Burst
  extends BeaconMessage,
    Pick<BurstDetection, "type" | "t" | "frequencyHz" | "offsetHz" | "cn0DbHz" | "rawHex" | "combined"> {
  grade: Grade;
  category: Category;
  /** The step of the encoded position; null with no position. */
  resolutionDeg: number | null;
  measured?: Figures;
  capture?: string;
}

export type Homer = HomerDetection & { measured?: Figures };

/** What happened. */
export type Happening = Burst | Homer | UnreadableDetection | AisDetection | RadioChange;

/** When and where it was noted. */
export interface Stamp {
  /** Names the event in every log and on every broker. */
  uid: string;
  /** The UTC of `t`; null while the time is not set. */
  time: string | null;
  /** The UTC of an event can be supplied later from these two. For another station's event they mark its arrival. */
  boot: number;
  monotonicS: number;
  /** The station that heard it, if that was not this one. */
  station?: string;
  /** Where the station that heard it stood, if it knew. */
  stationPosition?: Position;
  drill?: true;
  /** Played from a recording, so its time is that of the playing. */
  replayed?: true;
}

export type NewEvent = Happening & Stamp;

export type LoggedEvent = NewEvent & {
  id: number;
  /** The search during which it was logged. */
  search: number;
};

export type EventOf<Type extends Happening["type"]> = Extract<LoggedEvent, { type: Type }>;

/** An event from something with an identity: a 406 MHz beacon or an AIS distress device. */
export type BeaconEvent = EventOf<"burst" | "ais">;

/** The hex ID or MMSI that an event belongs to. Another station's drill is kept apart from any real beacon. */
export function beaconIdOf(event: Happening & Pick<Stamp, "drill" | "station">): string | null {
  if (event.type !== "burst" && event.type !== "ais") return null;
  const id = event.type === "burst" ? event.hexId : event.mmsi;
  return event.drill && event.station !== undefined ? `DRILL-${id}` : id;
}

export function isBeaconEvent(event: LoggedEvent): event is BeaconEvent {
  return event.type === "burst" || (event.type === "ais" && event.category !== null);
}

// M.1371 gives positions in ten-thousandths of a minute.
const AIS_RESOLUTION_DEG = 1 / 600_000;

/** An encoded position: the beacon is within half of `resolutionDeg` of it each way. */
export interface Fix extends Position {
  resolutionDeg: number;
  /** In words, where the beacon itself says that the position is old. */
  staleness: string | null;
}

// A beacon refreshes its position every five minutes at first (T.018).
const FRESH_MINUTES = 5;

function stalenessOf(event: Burst | AisDetection): string | null {
  if (event.type === "ais") return event.fixLost ? "its last before it lost its fix" : null;
  const { fixAgeMinutes: minutes, freshness } = event.fields;
  if (freshness === "over 60 s or default" && event.grade !== "valid") return "over 1 min old when sent";
  if (typeof minutes !== "number" || minutes <= FRESH_MINUTES) return null;
  return `${minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h`} old when sent`;
}

export function fixOf(event: Happening): Fix | null {
  if ((event.type !== "burst" && event.type !== "ais") || event.lat === null || event.lon === null) return null;
  const resolutionDeg = event.type === "burst" ? (event.resolutionDeg ?? 0) : AIS_RESOLUTION_DEG;
  return { lat: event.lat, lon: event.lon, resolutionDeg, staleness: stalenessOf(event) };
}
