import { readField } from "../../../../common/bits.ts";
import { type Coded, coded } from "../../../../common/coded.ts";
import { fixed, hexadecimal, integer, listed, notDefined, numeric, term, yesNo } from "../../shared/field-readers.ts";
import type { BitField, FieldReader, Sheet } from "../../shared/sheet.ts";

// Bits 155-202 (T.018 section 3.3).

const zeros = (first: number, last: number): BitField => [first, last, "spare", fixed("0".repeat(last - first + 1))];

const hours = numeric((value) => ({ value, says: coded("meaning.hours", { value }) }));

const fixAge = numeric((value) =>
  value === 2047 ? { value: null, says: term("noFix") } : { value, says: coded("meaning.minutes", { value }) },
);

const fixTime = numeric((value) => {
  if (value === 2 ** 17 - 1) return { value: null, says: term("oldFix") };
  if (value >= 86_400) return { value, says: term("outOfRange"), faulty: true };
  return { value, says: coded("meaning.time", { time: new Date(1000 * value).toISOString().slice(11, 19) }) };
});

const altitude = numeric((code) => {
  if (code === 1023) return { value: null, says: term("unknown") };
  const value = 16 * code - 400;
  return { value, says: coded("meaning.altitude", { value, code }) };
});

const upTo = (limits: number[], unit = ""): Coded[] =>
  limits.map((limit) => coded("meaning.upTo", { limit: limit + unit }));
const over = (limit: string): Coded => coded("meaning.over", { limit });

const dilution = listed([...upTo([1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50]), over("50"), "unknown"]);
const gnssStatus = listed(["noFix", "fix2d", "fix3d"]);
const provider = listed({ 1: "Galileo", 2: "GLONASS", 3: "BDS" });
const activation = listed(["manual", "automatic by beacon", "automatic by external means"]);
const battery = listed([...upTo([5, 10, 25, 50, 75, 100], " %"), "spare", "unknown"]);

/** Three pairs of a question or instruction and its answer. T.018 does not give their texts. */
const dialogue: FieldReader = (bits) => {
  const value = [0, 11, 22].map((before) => [
    readField(bits, before + 1, before + 7),
    readField(bits, before + 8, before + 11),
  ]);
  const [first, second, third] = value.map(([question, answer]) => coded("meaning.answer", { question, answer }));
  return { value, says: coded("meaning.dialogue", { first, second, third }) };
};

const ROTATING_FIELDS: Partial<Record<number, BitField[]>> = {
  0: [
    [159, 164, "timeSinceActivation", hours, "elapsedHours"],
    [165, 175, "fixAge", fixAge, "fixAgeMinutes"],
    [176, 185, "altitude", altitude, "altitude"],
    [186, 189, "hdop", dilution, "hdopCode"],
    [190, 193, "vdop", dilution, "vdopCode"],
    [194, 195, "activated", activation, "activationCode"],
    [196, 198, "battery", battery, "batteryCode"],
    [199, 200, "gnssStatus", gnssStatus, "gnssStatus"],
    zeros(201, 202),
  ],
  1: [
    [159, 175, "fixTime", fixTime, "fixUtcSeconds"],
    [176, 185, "altitude", altitude, "altitude"],
    [186, 189, "triggeredBy", listed({ 1: "crew", 4: "gSwitch", 8: "avionics" }), "triggerCode"],
    [190, 191, "gnssStatus", gnssStatus, "gnssStatus"],
    [192, 193, "battery", listed([...upTo([33, 66], " %"), over("66 %"), "unknown"]), "batteryCode"],
    zeros(194, 202),
  ],
  2: [
    zeros(159, 160),
    [161, 161, "acceptsAcknowledgement", yesNo, "rlmType1Accepted"],
    [162, 162, "acceptsManualMessages", yesNo, "rlmManualAccepted"],
    zeros(163, 166),
    [167, 169, "returnLinkProvider", provider, "rlsProviderCode"],
    [170, 170, "acknowledgementReceived", yesNo, "rlmType1Received"],
    [171, 171, "manualMessageReceived", yesNo, "rlmManualReceived"],
    [172, 191, "returnMessage", integer, "rlmCopy"],
    zeros(192, 202),
  ],
  3: [[159, 202, "nationalUse", hexadecimal, "nationalUse"]],
  4: [
    [159, 161, "provider", provider, "twcProviderCode"],
    [162, 166, "databaseVersion", integer, "twcVersion"],
    [167, 167, "acknowledgementReceived", yesNo, "twcAcknowledged"],
    zeros(168, 169),
    [170, 202, "questionsAndAnswers", dialogue, "twcMessages"],
  ],
  15: [
    [159, 200, "fixed", fixed("1".repeat(42))],
    [201, 202, "switchedOff", listed({ 1: "offByExternal", 2: "offByUser" }), "deactivationCode"],
  ],
};

export const CANCELLATION_FIELD = 15;

export function readRotatingField(sheet: Sheet): void {
  const table = ROTATING_FIELDS[sheet.number(155, 158)] ?? [[159, 202, "data", notDefined]];
  const number = numeric((value) => ({ value, says: coded("meaning.rotatingField", { value }) }));
  sheet.read([[155, 158, "rotatingField", number, "rotatingField"], ...table]);
}
