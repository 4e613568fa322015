import * as v from "valibot";
import { type Coded, coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import type { EventType, Heard } from "../event-type.ts";
import { HEARD_KEYS, HERTZ, lenient, SECONDS, worded } from "../relayed.ts";

/** `t` is when the decoder decided. */
export interface HomerDetection extends Heard {
  type: "homer";
  state: "on" | "off";
  /** When the tone was first or last heard. */
  heardT: number;
  /** The nominal frequency of the watched channel, where there is one. */
  channelHz: number | null;
  /** How it breaks the rules, if it does: a slow sweep of narrow range is a flat battery's mark. */
  outOfLimits?: Coded;
  /** On a start: it was already on before the receiver restarted, and this is the same activation. */
  resumed?: true;
  /** On an end that nobody heard: its last UTC on the air, if that is known. It had stopped by `heardT`. */
  stoppedAfter?: string | null;
}

/** Only ELTs of before 2000 may be so. */
export const NO_CARRIER = coded("homer.noCarrier");

export const lacksCarrier = (outOfLimits?: Coded): boolean =>
  [outOfLimits?.values?.faults].flat().some((fault) => Bun.deepEquals(fault, NO_CARRIER));

export const HOMER: EventType<HomerDetection> = {
  type: "homer",
  read: (found) => ({ ...found, heardT: round(found.heardT, 3) }),
  relayedKeys: {
    ...HEARD_KEYS,
    state: v.picklist(["on", "off"]),
    heardT: SECONDS,
    channelHz: HERTZ,
    outOfLimits: lenient(worded(80)),
    resumed: lenient(v.literal(true)),
    stoppedAfter: lenient(v.nullable(v.pipe(v.string(), v.isoTimestamp()))),
  },
};
