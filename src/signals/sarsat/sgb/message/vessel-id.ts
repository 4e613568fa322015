import { baudot, operatorDesignator } from "../../coding/baudot.ts";
import { coded, fixed, hexadecimal, integer, numeric, opaque } from "../../coding/field-readers.ts";
import type { BitField, FieldReader, Sheet } from "../../coding/sheet.ts";

const NO_MMSI = 111_111;
const NO_AIS = 10_922;

const mmsi = numeric((number) => {
  const value = number === NO_MMSI ? null : String(number).padStart(9, "0");
  return { value, text: value ?? "none", faulty: number > 999_999_999 };
});

const aisIdentity = numeric((number) =>
  number === NO_AIS
    ? { value: null, text: "none" }
    : { value: number, text: `974xx${String(number).padStart(4, "0")}`, faulty: number > 9999 },
);

const textOrNone: FieldReader = (bits) => {
  const meaning = baudot(bits);
  return meaning.value === "" ? { value: null, text: "none" } : meaning;
};

const optionalOperator: FieldReader = (bits) => (bits.includes(1) ? operatorDesignator(bits) : { text: "not given" });

const TYPES = {
  0: "none",
  1: "MMSI",
  2: "call sign",
  3: "aircraft registration",
  4: "aircraft address",
  5: "operator and serial number",
  7: "system testing",
};

const LAYOUTS: Partial<Record<number, BitField[]>> = {
  1: [
    [94, 123, "MMSI", mmsi, "mmsi"],
    [124, 137, "AIS identity", aisIdentity, "aisLast4"],
  ],
  2: [
    [94, 135, "Call sign", textOrNone, "callSign"],
    [136, 137, "Spare", fixed("00")],
  ],
  3: [
    [94, 135, "Registration", textOrNone, "registration"],
    [136, 137, "Spare", fixed("00")],
  ],
  4: [
    [94, 117, "Aircraft address", hexadecimal, "aircraftAddress"],
    [118, 132, "Operator", optionalOperator, "operator"],
    [133, 137, "Spare", fixed("00000")],
  ],
  5: [
    [94, 108, "Operator", operatorDesignator, "operator"],
    [109, 120, "Operator's serial number", integer, "operatorSerial"],
    [121, 137, "Spare", fixed("1".repeat(17))],
  ],
};

/** Bits 91-137 of a message, or the same fields from `firstBit` of an ID. */
export function vesselIdFields(sheet: Sheet, firstBit = 91): BitField[] {
  const layout = LAYOUTS[sheet.number(firstBit, firstBit + 2)] ?? [
    [94, 137, "Vessel ID", opaque("none, or national use")],
  ];
  const table: BitField[] = [[91, 93, "Vessel ID type", coded(TYPES), "vesselIdType"], ...layout];
  return table.map(([first, last, ...rest]) => [first + firstBit - 91, last + firstBit - 91, ...rest]);
}
