import { span } from "../../../../common/bits.ts";
import { operatorDesignator } from "../../coding/baudot.ts";
import { hexadecimal, integer, named, numeric, opaque } from "../../coding/field-readers.ts";
import type { BitField, Sheet } from "../../coding/sheet.ts";
import { lastDataBit, type Protocol } from "./identity.ts";
import { HALF_DEGREE_POSITION, readPosition } from "./position.ts";

const IDENTITIES: BitField[][] = [
  [[43, 66, "Aircraft address", hexadecimal, "aircraftAddress"]],
  [
    [43, 57, "Operator", operatorDesignator, "operator"],
    [58, 66, "Serial number", integer, "serial"],
  ],
  [
    [43, 52, "Type approval (TAC)", integer, "tac"],
    [53, 66, "Serial number", integer, "serial"],
  ],
  [[43, 66, "Identity", opaque("not defined")]],
];

const TEST_IDENTITY: BitField[] = [[43, 66, "Identity", opaque("test protocol")]];

/** Each band runs from above the limit before it, up to and including its own. */
const ALTITUDE_LIMITS_M = [400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600, 6600, 7600, 8800, 10_000];
const UNKNOWN_ALTITUDE = 15;

const altitudeBand = numeric((code) => {
  if (code === UNKNOWN_ALTITUDE) return { value: null, text: "unknown" };
  const [above, upTo] = [code - 1, code].map((index): number | null => ALTITUDE_LIMITS_M[index] ?? null);
  const limits = [above && `above ${above} m`, upTo && `up to ${upTo} m`];
  return { value: [above, upTo], text: limits.filter(Boolean).join(", ") };
});

const FRESHNESS: BitField[] = [
  [
    113,
    114,
    "Age of the position",
    named({ 1: "over 60 s or default", 2: "2 to 60 s", 3: "2 s or less" }),
    "freshness",
  ],
];

function rotatingField(sheet: Sheet): BitField[] {
  return [
    [113, 114, "In place of offsets", opaque("a rotating field")],
    [115, 117, "Rotating field", named(["operator designator"])],
    sheet.holds(115, "000")
      ? [118, 132, "Operator", operatorDesignator, "operator3ld"]
      : [118, 132, "Data", opaque("not defined")],
  ];
}

/** No position has this pattern, so the first field alone shows a cancellation when the second is missing. */
function isCancellation(sheet: Sheet): boolean {
  const secondFieldAgrees = sheet.lastBit < 132 || sheet.holds(107, "00111100 0 1111 0000 0 1111 0000");
  return sheet.lastBit > 85 && sheet.holds(67, "1 11111010 1 111111010") && secondFieldAgrees;
}

/** The distress tracking protocol, code 1001. */
export function readEltDt(sheet: Sheet): Protocol {
  const isTest = new Set(span(sheet.bits, 43, 66)).size === 1;
  const protocol = { name: `ELT(DT) location${isTest ? ", test" : ""}`, defaultPosition: HALF_DEGREE_POSITION.none };
  sheet.read([
    [41, 42, "Identified by", named(["aircraft address", "operator and serial number", "TAC and serial number"])],
    ...(isTest ? TEST_IDENTITY : IDENTITIES[sheet.number(41, 42)]),
  ]);
  if (isCancellation(sheet)) {
    sheet.read([
      [67, 85, "Cancellation", () => ({ value: true, text: "the alert is cancelled" }), "cancellation"],
      [107, lastDataBit(sheet), "Cancellation", opaque("fixed pattern")],
    ]);
    return protocol;
  }
  const rotates = sheet.holds(113, "00");
  sheet.read([
    [107, 108, "Activated", named(["manual", "automatic by beacon", "automatic by external means"]), "activation"],
  ]);
  if (sheet.lastBit >= 112) sheet.fields.altitudeCode = sheet.number(109, 112);
  sheet.read([[109, 112, "Altitude", altitudeBand, "altitude"], ...(rotates ? rotatingField(sheet) : FRESHNESS)]);
  return { ...protocol, position: readPosition(sheet, HALF_DEGREE_POSITION, !rotates) };
}
