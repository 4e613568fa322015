import type { Signal } from "../../common/signals.ts";
import type { Band } from "../../decoder/bands.ts";
import type { Category } from "../../message/message.ts";
import type { Fix } from "../fix.ts";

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
  /** Where it was heard. */
  channel: Channel;
  /** It was sent where no rescue service listens. */
  training?: boolean;
  /** Seconds to the next message by the standard, null if none is due; and the longest that may be learned instead. */
  periodS: number | null;
  longestPeriodS?: number;
  /** What another transmitter in the same unit may call this one. */
  aliases?: string[];
  /** Another transmitter's alias: one that the message states, and one to go by if no message does. */
  partner?: string | null;
  likelyPartner?: string | null;
}

export interface Channel {
  signal: Signal;
  kind: Band["kind"];
  /** Null in audio. */
  frequencyHz: number | null;
}
