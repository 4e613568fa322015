import type { AisMessage } from "../message/message.ts";

interface Heard {
  /** Seconds on the stream's own timeline. */
  t: number;
  /** Null where the stream's centre frequency is unknown. */
  frequencyHz: number | null;
  /** From the centre of the samples; null in audio. */
  offsetHz: number | null;
  /** Null where audio does not show it. */
  cn0DbHz: number | null;
}

/** A 406 MHz message that can be trusted. `t` is the burst's start. */
export interface BurstDetection extends Heard {
  type: "burst";
  generation: 1 | 2;
  /** After correction: 28 or 36 digits with sync, or 63. */
  hex: string;
  /** The bits as they were sliced, before correction. */
  rawHex: string;
  /** False when only the first field of a long message is trusted; `hex` then has 28 digits. */
  complete: boolean;
  /** How many bursts it took. */
  combined: number;
  /** When the first message bit began. */
  firstBitS: number;
  bitRate: number;
  /** The spectrum was mirrored, as by swapped I and Q. */
  inverted: boolean;
}

/** A 406 MHz burst that was plainly there and could not be trusted. */
export interface UnreadableDetection extends Heard {
  type: "unreadable";
  reason: string;
}

/** `t` is when the decoder decided. */
export interface HomerDetection extends Heard {
  type: "homer";
  state: "on" | "off";
  /** When the tone was first or last heard. */
  heardT: number;
  /** The nominal frequency of the watched channel, where there is one. */
  channelHz: number | null;
}

export interface AisDetection extends Heard, AisMessage {
  type: "ais";
}

export type Detection = BurstDetection | UnreadableDetection | HomerDetection | AisDetection;

/** A detection as a signal's own decoder gives it: `offsetHz` is from the centre of its slice. */
export type SliceDetection =
  | Omit<BurstDetection, "frequencyHz">
  | Omit<UnreadableDetection, "frequencyHz">
  | Omit<HomerDetection, "frequencyHz" | "channelHz">
  | Omit<AisDetection, "frequencyHz">;
