// What a signal says of each type of event that it gives: how it is read, tracked, relayed and put in words.
import type { ObjectEntries } from "valibot";
import type { Fix } from "../common/position.ts";
import type { Figures } from "./measure/measurement.ts";
import type { Explanation } from "./sarsat/coding/message.ts";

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

/** The parts of a line. Those that are not text are left out. */
export type Words = (string | null | false)[];

/** By label. A page sets `code` in fixed type, and `strong` in bold before its `text`. */
export type Details = Record<string, string | number | null | { code: string } | { strong: string; text: string }>;

export type Lines = Record<string, string | null>;

/** For a type of event that names its transmitter, and so is tracked, alarmed, mapped and exported. */
export interface BeaconType<Body = Timed> {
  claim(body: Body): Claim;
  /** As in "DISTRESS ALERT (406 MHz)", as CAP names the event, and as an alert labels the identity. */
  names: { signal: string; subject: string; identity: string };
  /** A country, or a kind of device. */
  whose(body: Body): string;
  /** What heads its card and its alarm, in place of "Distress". */
  headline?(body: Body): string | null;
  /** On its card: what it is, how well it was read, and whether a part of the message was lost. */
  card(body: Body): { kind: Words; quality: string; partial?: boolean };
  /** On its page: what stands before its links to other transmitters, and after. */
  page(body: Body): [Details, Details];
  /** What stands before the position, and after. */
  placemark(body: Body): [Lines, Lines];
  /** `recent` has the latest of its activation, oldest first. */
  alert(body: Body, recent: readonly Body[]): [Lines, Lines];
  /** What heads its alert, in place of "DISTRESS ALERT". */
  alertName?(body: Body): string | null;
  positionSource(body: Body): string | null;
  explain?(body: Body): Explanation;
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
  /** With this, the I/Q around it is kept when the settings ask. */
  captureTitle?(found: Found): string;

  /** The keys that another station may send, besides the stamp. Any others are dropped. */
  relayedKeys: ObjectEntries;
  /** Reads a relayed event again from its raw message. Null if the sender's claims disagree with that. */
  reread?(claimed: Body): Body | null;

  /** Its choice in the history's filter. */
  plural: string;
  /** What a scan counts it as, if anything. */
  noun?(body: Body): string | null;
  /** Its line in a terminal, and its row in the history. `place` is its position in words. */
  line(body: Body, place: string): Words;
  row(body: Body, place: string | null): Words;
  /** Heads its row, unless it has a category. */
  title?(body: Body): string;
  beacon?: BeaconType<Body>;
}
