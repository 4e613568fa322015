import { coded } from "../../../../common/coded.ts";
import { operatorDesignator } from "../../shared/baudot.ts";
import { fixed, hexadecimal, integer, named, nationalUse, notDefined } from "../../shared/field-readers.ts";
import { type LocationProtocolName, legacyShort, protocolOf } from "../../shared/protocols.ts";
import type { BitField, Sheet } from "../../shared/sheet.ts";
import { readEltDt } from "./elt-dt.ts";
import { binaryMmsi, homer121, type LocationProtocol, lastDataBit, type Protocol, positionSource } from "./identity.ts";
import { NATIONAL_POSITION, readPosition, STANDARD_POSITION } from "./position.ts";
import { readRls } from "./rls.ts";

// Location protocols: bit 26 is 0, and bits 37-40 hold the code (T.001 Annex A3).

const SOURCE_AND_HOMER: BitField[] = [
  [111, 111, "positionSource", positionSource, "positionSource"],
  [112, 112, "homingDevice", homer121, "homing"],
];

const TAC_AND_SERIAL: BitField[] = [
  [41, 50, "tac", integer, "tac"],
  [51, 64, "serial", integer, "serial"],
];

function standard(sheet: Sheet, name: LocationProtocolName, identity: BitField[]): LocationProtocol {
  sheet.read([...identity, [107, 110, "fixed", fixed("1101")], ...SOURCE_AND_HOMER]);
  return { name, position: readPosition(sheet, STANDARD_POSITION), defaultPosition: STANDARD_POSITION.none };
}

function ship(sheet: Sheet, name: LocationProtocolName, last: BitField): LocationProtocol {
  return standard(sheet, name, [[41, 60, "mmsi", binaryMmsi(sheet), "mmsi"], last]);
}

function national(sheet: Sheet, name: LocationProtocolName): LocationProtocol {
  const hasOffsets = sheet.number(110) === 1;
  sheet.read([
    [41, 58, "nationalSerialNumber", integer, "serial"],
    [107, 109, "fixed", fixed("110")],
    [110, 110, "offsetsFlag", named(["nationalData", "offsets"])],
    ...SOURCE_AND_HOMER,
    [hasOffsets ? 127 : 113, 132, "nationalUse", nationalUse],
  ]);
  return {
    name,
    position: readPosition(sheet, NATIONAL_POSITION, hasOffsets),
    defaultPosition: NATIONAL_POSITION.none,
  };
}

const PROTOCOLS: Partial<Record<number, (sheet: Sheet) => LocationProtocol>> = {
  2: (sheet) => ship(sheet, "standard location, EPIRB MMSI", [61, 64, "beaconNumber", integer, "beaconNumber"]),
  3: (sheet) =>
    standard(sheet, "standard location, ELT aircraft address", [
      [41, 64, "aircraftAddress", hexadecimal, "aircraftAddress"],
    ]),
  4: (sheet) => standard(sheet, "standard location, ELT serial", TAC_AND_SERIAL),
  5: (sheet) =>
    standard(sheet, "standard location, ELT operator", [
      [41, 55, "operator", operatorDesignator, "operator"],
      [56, 64, "serial", integer, "serial"],
    ]),
  6: (sheet) => standard(sheet, "standard location, EPIRB serial", TAC_AND_SERIAL),
  7: (sheet) => standard(sheet, "standard location, PLB serial", TAC_AND_SERIAL),
  12: (sheet) => ship(sheet, "standard location, ship security", [61, 64, "fixed", fixed("0000")]),
  14: (sheet) => standard(sheet, "standard location, test", [[41, 64, "testData", notDefined]]),
  8: (sheet) => national(sheet, "national location, ELT"),
  10: (sheet) => national(sheet, "national location, EPIRB"),
  11: (sheet) => national(sheet, "national location, PLB"),
  15: (sheet) => national(sheet, "national location, test"),
  13: readRls,
  9: readEltDt,
};

export function readLocationProtocol(sheet: Sheet): Protocol {
  const protocol = PROTOCOLS[sheet.number(37, 40)]?.(sheet);
  if (!protocol) {
    const name = "spare location code";
    sheet.describe(37, 40, "protocol", { says: coded(`protocol.${name}`), faulty: true });
    sheet.read([
      [41, 85, "identity", notDefined],
      [107, lastDataBit(sheet), "data", notDefined],
    ]);
    return { name };
  }
  const name = sheet.fields.format === "short" ? legacyShort(protocol.name) : protocol.name;
  sheet.describe(37, 40, "protocol", { says: protocolOf({ protocol: name, fields: {} }).name });
  return { ...protocol, name };
}
