import { span } from "../../../../common/bits.ts";
import { coded } from "../../../../common/coded.ts";
import { baudot, radioCallSign } from "../../shared/baudot.ts";
import {
  fixed,
  hexadecimal,
  integer,
  literal,
  named,
  nationalUse,
  notDefined,
  opaque,
  term,
  yesNo,
} from "../../shared/field-readers.ts";
import { protocolOf, type UserProtocolName, withLocation } from "../../shared/protocols.ts";
import type { BitField, FieldReader, Sheet } from "../../shared/sheet.ts";
import { fullMmsi, lastDataBit, type Protocol, positionSource } from "./identity.ts";
import { readPosition, USER_POSITION } from "./position.ts";

// User protocols: bit 26 is 1, and bits 37-39 hold the code (T.001 Annex A2).

const HOMING: BitField = [84, 85, "homingDevice", named(["none", "121.5", "SART", "other"]), "homing"];
const SHIP_BEACON: BitField[] = [
  [76, 81, "beaconNumber", baudot, "beaconNumber"],
  [82, 83, "spare", fixed("00")],
  HOMING,
];

function maritime(sheet: Sheet): BitField[] {
  const text = String(baudot(span(sheet.bits, 40, 75)).value);
  return /^\d{6}$/.test(text)
    ? [[40, 75, "mmsi", () => literal(fullMmsi(sheet, text)), "mmsi"], ...SHIP_BEACON]
    : [[40, 75, "callSign", baudot, "callSign"], ...SHIP_BEACON];
}

const SERIAL_TYPES = {
  0: "ELT serial",
  2: "EPIRB float-free",
  4: "EPIRB non-float-free",
  6: "PLB",
  3: "ELT aircraft address",
  1: "ELT operator",
} as const;

function serialIdentity(type: number): BitField[] {
  if (type === 0b011) {
    return [
      [44, 67, "aircraftAddress", hexadecimal, "aircraftAddress"],
      [68, 73, "eltNumber", integer, "eltNumber"],
    ];
  }
  if (type === 0b001) {
    return [
      [44, 61, "operator", baudot, "operator"],
      [62, 73, "serial", integer, "serial"],
    ];
  }
  return [
    [44, 63, "serial", integer, "serial"],
    [64, 73, "nationalUse", nationalUse],
  ];
}

function serial(sheet: Sheet): BitField[] {
  const type = sheet.number(40, 42);
  const typeField: BitField = [40, 42, "beaconType", named(SERIAL_TYPES), "serialType"];
  if (!(type in SERIAL_TYPES)) return [typeField, [43, 83, "identity", notDefined], HOMING];
  return [
    typeField,
    [43, 43, "hasTac", yesNo],
    ...serialIdentity(type),
    sheet.number(43) ? [74, 83, "tac", integer, "tac"] : [74, 83, "nationalUse", nationalUse],
    HOMING,
  ];
}

/** Some stations send their name; others send zeros. */
const stationName: FieldReader = (bits) => {
  const { says: name, faulty } = baudot(bits.subarray(0, 42));
  return { says: faulty ? term("systemData") : coded("meaning.station", { name }) };
};

interface UserProtocol {
  name: UserProtocolName;
  identity(sheet: Sheet): BitField[];
  /** What bits 107 onward hold: a position in a long message, and an emergency code in a short one. */
  carries?: readonly ("position" | "emergency")[];
}

const BOTH = ["position", "emergency"] as const;
const nationalIdentity = (): BitField[] => [[40, 85, "nationalUse", nationalUse]];

const PROTOCOLS: Record<number, UserProtocol> = {
  2: { name: "maritime user", identity: maritime, carries: BOTH },
  6: {
    name: "radio call sign user",
    identity: () => [[40, 75, "callSign", radioCallSign, "callSign"], ...SHIP_BEACON],
    carries: BOTH,
  },
  1: {
    name: "aviation user",
    identity: () => [
      [40, 81, "registration", baudot, "registration"],
      [82, 83, "eltNumber", integer, "eltNumber"],
      HOMING,
    ],
    carries: BOTH,
  },
  3: { name: "serial user", identity: serial, carries: BOTH },
  7: { name: "test user", identity: nationalIdentity, carries: ["position"] },
  4: { name: "national user", identity: nationalIdentity },
  0: { name: "orbitography", identity: () => [[40, 85, "systemData", stationName]] },
  5: {
    name: "reserved (second generation ID)",
    identity: (sheet) =>
      sheet.fields.format
        ? [[40, 85, "identity", () => ({ says: term("neverSent"), faulty: true })]]
        : [
            [40, 55, "tac", integer, "tac"],
            [56, 69, "serial", integer, "serial"],
            [70, 70, "testProtocol", yesNo, "testProtocol"],
            [71, 85, "vesselId", opaque(term("startOfVesselId"))],
          ],
  },
};

const maritimeEmergency = named([
  "unspecified",
  "fire/explosion",
  "flooding",
  "collision",
  "grounding",
  "listing",
  "sinking",
  "disabled and adrift",
  "abandoning ship",
]);

const emergencyFlags: FieldReader = (bits) => {
  const value = (["fire", "medical", "disabled"] as const).filter((_, index) => bits[index]);
  return { value, says: value.length > 0 ? coded("meaning.list", { items: value.map(term) }) : term("unspecified") };
};

function emergency(sheet: Sheet, isMaritime: boolean): BitField[] {
  return [
    [107, 107, "emergencyCodeFollows", yesNo],
    [108, 108, "canBeActivated", named(["manual only", "automatic or manual"]), "activation"],
    sheet.number(107)
      ? [109, 112, "emergency", isMaritime ? maritimeEmergency : emergencyFlags, "emergency"]
      : [109, 112, "nationalUse", nationalUse],
  ];
}

export function readUserProtocol(sheet: Sheet): Protocol {
  const { name: shortName, identity, carries = [] } = PROTOCOLS[sheet.number(37, 39)];
  const isLong = sheet.fields.format === "long";
  const isLocated = isLong && carries.includes("position");
  const name = isLocated ? withLocation(shortName) : shortName;
  sheet.read(identity(sheet));
  const facts = protocolOf({ protocol: name, fields: sheet.fields });
  sheet.describe(37, 39, "protocol", { says: facts.name });
  if (isLocated) {
    sheet.read([[107, 107, "positionSource", positionSource, "positionSource"]]);
    return { name, position: readPosition(sheet, USER_POSITION) };
  }
  sheet.read(
    carries.includes("emergency")
      ? emergency(sheet, facts.beaconClass === "EPIRB")
      : [[107, lastDataBit(sheet), "data", opaque(term("notInT001"))]],
  );
  return { name };
}
