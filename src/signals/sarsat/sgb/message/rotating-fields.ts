import { readField } from "../../../../common/bits.ts";
import { coded, fixed, hexadecimal, integer, numeric, opaque, yesNo } from "../../coding/field-readers.ts";
import type { BitField, FieldReader, Sheet } from "../../coding/sheet.ts";

// Bits 155-202 (T.018 section 3.3).

const zeros = (firstBit: number, lastBit: number): BitField => [
  firstBit,
  lastBit,
  "Spare",
  fixed("0".repeat(lastBit - firstBit + 1)),
];

const hours = numeric((value) => ({ value, text: `${value} h${value === 63 ? " or more" : ""}` }));

const fixAge = numeric((value) =>
  value === 2047 ? { value: null, text: "no fix" } : { value, text: `${value} min${value === 2046 ? " or more" : ""}` },
);

const fixTime = numeric((value) => {
  if (value === 2 ** 17 - 1) return { value: null, text: "unknown, or over 24 h ago" };
  if (value >= 86_400) return { value, text: "out of range", faulty: true };
  return { value, text: `${new Date(1000 * value).toISOString().slice(11, 19)} UTC` };
});

const altitude = numeric((code) => {
  if (code === 1023) return { value: null, text: "unknown" };
  const value = 16 * code - 400;
  return { value, text: `${value} m${{ 0: " or lower", 1022: " or higher" }[code] ?? ""}` };
});

const dilution = coded([
  ...[1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50].map((limit) => `up to ${limit}`),
  "over 50",
  "unknown",
]);
const gnssStatus = coded(["no fix", "2D fix", "3D fix"]);
const provider = coded({ 1: "Galileo", 2: "GLONASS", 3: "BDS" });
const activation = coded(["manual", "automatic by beacon", "automatic by external means"]);
const battery = coded({ ...[5, 10, 25, 50, 75, 100].map((limit) => `up to ${limit} %`), 7: "unknown" });

/** Three pairs of a question or instruction and its answer. T.018 does not give their texts. */
const dialogue: FieldReader = (bits) => {
  const value = [0, 11, 22].map((before) => [
    readField(bits, before + 1, before + 7),
    readField(bits, before + 8, before + 11),
  ]);
  return { value, text: value.map(([question, answer]) => `question ${question}, answer ${answer}`).join("; ") };
};

const ROTATING_FIELDS: Partial<Record<number, { name: string; table: BitField[] }>> = {
  0: {
    name: "general",
    table: [
      [159, 164, "Time since activation", hours, "elapsedHours"],
      [165, 175, "Age of the position", fixAge, "fixAgeMinutes"],
      [176, 185, "Altitude", altitude, "altitude"],
      [186, 189, "HDOP", dilution, "hdopCode"],
      [190, 193, "VDOP", dilution, "vdopCode"],
      [194, 195, "Activated", activation, "activationCode"],
      [196, 198, "Battery", battery, "batteryCode"],
      [199, 200, "GNSS status", gnssStatus, "gnssStatus"],
      zeros(201, 202),
    ],
  },
  1: {
    name: "ELT(DT) in flight",
    table: [
      [159, 175, "Time of the position", fixTime, "fixUtcSeconds"],
      [176, 185, "Altitude", altitude, "altitude"],
      [186, 189, "Triggered by", coded({ 1: "the crew", 4: "G-switch or deformation", 8: "avionics" }), "triggerCode"],
      [190, 191, "GNSS status", gnssStatus, "gnssStatus"],
      [192, 193, "Battery", coded(["up to 33 %", "up to 66 %", "over 66 %", "unknown"]), "batteryCode"],
      zeros(194, 202),
    ],
  },
  2: {
    name: "return link",
    table: [
      zeros(159, 160),
      [161, 161, "Accepts acknowledgement", yesNo, "rlmType1Accepted"],
      [162, 162, "Accepts manual messages", yesNo, "rlmManualAccepted"],
      zeros(163, 166),
      [167, 169, "Return link provider", provider, "rlsProviderCode"],
      [170, 170, "Acknowledgement received", yesNo, "rlmType1Received"],
      [171, 171, "Manual message received", yesNo, "rlmManualReceived"],
      [172, 191, "Copy of the return message", integer, "rlmCopy"],
      zeros(192, 202),
    ],
  },
  3: { name: "national use", table: [[159, 202, "National use", hexadecimal, "nationalUse"]] },
  4: {
    name: "two-way messaging",
    table: [
      [159, 161, "Provider", provider, "twcProviderCode"],
      [162, 166, "Database version", integer, "twcVersion"],
      [167, 167, "Acknowledgement received", yesNo, "twcAcknowledged"],
      zeros(168, 169),
      [170, 202, "Questions and answers", dialogue, "twcMessages"],
    ],
  },
  15: {
    name: "cancellation",
    table: [
      [159, 200, "Fixed", fixed("1".repeat(42))],
      [201, 202, "Switched off", coded({ 1: "automatically by external means", 2: "by the user" }), "deactivationCode"],
    ],
  },
};

export const CANCELLATION_FIELD = 15;

export function readRotatingField(sheet: Sheet): void {
  const { name, table } = ROTATING_FIELDS[sheet.number(155, 158)] ?? {
    name: "spare",
    table: [[159, 202, "Data", opaque("not defined")]],
  };
  const number = numeric((value) => ({ value, text: `${value}, ${name}` }));
  sheet.read([[155, 158, "Rotating field", number, "rotatingField"], ...table]);
}
