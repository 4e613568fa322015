import * as v from "valibot";
import { coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import type { EventType, Heard } from "../event-type.ts";
import { between, HERTZ } from "../relayed.ts";
import { BURST, type Burst, burstClaim } from "../sarsat/burst.ts";
import { messageFix } from "../sarsat/summary.ts";
import { type Noted, TICKS } from "./frame.ts";

/** `frequencyHz`, `offsetHz` and `cn0DbHz` are those of the satellite's own carrier. `hex` has its sync. */
export interface DownlinkDetection extends Heard, Noted {
  type: "downlink";
  rawHex: string;
}

/** A burst as a satellite heard it, perhaps hours ago and anywhere on Earth. `frequencyHz` is what it measured. */
export interface Downlink extends Omit<Burst, "type">, Omit<Noted, "uplinkHz"> {
  type: "downlink";
  /** The satellite's own, as it was heard here. */
  carrierHz: number | null;
}

export const asBurst = (downlink: Downlink): Burst => ({ ...downlink, type: "burst", relayed: true });

export const DOWNLINK: EventType<DownlinkDetection, Downlink> = {
  type: "downlink",
  read({ tick, live, uplinkHz, uplinkCn0DbHz, uplinkDbm, ...found }) {
    const isShort = Number.parseInt(found.hex[6], 16) < 8;
    const heard = { ...found, type: "burst", frequencyHz: round(uplinkHz, 3), generation: 1, combined: 1 } as const;
    const unmeasured = { firstBitS: found.t, bitRate: 0, inverted: false };
    const burst = BURST.read({ ...heard, ...unmeasured, complete: isShort || found.hex.length > 28 }, () => []);
    const noted = { tick, live, uplinkCn0DbHz, uplinkDbm: round(uplinkDbm, 2) };
    return { ...burst, type: "downlink", ...noted, carrierHz: found.frequencyHz };
  },
  relayedKeys: {
    ...BURST.relayedKeys,
    tick: v.pipe(between(0, TICKS - 1), v.integer()),
    live: v.boolean(),
    uplinkCn0DbHz: between(0, 100),
    uplinkDbm: between(-200, 0),
    carrierHz: HERTZ,
  },
  reread(claimed) {
    const burst = BURST.reread?.({ ...claimed, type: "burst" });
    return burst?.generation === 1 ? { ...claimed, ...burst, type: "downlink" } : null;
  },
  claim(downlink) {
    const staleness = downlink.live ? null : coded("staleness.stored");
    return { ...burstClaim(asBurst(downlink)), fix: messageFix(downlink, downlink.resolutionDeg, staleness) };
  },
};
