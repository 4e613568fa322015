// The events of both generations of 406 MHz beacon.
import * as v from "valibot";
import type { BeaconType, Category, Claim, Details, EventType, Heard, Lines } from "../event-type.ts";
import { between, HEARD_KEYS, isSamePlace, lenient, oneLine, PLACE_KEYS } from "../relayed.ts";
import { correctedBitsText } from "./coding/corrections.ts";
import type { BeaconMessage } from "./coding/message.ts";
import type { DecodedMessage } from "./coding/sheet.ts";
import { decodeMessage, decodeReceived } from "./decode.ts";
import {
  type BurstDetection,
  CHANNEL_STEP_HZ,
  INTERVALS_S,
  isDistressTracking,
  PERIODS,
  type UnreadableDetection,
} from "./facts.ts";
import { explain, fieldRows, messageFix, SHIP_SECURITY, summarize } from "./summary.ts";

/** `valid`: only the first field of a long message is trusted. `confirmed`: the same whole message again. */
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

const GRADE_WORDS: Record<Grade, string> = {
  valid: "Only the first part of the message could be trusted. The identity is good; any position is coarse.",
  complete: "The whole message passed its checks. It has been heard once so far.",
  confirmed: "The whole message passed its checks, and the very same message was heard again.",
};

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

export const isRelayed = ({ frequencyHz }: Pick<Heard, "frequencyHz">): boolean => (frequencyHz ?? 0) > DOWNLINKS_HZ;
const routeOf = (heard: Pick<Heard, "frequencyHz">): Pick<Burst, "relayed"> =>
  isRelayed(heard) ? { relayed: true } : {};
const RELAYED_WORDS = "relayed by a satellite";

function stalenessOf({ fields, grade }: Burst): string | null {
  const { fixAgeMinutes: minutes, freshness } = fields;
  if (freshness === "over 60 s or default" && grade !== "valid") return "over 1 min old when sent";
  if (typeof minutes !== "number" || minutes <= FRESH_MINUTES) return null;
  return `${minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h`} old when sent`;
}

function claim(burst: Burst): Claim {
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
    channel: { signal: generation === 1 ? "fgb" : "sgb", kind: "beacon", frequencyHz },
    training: frequencyHz !== null && !REAL_RANGES_HZ.some(([low, high]) => low <= frequencyHz && frequencyHz <= high),
    periodS: category === "self-test" ? null : rhythm.periodS,
    longestPeriodS: rhythm.longestPeriodS,
    // T.018 bits 124-137 carry the last four digits of the beacon's own 974xxyyyy.
    aliases:
      typeof fields.aisLast4 === "number" ? [hexId.slice(0, 15), `974 ${fields.aisLast4}`] : [hexId.slice(0, 15)],
  };
}

const countryOf = ({ country, countryCode }: BeaconMessage): string => `${country} (${countryCode})`;

/** Who a message is from, in plain words. */
export function messageDetails(message: BeaconMessage): Details {
  const { beaconClass, identity, emergency, homing } = summarize(message);
  return {
    "Hex ID": { code: message.hexId },
    Country: countryOf(message),
    Beacon: beaconClass,
    Identity: identity,
    Emergency: emergency,
    Homing: homing,
    Protocol: `${message.protocol}, ${message.generation === 1 ? "first" : "second"} generation`,
  };
}

// What a rescue centre's own alert (SIT 185) gives of a message, besides identity and position.
const REPORTED_FIELDS = [
  "Beacon number",
  "ELT number",
  "AIS identity",
  "Activated",
  "Can be activated",
  "Triggered by",
  "Switched off",
  "Time since activation",
  "Altitude",
  "Time of the position",
  "GNSS status",
  "Battery",
  "Return link",
  "Return link provider",
  "Acknowledgement received",
];

function reportedFields(message?: BeaconMessage): Lines {
  const rows = message ? fieldRows(message) : [];
  return Object.fromEntries(
    rows.filter(({ name }) => REPORTED_FIELDS.includes(name)).map(({ name, meaning }) => [name, meaning]),
  );
}

export const BURST_BEACON: BeaconType<Burst> = {
  claim,
  names: { signal: "406 MHz", subject: "406 MHz distress beacon", identity: "Hex ID" },
  whose: ({ country }) => country,
  card: (burst) => ({
    kind: [summarize(burst).beaconClass ?? burst.protocol, burst.generation === 2 && "2nd generation"],
    // "Valid", the lowest grade, would sound like the highest.
    quality: burst.grade === "valid" ? "partly read" : burst.grade,
    partial: burst.grade === "valid",
  }),
  page(burst) {
    const { hex, grade, combined } = burst;
    const text = GRADE_WORDS[grade] + (combined > 1 ? ` It took ${combined} weak bursts together.` : "");
    return [messageDetails(burst), { "Last message": { code: hex }, Grade: { strong: `${grade}.`, text } }];
  },
  placemark: (burst) => [
    { Country: countryOf(burst), ID: burst.hexId, Protocol: burst.protocol },
    { Grade: burst.grade, Message: burst.hex, Route: burst.relayed ? RELAYED_WORDS : null },
  ],
  alertName: (burst) => (summarize(burst).beaconClass === SHIP_SECURITY ? "SHIP SECURITY ALERT" : null),
  alert(burst, recent) {
    const { beaconClass, identity, emergency, homing } = summarize(burst);
    const what = [beaconClass ?? burst.protocol, identity].filter(Boolean).join(", ");
    return [
      { Country: countryOf(burst), Beacon: what, "Emergency code": emergency ?? "none sent" },
      {
        // A second-generation beacon's fields take turns.
        ...reportedFields(
          burst.generation === 2 && !("altitude" in burst.fields)
            ? recent.findLast(({ fields }) => "altitude" in fields)
            : undefined,
        ),
        ...reportedFields(burst),
        Homing: homing ?? "not stated",
        Remarks:
          beaconClass === SHIP_SECURITY
            ? "This alert is covert. Do not call the ship; follow the security procedures."
            : null,
        "Raw hex": burst.hex,
      },
    ];
  },
  positionSource: (burst) => summarize(burst).positionSource,
  explain,
};

/** A receiver sends on only what it has corrected. The second field of an orbitography message has no code. */
function isIntact({ bch1, bch2, bch, protocol }: DecodedMessage): boolean {
  return bch1 !== "bad" && bch !== "bad" && (bch2 !== "bad" || protocol === "orbitography");
}

function correctionOf(burst: Burst): string[] {
  const bits = correctedBitsText(burst);
  return bits ? [`corrected ${bits}`] : [];
}

const BURST_HEX = v.pipe(v.string(), v.regex(/^(?:[0-9A-F]{28}|[0-9A-F]{36}|[0-9A-F]{63})$/));

export const BURST: EventType<BurstDetection & Pick<Burst, "uplinkHz">, Burst> = {
  type: "burst",
  read(found, recentOf) {
    const { type, t, frequencyHz, offsetHz, cn0DbHz, hex, rawHex, complete, combined, measured, capture, uplinkHz } =
      found;
    const message = decodeReceived(hex, rawHex);
    const { category, resolutionDeg } = summarize(message);
    // A combined message is made of the earlier bursts, so it is no second opinion on them.
    const repeated = combined === 1 && recentOf(message.hexId).some((old) => "hex" in old && old.hex === message.hex);
    const grade: Grade = !complete ? "valid" : repeated ? "confirmed" : "complete";
    const heard = { type, t, frequencyHz, offsetHz, cn0DbHz };
    const kept = { ...(measured && { measured }), ...(capture && { capture }), ...(uplinkHz && { uplinkHz }) };
    return { ...heard, ...message, grade, combined, category, resolutionDeg, rawHex, ...kept, ...routeOf(heard) };
  },
  contentOf: ({ hex }) => hex,
  cue({ hex, generation, frequencyHz }) {
    const message = decodeMessage(hex);
    // A self-test comes once.
    if (message.selfTest || isRelayed({ frequencyHz })) return null;
    const repeats = { id: message.hexId, intervalsS: INTERVALS_S[generation] };
    return summarize(message).beaconClass === "EPIRB" ? { repeats, wakes: "AIS" } : { repeats };
  },
  captureTitle: ({ hex }) => `406 MHz burst ${hex}`,
  relayedKeys: {
    ...HEARD_KEYS,
    ...PLACE_KEYS,
    hex: BURST_HEX,
    rawHex: v.optional(BURST_HEX),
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
    const { hex, rawHex = hex } = claimed;
    return { ...claimed, ...decodeReceived(hex, rawHex), category, resolutionDeg, rawHex, ...routeOf(claimed) };
  },
  plural: "All 406 MHz bursts",
  noun: () => "burst",
  line: (burst, place) => [
    `406 ${burst.category.toUpperCase()} ${burst.hexId}`,
    burst.relayed === true && RELAYED_WORDS,
    countryOf(burst),
    place,
    burst.protocol,
    burst.combined > 1 ? `${burst.grade} from ${burst.combined} bursts` : burst.grade,
    burst.hex,
    ...correctionOf(burst),
  ],
  row: (burst, place) => [
    burst.relayed === true && RELAYED_WORDS,
    place ?? "no position",
    burst.grade,
    burst.combined > 1 && `from ${burst.combined} bursts`,
    ...correctionOf(burst),
  ],
  beacon: BURST_BEACON,
};

export const UNREADABLE: EventType<UnreadableDetection, UnreadableDetection & Pick<Burst, "relayed">> = {
  type: "unreadable",
  read: (found) => ({ ...found, ...routeOf(found) }),
  // It has no identity but its channel.
  cue(found) {
    const id = String(Math.round((found.frequencyHz ?? 0) / CHANNEL_STEP_HZ));
    return isRelayed(found) ? null : { repeats: { id, intervalsS: INTERVALS_S[1] } };
  },
  captureTitle: () => "Unreadable 406 MHz burst",
  relayedKeys: { ...HEARD_KEYS, reason: v.optional(oneLine(500), "") },
  plural: "Unreadable bursts",
  noun: () => "unreadable burst",
  line: ({ reason }) => ["406 UNREADABLE", reason],
  row: ({ reason }) => [reason],
  title: () => "Unreadable burst",
};
