import { type Coded, coded, isCoded } from "../../common/coded.ts";
import { encodedFix, type Fix } from "../../common/position.ts";
import type { Category } from "../event-type.ts";
import { bitRange, readMessage } from "./decode.ts";
import { withinDegOf } from "./fgb/message/position.ts";
import { sgbFromHex } from "./sgb/message/codes.ts";
import { STEPS_PER_DEG } from "./sgb/message/position.ts";
import { FIRST_SYSTEM_TAC } from "./sgb/message/read.ts";
import { NO_DESIGNATOR } from "./shared/baudot.ts";
import { type Term, term } from "./shared/field-readers.ts";
import type { BeaconMessage, Explanation } from "./shared/message.ts";
import { type BeaconClass, protocolOf } from "./shared/protocols.ts";

/** What the message does not carry is null. */
export interface MessageSummary {
  category: Category;
  protocol: Coded;
  /** Its words are under `term`. */
  beaconClass: BeaconClass | null;
  /** Such as the MMSI, or the serial number and TAC. */
  identity: Coded | null;
  emergency: Coded | null;
  homing: Coded | null;
  positionSource: Coded | null;
  /** The step of the encoded position: the beacon is within half of it each way. */
  resolutionDeg: number | null;
}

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
  return protocolOf(message).isTest ? "test" : "distress";
}

const IDENTITY_KEYS = [
  "mmsi",
  "callSign",
  "registration",
  "aircraftAddress",
  "operator",
  "operatorSerial",
  "serial",
  "tac",
] as const;

function identityOf({ fields }: BeaconMessage): Coded | null {
  const operators = [...new Set([fields.operator, fields.operator3ld])].filter((name) => name !== NO_DESIGNATOR);
  const items = IDENTITY_KEYS.flatMap((key) =>
    (key === "operator" ? operators : [fields[key]])
      .filter((value) => (value ?? "") !== "")
      .map((value) => coded(`identity.${key}`, { value: String(value) })),
  );
  return items.length > 0 ? coded("meaning.list", { items }) : null;
}

/** From bits 107-112, which have no check in a short message and are not to be trusted in a cut long one. */
function fromSecondField({ fields }: BeaconMessage, key: string): Coded | null {
  if (fields[key] === undefined || fields.tail) return null;
  const terms = [fields[key]].flat() as Term[];
  const meaning = terms.length > 0 ? coded("meaning.list", { items: terms.map(term) }) : term("unspecified");
  return fields.format === "short" ? coded("meaning.unverified", { meaning }) : meaning;
}

function emergencyOf(message: BeaconMessage): Coded | null {
  const mayHaveOne = message.withheld && message.fields.format === "short" && protocolOf(message).isUser;
  return mayHaveOne ? coded("meaning.withheld") : fromSecondField(message, "emergency");
}

function homingOf(message: BeaconMessage): Coded | null {
  const { homing } = message.fields;
  if (typeof homing === "boolean") return term(homing ? "fitted" : "none");
  return homing && protocolOf(message).isUser ? term(homing as Term) : fromSecondField(message, "homing");
}

function resolutionDegOf({ generation, lat, fields }: BeaconMessage): number | null {
  if (lat === null) return null;
  return generation === 2 ? 1 / STEPS_PER_DEG : Number(fields.resolutionArcsec) / 3600;
}

export function summarize(message: BeaconMessage): MessageSummary {
  const { name, beaconClass = null } = protocolOf(message);
  return {
    category: categoryOf(message),
    protocol: name,
    beaconClass,
    identity: identityOf(message),
    emergency: emergencyOf(message),
    homing: homingOf(message),
    positionSource: fromSecondField(message, "positionSource"),
    resolutionDeg: resolutionDegOf(message),
  };
}

/** The digits for people. Those that hold bits which were withheld are question marks. */
export const shownHex = ({ hex, withheld }: Pick<BeaconMessage, "hex" | "withheld">): string =>
  withheld ? `${hex.slice(0, -2)}??` : hex;

/** What was corrected, left out or found odd. */
export function messageNotes(message: BeaconMessage): Coded[] {
  const { generation, hex, hexId, fields, withheld } = message;
  const bits = fields.correctedBits as number[] | undefined;
  // At their full reach the first generation's codes accept 4 % and 18 % of random words. A burst was judged otherwise.
  const isDoubtful = generation === 1 && !("rawHex" in message) && (fields.bch1Errors === 3 || fields.bch2Errors === 2);
  const notes = [
    bits && coded("message.corrected", { count: bits.length, bits, hex: shownHex(message) }),
    isDoubtful && coded("message.fullReach"),
    fields.tail && coded("message.tail", { tail: String(fields.tail) }),
    withheld && coded("message.withheld"),
    fields.paddedRight && coded("message.paddedRight", { hex }),
    hex.length === 15 && hex !== hexId && coded("message.positionInId", { hexId }),
    hex.length === 51 && coded("message.noParity"),
    ...readMessage(hex, withheld).sheet.faults.map((row) =>
      coded("message.fault", { field: coded(`bitField.${row.code}`), bits: bitRange(row), meaning: row.meaning }),
    ),
  ];
  return notes.filter(isCoded);
}

export function fieldRows({ hex, withheld }: BeaconMessage): Explanation["rows"] {
  return readMessage(hex, withheld).sheet.rows.sort((a, b) => a.firstBit - b.firstBit);
}

export function explain(message: BeaconMessage): Explanation {
  return { notes: messageNotes(message), rows: fieldRows(message) };
}

export function messageFix({ lat, lon }: BeaconMessage, stepDeg: number | null, staleness: Coded | null): Fix | null {
  if (lat === null || lon === null) return null;
  return encodedFix({ lat, lon }, stepDeg ?? 0, withinDegOf(stepDeg ?? 0), staleness);
}
