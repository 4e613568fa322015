import { operatorDesignator } from "../../coding/baudot.ts";
import { fixed, hexadecimal, integer, named, nationalUse, opaque } from "../../coding/field-readers.ts";
import type { BitField, Sheet } from "../../coding/sheet.ts";
import { readEltDt } from "./elt-dt.ts";
import { binaryMmsi, homer121, lastDataBit, type Protocol, positionSource } from "./identity.ts";
import { NATIONAL_POSITION, readPosition, STANDARD_POSITION } from "./position.ts";
import { readRls } from "./rls.ts";

// Location protocols: bit 26 is 0, and bits 37-40 hold the code (T.001 Annex A3).

const SOURCE_AND_HOMER: BitField[] = [
  [111, 111, "Position source", positionSource, "positionSource"],
  [112, 112, "Homing device", homer121, "homing"],
];

const TAC_AND_SERIAL: BitField[] = [
  [41, 50, "Type approval (TAC)", integer, "tac"],
  [51, 64, "Serial number", integer, "serial"],
];

function standard(sheet: Sheet, beacon: string, identity: BitField[]): Protocol {
  sheet.read([...identity, [107, 110, "Fixed", fixed("1101")], ...SOURCE_AND_HOMER]);
  return {
    name: `standard location, ${beacon}`,
    position: readPosition(sheet, STANDARD_POSITION),
    defaultPosition: STANDARD_POSITION.none,
  };
}

function ship(sheet: Sheet, beacon: string, last: BitField): Protocol {
  return standard(sheet, beacon, [[41, 60, "MMSI", binaryMmsi(sheet), "mmsi"], last]);
}

function national(sheet: Sheet, beacon: string): Protocol {
  const hasOffsets = sheet.number(110) === 1;
  sheet.read([
    [41, 58, "National serial number", integer, "serial"],
    [107, 109, "Fixed", fixed("110")],
    [110, 110, "Bits 113-126 hold", named(["national data", "offsets"])],
    ...SOURCE_AND_HOMER,
    [hasOffsets ? 127 : 113, 132, "National use", nationalUse],
  ]);
  return {
    name: `national location, ${beacon}`,
    position: readPosition(sheet, NATIONAL_POSITION, hasOffsets),
    defaultPosition: NATIONAL_POSITION.none,
  };
}

const PROTOCOLS: Partial<Record<number, (sheet: Sheet) => Protocol>> = {
  2: (sheet) => ship(sheet, "EPIRB MMSI", [61, 64, "Beacon number", integer, "beaconNumber"]),
  3: (sheet) => standard(sheet, "ELT aircraft address", [[41, 64, "Aircraft address", hexadecimal, "aircraftAddress"]]),
  4: (sheet) => standard(sheet, "ELT serial", TAC_AND_SERIAL),
  5: (sheet) =>
    standard(sheet, "ELT operator", [
      [41, 55, "Operator", operatorDesignator, "operator"],
      [56, 64, "Serial number", integer, "serial"],
    ]),
  6: (sheet) => standard(sheet, "EPIRB serial", TAC_AND_SERIAL),
  7: (sheet) => standard(sheet, "PLB serial", TAC_AND_SERIAL),
  12: (sheet) => ship(sheet, "ship security", [61, 64, "Fixed", fixed("0000")]),
  14: (sheet) => standard(sheet, "test", [[41, 64, "Test data", opaque("not defined")]]),
  8: (sheet) => national(sheet, "ELT"),
  10: (sheet) => national(sheet, "EPIRB"),
  11: (sheet) => national(sheet, "PLB"),
  15: (sheet) => national(sheet, "test"),
  13: readRls,
  9: readEltDt,
};

export function readLocationProtocol(sheet: Sheet): Protocol {
  const protocol = PROTOCOLS[sheet.number(37, 40)]?.(sheet);
  if (!protocol) {
    const name = "spare location code";
    sheet.describe(37, 40, "Protocol", { text: name, faulty: true });
    sheet.read([
      [41, 85, "Identity", opaque("not defined")],
      [107, lastDataBit(sheet), "Data", opaque("not defined")],
    ]);
    return { name };
  }
  const name = sheet.fields.format === "short" ? `legacy short ${protocol.name}` : protocol.name;
  sheet.describe(37, 40, "Protocol", { text: name });
  return { ...protocol, name };
}
