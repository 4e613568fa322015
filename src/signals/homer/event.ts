import * as v from "valibot";
import { round } from "../../common/numbers.ts";
import type { EventType, Heard } from "../event-type.ts";
import { HEARD_KEYS, HERTZ, SECONDS } from "../relayed.ts";

/** `t` is when the decoder decided. */
export interface HomerDetection extends Heard {
  type: "homer";
  state: "on" | "off";
  /** When the tone was first or last heard. */
  heardT: number;
  /** The nominal frequency of the watched channel, where there is one. */
  channelHz: number | null;
}

export const HOMER: EventType<HomerDetection> = {
  type: "homer",
  read: (found) => ({ ...found, heardT: round(found.heardT, 3) }),
  relayedKeys: { ...HEARD_KEYS, state: v.picklist(["on", "off"]), heardT: SECONDS, channelHz: HERTZ },
  plural: "Homers",
  noun: ({ state }) => (state === "on" ? "homer" : null),
  line: ({ state, heardT }) => [
    state === "on" ? "HOMER PRESENT" : "HOMER CEASED",
    `${state === "on" ? "first" : "last"} heard at ${heardT.toFixed(1)} s`,
  ],
  row: ({ state }) => [`${state === "on" ? "First" : "Last"} heard at this time`],
  title: ({ state }) => (state === "on" ? "Homer started" : "Homer stopped"),
};
