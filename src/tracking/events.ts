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
export type EventBody = Burst | Homer | UnreadableDetection | AisDetection | RadioChange;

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
  /** Its place in that station's own log, if the station said. `logId` tells a replaced log from the one before. */
  sender?: { logId?: string; boot: number; count: number; monotonicS: number };
  /** Where the station that heard it stood, if it knew. */
  stationPosition?: Position;
  drill?: true;
  /** Played from a recording, so its time is that of the playing. */
  replayed?: true;
}

export type NewEvent = EventBody & Stamp;

export type LoggedEvent = NewEvent & {
  id: number;
  /** The search during which it was logged. */
  search: number;
};

export type EventOf<Type extends EventBody["type"]> = Extract<LoggedEvent, { type: Type }>;

/** An event from something with an identity: a 406 MHz beacon or an AIS distress device. */
export type BeaconEvent = EventOf<"burst" | "ais">;

export type HomerEvent = EventOf<"homer">;
