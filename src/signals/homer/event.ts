import * as v from "valibot";
import { round } from "../../common/numbers.ts";
import type { EventType, Heard } from "../event-type.ts";
import { HEARD_KEYS, HERTZ, lenient, oneLine, SECONDS } from "../relayed.ts";

/** `t` is when the decoder decided. */
export interface HomerDetection extends Heard {
  type: "homer";
  state: "on" | "off";
  /** When the tone was first or last heard. */
  heardT: number;
  /** The nominal frequency of the watched channel, where there is one. */
  channelHz: number | null;
  /** How it breaks the rules, if it does: "slow sweep, narrow range" is a flat battery's mark. */
  outOfLimits?: string;
}

/** Among `outOfLimits`. Only ELTs of before 2000 may be so. */
export const NO_CARRIER = "no steady carrier";

const limitsWords = ({ outOfLimits }: HomerDetection): string | null =>
  outOfLimits ? `out of limits: ${outOfLimits}` : null;

export const HOMER: EventType<HomerDetection> = {
  type: "homer",
  read: (found) => ({ ...found, heardT: round(found.heardT, 3) }),
  relayedKeys: {
    ...HEARD_KEYS,
    state: v.picklist(["on", "off"]),
    heardT: SECONDS,
    channelHz: HERTZ,
    outOfLimits: lenient(oneLine(80)),
  },
  plural: "Homers",
  noun: ({ state }) => (state === "on" ? "homer" : null),
  line: (body) => [
    body.state === "on" ? "HOMER PRESENT" : "HOMER CEASED",
    `${body.state === "on" ? "first" : "last"} heard at ${body.heardT.toFixed(1)} s`,
    limitsWords(body),
  ],
  row: (body) => [`${body.state === "on" ? "First" : "Last"} heard at this time`, limitsWords(body)],
  title: ({ state }) => (state === "on" ? "Homer started" : "Homer stopped"),
};
