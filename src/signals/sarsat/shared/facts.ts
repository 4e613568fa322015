import type { Coded } from "../../../common/coded.ts";
import type { Emit, InSlice } from "../../decoding.ts";
import type { Heard, Interval } from "../../event-type.ts";
import type { BeaconMessage } from "./message.ts";
import { protocolOf } from "./protocols.ts";

// Where and how often 406 MHz beacons send.

/** One tuning holds both generations. */
export const BEACON_BAND = { name: "406", kind: "beacon", traffic: "bursts", rank: 0 } as const;
export const BEACON_CENTER_HZ = 406_050_000;

/** C/S T.012: channels A to S lie 3 kHz apart from 406.022 MHz. */
export const FIRST_CHANNEL_HZ = 406_022_000;
export const CHANNEL_STEP_HZ = 3000;

/** C/S T.001: each interval between bursts is drawn at random from this range. */
export const USUAL_INTERVAL_S: Interval = [47.5, 52.5];
/** No beacon is slower, so a longer interval hides a missed burst. */
export const LONGEST_INTERVAL_S = 130;

const FAST: Interval = [4.8, 5];
/** One of the usual intervals, or of the exercise's, after a missed burst. */
export const DOUBLED: Interval = [95, 106];
const SLOWED: Interval = [115, 125];

/** The intervals that each generation may use, in the order that a beacon moves through them. */
export const INTERVALS_S: Record<1 | 2, readonly Interval[]> = {
  // ELT(DT)'s three rates, the usual one, NASA's exercise, and a slowed ELT(DT).
  1: [FAST, [9.8, 10], [27, 30], USUAL_INTERVAL_S, [53, 53], DOUBLED, SLOWED],
  2: [FAST, [9.5, 10.5], [25, 35], SLOWED],
};

/** What the screen expects until it has learned better. The second generation and an ELT(DT) slow down. */
export const PERIODS = {
  steady: { periodS: 50, longestPeriodS: 75 },
  slowing: { periodS: FAST[1], longestPeriodS: LONGEST_INTERVAL_S },
};

export function isDistressTracking(message: BeaconMessage): boolean {
  return protocolOf(message).beaconClass === "ELT(DT)";
}

/** A 406 MHz message that can be trusted. `t` is the burst's start. */
export interface BurstDetection extends Heard, Pick<BeaconMessage, "withheld"> {
  type: "burst";
  generation: 1 | 2;
  /** After correction: 28 or 36 digits with sync, or 63. */
  hex: string;
  /** The bits as they were sliced, before correction. */
  rawHex: string;
  /** False when only the first field is trusted; `hex` then has 28 digits. */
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
  reason: Coded;
}

export type FoundInSlice = InSlice<BurstDetection | UnreadableDetection>;
export type EmitBurst = Emit<BurstDetection | UnreadableDetection>;
