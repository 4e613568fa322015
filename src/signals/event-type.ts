// What a signal says of each type of event that it gives: how it is read, tracked and relayed.
import type { ObjectEntries } from "valibot";
import type { Fix } from "../common/position.ts";
import type { Figures } from "./measure/measurement.ts";

export interface Timed {
  type: string;
  /** Seconds on the stream's own timeline. */
  t: number;
}

/** What every detection has. */
export interface Heard extends Timed {
  /** Null where the stream's centre frequency is unknown. */
  frequencyHz: number | null;
  /** From the centre of the samples; null in audio. */
  offsetHz: number | null;
  /** Null where audio does not show it. */
  cn0DbHz: number | null;
  measured?: Figures;
  /** The base name of its SigMF pair in the capture folder. */
  capture?: string;
}

/** Seconds after a message's start, from and to. */
export type Interval = readonly [number, number];

/** What a detection tells a shared tuner. */
export interface Cue {
  /** Its transmitter, and the intervals that it may use, in the order that it moves through them. */
  repeats?: { id: string; intervalsS: readonly Interval[] };
  /** How long each of its bursts lasts, where a weak one gives no sign that it has begun. */
  unseenS?: number;
  /** The name of a band in which messages are now likely. */
  wakes?: string;
}

/** What a message means to a rescuer. */
export type Category = "distress" | "cancellation" | "test" | "self-test" | "system";

export interface HeardOn {
  signal: string;
  /** That of its band. */
  kind: string;
  /** Null in audio. */
  frequencyHz: number | null;
}

/** What one message says, in the terms that every signal shares. */
export interface Claim {
  /** A hex ID or an MMSI, and the key under which events and alerts give it. */
  identity: string;
  identityKey: string;
  /** Null for an ordinary ship, which is logged and exported but not tracked. */
  category: Category | null;
  fix: Fix | null;
  /** This kind of message has no room to say how old its position is. */
  fixAgeUntold?: boolean;
  /** Its emergency code was not heard clearly, and the rest is only its identity. */
  unclear?: boolean;
  channel: HeardOn;
  /** It was sent where no rescue service listens. */
  training?: boolean;
  /** Seconds to the next message by the standard, null if none is due; and the longest that may be learned instead. */
  periodS: number | null;
  longestPeriodS?: number;
  /** For messages that a shared tuner cannot lie in wait for: how long it must spend on their band to be sure of one. */
  leastListenS?: number;
  /** What another transmitter in the same unit may call this one. */
  aliases?: string[];
  /** Another transmitter's alias: one that the message states, and one to go by if no message does. */
  partner?: string | null;
  likelyPartner?: string | null;
}

export interface EventType<Found = Timed, Body = Found> {
  /** The `type` of its detections and events. */
  type: string;
  /** Makes a detection into what is logged. `recentOf` gives a beacon's latest events, oldest first. */
  read(found: Found, recentOf: (id: string) => readonly Timed[]): Body;
  /** Two detections of the same content at the same time are one transmission. */
  contentOf?(found: Found): string;
  /** Everyday traffic, which is reported only on request. */
  isOrdinary?(found: Found): boolean;
  cue?(found: Found): Cue | null;
  /** The I/Q around it is kept when the settings ask. */
  captured?: true;
  /** For a type that names its transmitter, and so is tracked, alarmed, mapped and exported. */
  claim?(body: Body): Claim;

  /** The keys that another station may send, besides the stamp. Any others are dropped. */
  relayedKeys: ObjectEntries;
  /** Reads a relayed event again from its raw message. Null if the sender's claims disagree with that. */
  reread?(claimed: Body): Body | null;
}
