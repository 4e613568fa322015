import { span } from "../../../../common/bits.ts";
import { baudot, radioCallSign } from "../../coding/baudot.ts";
import { fixed, hexadecimal, integer, named, nationalUse, opaque, yesNo } from "../../coding/field-readers.ts";
import type { BitField, FieldReader, Sheet } from "../../coding/sheet.ts";
import { fullMmsi, HOMING_WORDS, lastDataBit, type Protocol, positionSource } from "./identity.ts";
import { readPosition, USER_POSITION } from "./position.ts";

// User protocols: bit 26 is 1, and bits 37-39 hold the code (T.001 Annex A2).

const HOMING: BitField = [84, 85, "Homing device", named(["none", "121.5", "SART", "other"], HOMING_WORDS), "homing"];
const SHIP_BEACON: BitField[] = [
  [76, 81, "Beacon number", baudot, "beaconNumber"],
  [82, 83, "Spare", fixed("00")],
  HOMING,
];

function maritime(sheet: Sheet): BitField[] {
  const { text } = baudot(span(sheet.bits, 40, 75));
  const mmsi = fullMmsi(sheet, text);
  return /^\d{6}$/.test(text)
    ? [[40, 75, "MMSI", () => ({ value: mmsi, text: mmsi }), "mmsi"], ...SHIP_BEACON]
    : [[40, 75, "Call sign", baudot, "callSign"], ...SHIP_BEACON];
}

const SERIAL_TYPES = {
  0: "ELT serial",
  2: "EPIRB float-free",
  4: "EPIRB non-float-free",
  6: "PLB",
  3: "ELT aircraft address",
  1: "ELT operator",
};

function serialIdentity(type: number): BitField[] {
  if (type === 0b011) {
    return [
      [44, 67, "Aircraft address", hexadecimal, "aircraftAddress"],
      [68, 73, "ELT number", integer, "eltNumber"],
    ];
  }
  if (type === 0b001) {
    return [
      [44, 61, "Operator", baudot, "operator"],
      [62, 73, "Serial number", integer, "serial"],
    ];
  }
  return [
    [44, 63, "Serial number", integer, "serial"],
    [64, 73, "National use", nationalUse],
  ];
}

function serial(sheet: Sheet): BitField[] {
  const type = sheet.number(40, 42);
  const typeField: BitField = [40, 42, "Beacon type", named(SERIAL_TYPES), "serialType"];
  if (!(type in SERIAL_TYPES)) return [typeField, [43, 83, "Identity", opaque("not defined")], HOMING];
  return [
    typeField,
    [43, 43, "Has a TAC", yesNo],
    ...serialIdentity(type),
    sheet.number(43) ? [74, 83, "Type approval (TAC)", integer, "tac"] : [74, 83, "National use", nationalUse],
    HOMING,
  ];
}

/** Some stations send their name; others send zeros. */
const stationName: FieldReader = (bits) => {
  const { text, faulty } = baudot(bits.subarray(0, 42));
  return { text: faulty ? "system data" : `station ${text}` };
};

interface UserProtocol {
  name: string;
  identity(sheet: Sheet): BitField[];
  /** What bits 107 onward hold: a position in a long message, and an emergency code in a short one. */
  carries?: readonly ("position" | "emergency")[];
}

const BOTH = ["position", "emergency"] as const;
const nationalIdentity = (): BitField[] => [[40, 85, "National use", nationalUse]];

const PROTOCOLS: Record<number, UserProtocol> = {
  2: { name: "maritime user", identity: maritime, carries: BOTH },
  6: {
    name: "radio call sign user",
    identity: () => [[40, 75, "Call sign", radioCallSign, "callSign"], ...SHIP_BEACON],
    carries: BOTH,
  },
  1: {
    name: "aviation user",
    identity: () => [
      [40, 81, "Registration", baudot, "registration"],
      [82, 83, "ELT number", integer, "eltNumber"],
      HOMING,
    ],
    carries: BOTH,
  },
  3: { name: "serial user", identity: serial, carries: BOTH },
  7: { name: "test user", identity: nationalIdentity, carries: ["position"] },
  4: { name: "national user", identity: nationalIdentity },
  0: { name: "orbitography", identity: () => [[40, 85, "System data", stationName]] },
  5: {
    name: "reserved (second generation ID)",
    identity: (sheet) =>
      sheet.fields.format
        ? [[40, 85, "Identity", () => ({ text: "no first-generation beacon sends this code", faulty: true })]]
        : [
            [40, 55, "Type approval (TAC)", integer, "tac"],
            [56, 69, "Serial number", integer, "serial"],
            [70, 70, "Test protocol", yesNo, "testProtocol"],
            [71, 85, "Vessel ID", opaque("its start; the 23-digit ID has all of it")],
          ],
  },
};

const maritimeEmergency = named(
  [
    "unspecified",
    "fire/explosion",
    "flooding",
    "collision",
    "grounding",
    "listing",
    "sinking",
    "disabled and adrift",
    "abandoning ship",
  ],
  { listing: "listing, may capsize" },
);

const emergencyFlags: FieldReader = (bits) => {
  const value = ["fire", "medical", "disabled"].filter((_, index) => bits[index]);
  return { value, text: value.join(", ") || "unspecified" };
};

function emergency(sheet: Sheet, code: number): BitField[] {
  const isMaritime = code === 0b010 || code === 0b110 || String(sheet.fields.serialType).startsWith("EPIRB");
  return [
    [107, 107, "Emergency code follows", yesNo],
    [108, 108, "Can be activated", named(["manual only", "automatic or manual"]), "activation"],
    sheet.number(107)
      ? [109, 112, "Emergency", isMaritime ? maritimeEmergency : emergencyFlags, "emergency"]
      : [109, 112, "National use", nationalUse],
  ];
}

export function readUserProtocol(sheet: Sheet): Protocol {
  const code = sheet.number(37, 39);
  const { name: shortName, identity, carries = [] } = PROTOCOLS[code];
  const isLong = sheet.fields.format === "long";
  const isLocated = isLong && carries.includes("position");
  const name = isLocated ? `${shortName}-location` : shortName;
  sheet.read([[37, 39, "Protocol", opaque(name)], ...identity(sheet)]);
  if (isLocated) {
    sheet.read([[107, 107, "Position source", positionSource, "positionSource"]]);
    return { name, position: readPosition(sheet, USER_POSITION) };
  }
  sheet.read(
    carries.includes("emergency")
      ? emergency(sheet, code)
      : [[107, lastDataBit(sheet), "Data", opaque("not defined by T.001")]],
  );
  return { name };
}
