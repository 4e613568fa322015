import { integer, literal, named, numeric, yesNo } from "../../shared/field-readers.ts";
import type { BitField, Sheet } from "../../shared/sheet.ts";
import { binaryMmsi, homer121, type LocationProtocol, positionSource } from "./identity.ts";
import { HALF_DEGREE_POSITION, readPosition } from "./position.ts";

/** By beacon type. The test type has no series. */
const TAC_SERIES = [2000, 1000, 3000, 0];

function bySerial(sheet: Sheet): BitField[] {
  const series = TAC_SERIES[sheet.number(41, 42)];
  const tac = numeric((number) => literal(series + number));
  return [
    [41, 42, "beaconType", named(["ELT", "EPIRB", "PLB", "test"]), "beaconType"],
    [43, 52, "tac", tac, "tac"],
    [53, 66, "serial", integer, "serial"],
  ];
}

function byMmsi(sheet: Sheet): BitField[] {
  return [
    [41, 42, "beaconType", named(["EPIRB (first)", "EPIRB (second)", "PLB", "test"]), "beaconType"],
    [43, 46, "identifiedBy", named({ 15: "mmsi" })],
    [47, 66, "mmsi", binaryMmsi(sheet), "mmsi"],
  ];
}

const RETURN_LINK: BitField[] = [
  [107, 107, "positionSource", positionSource, "positionSource"],
  [108, 108, "homingDevice", homer121, "homing"],
  [109, 109, "acceptsAcknowledgement", yesNo, "rlmType1Accepted"],
  [110, 110, "acceptsManualMessages", yesNo, "rlmManualAccepted"],
  [111, 111, "acknowledgementReceived", yesNo, "rlmType1Received"],
  [112, 112, "manualMessageReceived", yesNo, "rlmManualReceived"],
  [113, 114, "returnLinkProvider", named(["spare", "Galileo", "GLONASS", "BDS"]), "rlsProvider"],
];

/** The Return Link Service protocol, code 1101. */
export function readRls(sheet: Sheet): LocationProtocol {
  const hasMmsi = sheet.holds(43, "1111");
  sheet.read([...(hasMmsi ? byMmsi(sheet) : bySerial(sheet)), ...RETURN_LINK]);
  return {
    name: `RLS location, ${hasMmsi ? "MMSI" : "serial"}`,
    position: readPosition(sheet, HALF_DEGREE_POSITION),
    defaultPosition: HALF_DEGREE_POSITION.none,
  };
}
