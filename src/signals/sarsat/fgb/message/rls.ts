import { integer, named, numeric, SPARE, yesNo } from "../../coding/field-readers.ts";
import type { BitField, Sheet } from "../../coding/sheet.ts";
import { binaryMmsi, homer121, type Protocol, positionSource } from "./identity.ts";
import { HALF_DEGREE_POSITION, readPosition } from "./position.ts";

/** By beacon type. The test type has no series. */
const TAC_SERIES = [2000, 1000, 3000, 0];

function bySerial(sheet: Sheet): BitField[] {
  const series = TAC_SERIES[sheet.number(41, 42)];
  const tac = numeric((number) => ({ value: series + number, text: String(series + number) }));
  return [
    [41, 42, "Beacon type", named(["ELT", "EPIRB", "PLB", "test"]), "beaconType"],
    [43, 52, "Type approval (TAC)", tac, "tac"],
    [53, 66, "Serial number", integer, "serial"],
  ];
}

function byMmsi(sheet: Sheet): BitField[] {
  return [
    [41, 42, "Beacon type", named(["EPIRB (first)", "EPIRB (second)", "PLB", "test"]), "beaconType"],
    [43, 46, "Identified by", named({ 15: "MMSI" })],
    [47, 66, "MMSI", binaryMmsi(sheet), "mmsi"],
  ];
}

const RETURN_LINK: BitField[] = [
  [107, 107, "Position source", positionSource, "positionSource"],
  [108, 108, "Homing device", homer121, "homing"],
  [109, 109, "Accepts acknowledgement", yesNo, "rlmType1Accepted"],
  [110, 110, "Accepts manual messages", yesNo, "rlmManualAccepted"],
  [111, 111, "Acknowledgement received", yesNo, "rlmType1Received"],
  [112, 112, "Manual message received", yesNo, "rlmManualReceived"],
  [113, 114, "Return link provider", named([SPARE, "Galileo", "GLONASS", "BDS"]), "rlsProvider"],
];

/** The Return Link Service protocol, code 1101. */
export function readRls(sheet: Sheet): Protocol {
  const hasMmsi = sheet.holds(43, "1111");
  sheet.read([...(hasMmsi ? byMmsi(sheet) : bySerial(sheet)), ...RETURN_LINK]);
  return {
    name: `RLS location, ${hasMmsi ? "MMSI" : "serial"}`,
    position: readPosition(sheet, HALF_DEGREE_POSITION),
    defaultPosition: HALF_DEGREE_POSITION.none,
  };
}
