import { span } from "../../../../common/bits.ts";
import { coded } from "../../../../common/coded.ts";
import { operatorDesignator } from "../../shared/baudot.ts";
import { hexadecimal, integer, named, notDefined, numeric, opaque, term } from "../../shared/field-readers.ts";
import type { BitField, Sheet } from "../../shared/sheet.ts";
import { type LocationProtocol, lastDataBit } from "./identity.ts";
import { HALF_DEGREE_POSITION, readPosition } from "./position.ts";

const IDENTITIES: BitField[][] = [
  [[43, 66, "aircraftAddress", hexadecimal, "aircraftAddress"]],
  [
    [43, 57, "operator", operatorDesignator, "operator"],
    [58, 66, "serial", integer, "serial"],
  ],
  [
    [43, 52, "tac", integer, "tac"],
    [53, 66, "serial", integer, "serial"],
  ],
  [[43, 66, "identity", notDefined]],
];

const TEST_IDENTITY: BitField[] = [[43, 66, "identity", opaque(term("testProtocol"))]];

/** Each band runs from above the limit before it, up to and including its own. */
const ALTITUDE_LIMITS_M = [400, 800, 1200, 1600, 2200, 2800, 3400, 4000, 4800, 5600, 6600, 7600, 8800, 10_000];
const UNKNOWN_ALTITUDE = 15;

const altitudeBand = numeric((code) => {
  if (code === UNKNOWN_ALTITUDE) return { value: null, says: term("unknown") };
  const [above, upTo] = [code - 1, code].map((index): number | null => ALTITUDE_LIMITS_M[index] ?? null);
  const says = coded("meaning.altitudeBand", { above, upTo, open: above ? (upTo ? "neither" : "top") : "bottom" });
  return { value: [above, upTo], says };
});

const freshness = named({ 1: "over 60 s or default", 2: "2 to 60 s", 3: "2 s or less" });

function rotatingField(sheet: Sheet): BitField[] {
  return [
    [113, 114, "inPlaceOfOffsets", opaque(term("rotatingField"))],
    [115, 117, "rotatingField", named(["operatorDesignator"])],
    sheet.holds(115, "000")
      ? [118, 132, "operator", operatorDesignator, "operator3ld"]
      : [118, 132, "data", notDefined],
  ];
}

/** No position has this pattern, so the first field alone shows a cancellation when the second is missing. */
function isCancellation(sheet: Sheet): boolean {
  const secondFieldAgrees = sheet.lastBit < 132 || sheet.holds(107, "00111100 0 1111 0000 0 1111 0000");
  return sheet.lastBit > 85 && sheet.holds(67, "1 11111010 1 111111010") && secondFieldAgrees;
}

/** The distress tracking protocol, code 1001. */
export function readEltDt(sheet: Sheet): LocationProtocol {
  const isTest = new Set(span(sheet.bits, 43, 66)).size === 1;
  const name = isTest ? "ELT(DT) location, test" : "ELT(DT) location";
  const protocol = { name, defaultPosition: HALF_DEGREE_POSITION.none } as const;
  sheet.read([
    [41, 42, "identifiedBy", named(["aircraftAddress", "operatorAndSerial", "tacAndSerial"])],
    ...(isTest ? TEST_IDENTITY : IDENTITIES[sheet.number(41, 42)]),
  ]);
  if (isCancellation(sheet)) {
    sheet.read([
      [67, 85, "cancellation", () => ({ value: true, says: term("cancelled") }), "cancellation"],
      [107, lastDataBit(sheet), "cancellation", opaque(term("fixedPattern"))],
    ]);
    return protocol;
  }
  const rotates = sheet.holds(113, "00");
  sheet.read([
    [107, 108, "activated", named(["manual", "automatic by beacon", "automatic by external means"]), "activation"],
  ]);
  if (sheet.lastBit >= 112) sheet.fields.altitudeCode = sheet.number(109, 112);
  sheet.read([[109, 112, "altitude", altitudeBand, "altitude"]]);
  sheet.read(rotates ? rotatingField(sheet) : [[113, 114, "fixAge", freshness, "freshness"]]);
  return { ...protocol, position: readPosition(sheet, HALF_DEGREE_POSITION, !rotates) };
}
