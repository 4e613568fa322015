import { baudot, operatorDesignator } from "../../shared/baudot.ts";
import { fixed, hexadecimal, integer, listed, literal, numeric, opaque, term } from "../../shared/field-readers.ts";
import type { BitField, FieldReader, Sheet } from "../../shared/sheet.ts";

const NO_MMSI = 111_111;
const NO_AIS = 10_922;
const NONE = { value: null, says: term("none") };

const mmsi = numeric((number) =>
  number === NO_MMSI ? NONE : { ...literal(String(number).padStart(9, "0")), faulty: number > 999_999_999 },
);

const aisIdentity = numeric((value) =>
  value === NO_AIS ? NONE : { ...literal(`974xx${String(value).padStart(4, "0")}`), value, faulty: value > 9999 },
);

const textOrNone: FieldReader = (bits) => {
  const meaning = baudot(bits);
  return meaning.value === "" ? NONE : meaning;
};

const optionalOperator: FieldReader = (bits) =>
  bits.includes(1) ? operatorDesignator(bits) : { says: term("notGiven") };

const idType = listed([
  "none",
  "mmsi",
  "callSign",
  "registration",
  "aircraftAddress",
  "operatorAndSerial",
  "spare",
  "systemTesting",
]);

const LAYOUTS: Partial<Record<number, BitField[]>> = {
  1: [
    [94, 123, "mmsi", mmsi, "mmsi"],
    [124, 137, "aisIdentity", aisIdentity, "aisLast4"],
  ],
  2: [
    [94, 135, "callSign", textOrNone, "callSign"],
    [136, 137, "spare", fixed("00")],
  ],
  3: [
    [94, 135, "registration", textOrNone, "registration"],
    [136, 137, "spare", fixed("00")],
  ],
  4: [
    [94, 117, "aircraftAddress", hexadecimal, "aircraftAddress"],
    [118, 132, "operator", optionalOperator, "operator"],
    [133, 137, "spare", fixed("00000")],
  ],
  5: [
    [94, 108, "operator", operatorDesignator, "operator"],
    [109, 120, "operatorSerial", integer, "operatorSerial"],
    [121, 137, "spare", fixed("1".repeat(17))],
  ],
};

/** Bits 91-137 of a message, or the same fields from `firstBit` of an ID. */
export function vesselIdFields(sheet: Sheet, firstBit = 91): BitField[] {
  const layout = LAYOUTS[sheet.number(firstBit, firstBit + 2)] ?? [
    [94, 137, "vesselId", opaque(term("noneOrNational"))],
  ];
  const table: BitField[] = [[91, 93, "vesselIdType", idType, "vesselIdType"], ...layout];
  return table.map(([first, last, ...rest]) => [first + firstBit - 91, last + firstBit - 91, ...rest]);
}
