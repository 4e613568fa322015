import { encodedFix, type Fix } from "../../common/position.ts";
import type { Category } from "../event-type.ts";
import { correctedBitsText } from "./coding/corrections.ts";
import type { BeaconMessage, Explanation, MessageSummary } from "./coding/message.ts";
import { bitRange, readMessage } from "./decode.ts";
import { HOMING_WORDS, SOURCE_WORDS } from "./fgb/message/identity.ts";
import { withinDegOf } from "./fgb/message/position.ts";
import { sgbFromHex } from "./sgb/message/codes.ts";
import { STEPS_PER_DEG } from "./sgb/message/position.ts";
import { FIRST_SYSTEM_TAC } from "./sgb/message/read.ts";

function isCancellation({ generation, hex, fields }: BeaconMessage): boolean {
  // A second-generation beacon says it twice: in its rotating field, and by clearing bits 141-154.
  return fields.cancellation === true && (generation === 1 || !sgbFromHex(hex).bits.subarray(140, 154).includes(1));
}

function categoryOf(message: BeaconMessage): Category {
  const { protocol, fields } = message;
  if (protocol === "orbitography" || fields.beaconType === "system" || Number(fields.tac) >= FIRST_SYSTEM_TAC) {
    return "system";
  }
  if (message.selfTest) return "self-test";
  if (isCancellation(message)) return "cancellation";
  return /\btest\b/.test(protocol) || fields.beaconType === "test" || fields.testProtocol ? "test" : "distress";
}

export const SHIP_SECURITY = "ship security alert";

const CLASSES: readonly (readonly [RegExp, string])[] = [
  [/ELT\(DT\)/, "ELT(DT)"],
  [/ship security/, SHIP_SECURITY],
  [/EPIRB|maritime|radio call sign/, "EPIRB"],
  [/ELT|aviation/, "ELT"],
  [/PLB/, "PLB"],
];

function beaconClassOf({ protocol, fields }: BeaconMessage): string | null {
  const description = String(fields.beaconType ?? fields.serialType ?? protocol);
  return CLASSES.find(([pattern]) => pattern.test(description))?.[1] ?? null;
}

const IDENTITY_LABELS = {
  mmsi: "MMSI",
  callSign: "call sign",
  registration: "registration",
  aircraftAddress: "aircraft address",
  operator: "operator",
  operator3ld: "operator",
  operatorSerial: "operator's serial",
  serial: "serial",
  tac: "TAC",
};

function identityOf({ fields }: BeaconMessage): string | null {
  const parts = Object.entries(IDENTITY_LABELS)
    .filter(([key, label]) => (fields[key] ?? "") !== "" && !(label === "operator" && fields[key] === "ZGA"))
    .map(([key, label]) => `${label} ${fields[key]}`);
  return [...new Set(parts)].join(", ") || null;
}

/** Words from bits 107-112, which have no check in a short message and are not to be trusted in a cut long one. */
function fromSecondField({ fields }: BeaconMessage, words: string | undefined): string | null {
  if (words === undefined || fields.tail) return null;
  return fields.format === "short" ? `${words} (unverified)` : words;
}

function homingOf(message: BeaconMessage): string | null {
  const { homing } = message.fields;
  if (typeof homing === "boolean") return homing ? "fitted" : "none";
  if (typeof homing !== "string") return null;
  const words = HOMING_WORDS[homing] ?? homing;
  // User protocols name their homing device in the first field.
  return message.protocol.includes("user") ? words : fromSecondField(message, words);
}

function resolutionDegOf({ generation, lat, fields }: BeaconMessage): number | null {
  if (lat === null) return null;
  return generation === 2 ? 1 / STEPS_PER_DEG : Number(fields.resolutionArcsec) / 3600;
}

export function summarize(message: BeaconMessage): MessageSummary {
  const { emergency, positionSource } = message.fields;
  const emergencyWords = emergency === undefined ? undefined : [emergency].flat().join(", ") || "unspecified";
  return {
    category: categoryOf(message),
    beaconClass: beaconClassOf(message),
    identity: identityOf(message),
    emergency: fromSecondField(message, emergencyWords),
    homing: homingOf(message),
    positionSource: fromSecondField(message, SOURCE_WORDS[String(positionSource)]),
    resolutionDeg: resolutionDegOf(message),
  };
}

const TAIL_NOTES: Readonly<Record<string, string>> = {
  absent: "This long message ends at bit 112",
  filler: "Bits 113-144 are filler",
  unreadable: "The second field failed its BCH check",
};

function correctionNotes(message: BeaconMessage): string[] {
  const { generation, hex, fields } = message;
  const bits = correctedBitsText(message);
  if (!bits) return [];
  const correction = `Corrected ${bits}: the message is ${hex}.`;
  // At their full reach the first generation's codes accept 4 % and 18 % of random words. A burst was judged otherwise.
  const isDoubtful = generation === 1 && !("rawHex" in message) && (fields.bch1Errors === 3 || fields.bch2Errors === 2);
  return isDoubtful
    ? [correction, "That is the most that can be corrected, and a mistyped digit can look the same. Check the digits."]
    : [correction];
}

/** What was corrected, left out or found odd, in sentences. */
export function messageNotes(message: BeaconMessage): string[] {
  const { hex, hexId, fields } = message;
  const notes = correctionNotes(message);
  if (fields.tail)
    notes.push(`${TAIL_NOTES[String(fields.tail)]}, so only the identity and any coarse position are used.`);
  if (fields.ifPaddedRight) {
    notes.push(
      `Do not rely on this identity or position: the two pad bits seem to be on the right. If so, the message is ${fields.ifPaddedRight}.`,
    );
  }
  if (hex.length === 15 && hex !== hexId)
    notes.push(`Position bits were left in this ID. With their defaults it is ${hexId}.`);
  if (hex.length === 51) notes.push("Without its parity this message cannot be checked for mistakes.");
  for (const row of readMessage(hex).sheet.faults) {
    notes.push(`Not as the standard has it: ${row.name} (${bitRange(row)}): ${row.meaning}.`);
  }
  return notes;
}

export function fieldRows({ hex }: BeaconMessage): Explanation["rows"] {
  return readMessage(hex).sheet.rows.sort((a, b) => a.firstBit - b.firstBit);
}

export function explain(message: BeaconMessage): Explanation {
  return { notes: messageNotes(message), rows: fieldRows(message) };
}

export function messageFix({ lat, lon }: BeaconMessage, stepDeg: number | null, staleness: string | null): Fix | null {
  if (lat === null || lon === null) return null;
  return encodedFix({ lat, lon }, stepDeg ?? 0, withinDegOf(stepDeg ?? 0), staleness);
}
