// The events of both generations of 406 MHz beacon.

import * as v from "valibot";
import { type Coded, coded } from "../../common/coded.ts";
import type { Category, Claim, Cue, EventType, Heard } from "../event-type.ts";
import { between, HEARD_KEYS, isSamePlace, lenient, PLACE_KEYS, worded } from "../relayed.ts";
import { decodeMessage, decodeReceived } from "./decode.ts";
import { SHORT_BITS } from "./fgb/message/frame.ts";
import {
  type BurstDetection,
  CHANNEL_STEP_HZ,
  INTERVALS_S,
  isDistressTracking,
  PERIODS,
  type UnreadableDetection,
} from "./shared/facts.ts";
import type { BeaconMessage } from "./shared/message.ts";
import type { DecodedMessage } from "./shared/sheet.ts";
import { messageFix, summarize } from "./summary.ts";

/** `valid`: only the first field is trusted. `confirmed`: the same whole message again. */
export type Grade = "valid" | "complete" | "confirmed";

export interface Burst extends BeaconMessage, Pick<BurstDetection, keyof Heard | "rawHex" | "combined"> {
  grade: Grade;
  category: Category;
  /** The step of the encoded position; null with no position. */
  resolutionDeg: number | null;
  /** It came through a satellite's repeater, from anywhere that the satellite can see. */
  relayed?: true;
  /** What its frequency stands for, where the repeater is set. It holds both links' Doppler shifts. */
  uplinkHz?: number;
}

/** A logged burst. `station` is set when another station heard it. */
export type CheckedBurst = Burst & { boot: number; monotonicS: number; station?: string };

// A beacon refreshes its position every five minutes at first (T.018).
const FRESH_MINUTES = 5;
// No beacon sends above this, so what is heard there is a satellite's downlink.
const DOWNLINKS_HZ = 1e9;
// Where a real beacon can turn up: at a receiver's intermediate frequency, on its own band, and on a satellite's downlink.
const REAL_RANGES_HZ = [
  [-Infinity, 100e6],
  [405e6, 407e6],
  [DOWNLINKS_HZ, Infinity],
];

export const isRepeatedOn = ({ frequencyHz }: Pick<Heard, "frequencyHz">): boolean => (frequencyHz ?? 0) > DOWNLINKS_HZ;
/** It was sent where no rescue service listens. */
export const isTrainingOn = ({ frequencyHz }: Pick<Heard, "frequencyHz">): boolean =>
  frequencyHz !== null && !REAL_RANGES_HZ.some(([low, high]) => low <= frequencyHz && frequencyHz <= high);
const routeOf = (heard: Pick<Heard, "frequencyHz">): Pick<Burst, "relayed"> =>
  isRepeatedOn(heard) ? { relayed: true } : {};

function stalenessOf({ fields, grade }: Burst): Coded | null {
  const { fixAgeMinutes: minutes, freshness } = fields;
  if (freshness === "over 60 s or default" && grade !== "valid") return coded("staleness.overAMinute");
  if (typeof minutes !== "number" || minutes <= FRESH_MINUTES) return null;
  return minutes < 120
    ? coded("staleness.minutes", { minutes })
    : coded("staleness.hours", { hours: Math.floor(minutes / 60) });
}

export function burstClaim(burst: Burst): Claim {
  const { hexId, category, generation, fields, frequencyHz } = burst;
  const rhythm = PERIODS[generation === 2 || isDistressTracking(burst) ? "slowing" : "steady"];
  return {
    identity: hexId,
    identityKey: "hexId",
    // What is not heard here is tracked apart, as a sighting.
    category: burst.relayed ? null : category,
    fix: messageFix(burst, burst.resolutionDeg, stalenessOf(burst)),
    // Every other burst of a return-link beacon leaves it out.
    fixAgeUntold: generation === 2 && !("fixAgeMinutes" in fields),
    unclear: burst.withheld && fields.format === "short" && burst.lat === null,
    channel: { signal: generation === 1 ? "fgb" : "sgb", kind: "beacon", frequencyHz },
    training: isTrainingOn(burst),
    periodS: category === "self-test" ? null : rhythm.periodS,
    longestPeriodS: rhythm.longestPeriodS,
    // T.018 bits 124-137 carry the last four digits of the beacon's own 974xxyyyy.
    aliases:
      typeof fields.aisLast4 === "number" ? [hexId.slice(0, 15), `974 ${fields.aisLast4}`] : [hexId.slice(0, 15)],
  };
}

/** A receiver sends on only what it has corrected. The second field of an orbitography message has no code. */
function isIntact({ bch1, bch2, bch, protocol }: DecodedMessage): boolean {
  return bch1 !== "bad" && bch !== "bad" && (bch2 !== "bad" || protocol === "orbitography");
}

/** The second generation has no carrier to show a shared tuner that a weak burst is under way. */
const cueOf = (id: string, generation: 1 | 2): Cue => ({
  repeats: { id, intervalsS: INTERVALS_S[generation] },
  ...(generation === 2 && { unseenS: 1 }),
});

const BURST_HEX = v.pipe(v.string(), v.regex(/^(?:[0-9A-F]{28}|[0-9A-F]{36}|[0-9A-F]{63})$/));

export const BURST: EventType<BurstDetection & Pick<Burst, "uplinkHz">, Burst> = {
  type: "burst",
  read(found, recentOf) {
    const { type, t, frequencyHz, offsetHz, cn0DbHz, hex, rawHex, complete, combined, measured, capture, uplinkHz } =
      found;
    const message = decodeReceived(hex, rawHex, found.withheld);
    const { category, resolutionDeg } = summarize(message);
    // A combined message is made of the earlier bursts, so it is no second opinion on them.
    const repeated =
      combined === 1 && recentOf(message.hexId).some((old) => "hex" in old && old.hex === hex && !("withheld" in old));
    const grade: Grade = !complete ? "valid" : repeated ? "confirmed" : "complete";
    const heard = { type, t, frequencyHz, offsetHz, cn0DbHz };
    const kept = { ...(measured && { measured }), ...(capture && { capture }), ...(uplinkHz && { uplinkHz }) };
    return { ...heard, ...message, grade, combined, category, resolutionDeg, rawHex, ...kept, ...routeOf(heard) };
  },
  contentOf: ({ hex }) => hex,
  cue({ hex, generation, frequencyHz }) {
    const message = decodeMessage(hex);
    // A self-test comes once.
    if (message.selfTest || isRepeatedOn({ frequencyHz })) return null;
    const cue = cueOf(message.hexId, generation);
    return summarize(message).beaconClass === "EPIRB" ? { ...cue, wakes: "AIS" } : cue;
  },
  captured: true,
  claim: burstClaim,
  relayedKeys: {
    ...HEARD_KEYS,
    ...PLACE_KEYS,
    hex: BURST_HEX,
    rawHex: v.optional(BURST_HEX),
    withheld: v.optional(v.literal(true)),
    hexId: v.string(),
    uplinkHz: lenient(between(0, 1e10)),
    grade: v.picklist(["valid", "complete", "confirmed"]),
    combined: v.optional(v.pipe(between(1, 1000), v.integer()), 1),
  },
  reread(claimed) {
    const message = decodeMessage(claimed.hex);
    const intact = message.hex === claimed.hex && isIntact(message);
    if (!intact || message.hexId !== claimed.hexId || !isSamePlace(message, claimed)) return null;
    const { category, resolutionDeg } = summarize(message);
    const { hex, rawHex = hex, withheld } = claimed;
    if (withheld && hex.length !== SHORT_BITS / 4) return null;
    return {
      ...claimed,
      ...decodeReceived(hex, rawHex, withheld),
      category,
      resolutionDeg,
      rawHex,
      ...routeOf(claimed),
    };
  },
};

export const UNREADABLE: EventType<UnreadableDetection, UnreadableDetection & Pick<Burst, "relayed">> = {
  type: "unreadable",
  read: (found) => ({ ...found, ...routeOf(found) }),
  // It has no identity but its channel.
  cue(found) {
    const id = String(Math.round((found.frequencyHz ?? 0) / CHANNEL_STEP_HZ));
    return isRepeatedOn(found) ? null : cueOf(id, found.reason.coded === "unreadable.secondGeneration" ? 2 : 1);
  },
  captured: true,
  relayedKeys: { ...HEARD_KEYS, reason: v.optional(worded(500), "") },
};
