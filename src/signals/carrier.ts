import * as v from "valibot";
import type { EventType, Heard } from "./event-type.ts";
import { HEARD_KEYS, HERTZ } from "./relayed.ts";

/** A strong carrier that stays and says nothing, as a failing beacon's or a stuck microphone's does. */
export interface CarrierDetection extends Heard {
  type: "carrier";
  state: "on" | "off";
  /** The nominal frequency of the watched channel. */
  channelHz: number | null;
}

export const CARRIER: EventType<CarrierDetection> = {
  type: "carrier",
  read: (found) => found,
  relayedKeys: { ...HEARD_KEYS, state: v.picklist(["on", "off"]), channelHz: HERTZ },
};
