import { type Bits, bitsToHex, hexToBits, span } from "../../../../common/bits.ts";
import { UserError } from "../../../../common/errors.ts";
import { correctionFields } from "../../coding/corrections.ts";
import { countryName } from "../../coding/countries.ts";
import { country, fixed, integer, named, numeric, opaque, yesNo } from "../../coding/field-readers.ts";
import { type ReadMessage, Sheet } from "../../coding/sheet.ts";
import { SGB_BCH } from "./codes.ts";
import { readPosition } from "./position.ts";
import { repair } from "./repair.ts";
import { CANCELLATION_FIELD, readRotatingField } from "./rotating-fields.ts";
import { vesselIdFields } from "./vessel-id.ts";

export const FIRST_SYSTEM_TAC = 65_521;

const SYSTEM_TACS: Partial<Record<number, string>> = {
  65535: "calibration beacon",
  65534: "quality monitoring beacon",
  65533: "reference beacon",
  65532: "simulator",
};

const tac = numeric((value) => ({
  value,
  text: value < FIRST_SYSTEM_TAC ? String(value) : `${value}, ${SYSTEM_TACS[value] ?? "system beacon"}`,
}));

/** T.018 section 3.6. */
function hexIdOf(bits: Bits): string {
  const parts = [[1], span(bits, 31, 40), [1, 0, 1], span(bits, 1, 30), span(bits, 43, 43), span(bits, 91, 137)];
  return bitsToHex(Uint8Array.from(parts.flatMap((part) => [...part])));
}

/** 23 digits. */
export function readSgbId(hex: string): ReadMessage {
  const sheet = new Sheet(hexToBits(hex));
  if (!sheet.holds(1, "1") || !sheet.holds(12, "101")) {
    throw new UserError(
      "These 23 digits lack the fixed bits of a second-generation ID. Check the first four, and the count: a short message has 22.",
    );
  }
  sheet.read([
    [1, 1, "Fixed", fixed("1")],
    [2, 11, "Country", country],
    [12, 14, "Fixed", fixed("101")],
    [15, 30, "Type approval (TAC)", tac, "tac"],
    [31, 44, "Serial number", integer, "serial"],
    [45, 45, "Test protocol", yesNo, "testProtocol"],
    ...vesselIdFields(sheet, 46),
  ]);
  const countryCode = sheet.number(2, 11);
  return {
    sheet,
    message: {
      generation: 2,
      hex,
      hexId: hex,
      countryCode,
      country: countryName(countryCode),
      protocol: "23-hex ID",
      selfTest: null,
      lat: null,
      lon: null,
      bch: null,
      fields: sheet.fields,
    },
  };
}

function readMainField(sheet: Sheet): void {
  const cancels = sheet.number(155, 158) === CANCELLATION_FIELD;
  sheet.read([
    [1, 16, "Type approval (TAC)", tac, "tac"],
    [17, 30, "Serial number", integer, "serial"],
    [31, 40, "Country", country],
    [41, 41, "Homing signal", yesNo, "homing"],
    [42, 42, "Return link", yesNo, "rls"],
    [43, 43, "Test protocol", yesNo, "testProtocol"],
    ...vesselIdFields(sheet),
    [138, 140, "Beacon type", named({ 0: "ELT", 1: "EPIRB", 2: "PLB", 3: "ELT(DT)", 7: "system" }), "beaconType"],
    [141, 154, "Fixed", fixed((cancels ? "0" : "1").repeat(14))],
    [203, 250, "BCH", opaque("parity of bits 1-202")],
  ]);
  if (cancels) sheet.fields.cancellation = true;
}

/** 63 digits, or 51 without the parity. */
export function readSgbMessage(hex: string): ReadMessage {
  const { word, errors, pad, ifPaddedRight } = repair(hex);
  const sheet = new Sheet(word);
  const { fields } = sheet;
  readMainField(sheet);
  const position = readPosition(sheet);
  readRotatingField(sheet);
  const corrected = bitsToHex(Uint8Array.of(...pad, ...word));
  if (ifPaddedRight) fields.ifPaddedRight = ifPaddedRight;
  Object.assign(
    fields,
    correctionFields(
      2,
      corrected,
      errors.map((index) => index + 1),
    ),
  );
  const countryCode = sheet.number(31, 40);
  const checked = errors.length > 0 ? "bad" : "ok";
  return {
    sheet,
    message: {
      generation: 2,
      hex: corrected,
      hexId: hexIdOf(word),
      countryCode,
      country: countryName(countryCode),
      protocol: `${fields.beaconType}, rotating field ${fields.rotatingField}`,
      selfTest: pad[1] === 0 ? pad[0] === 1 : null,
      lat: position?.lat ?? null,
      lon: position?.lon ?? null,
      bch: word.length === SGB_BCH.length ? checked : null,
      fields,
    },
  };
}
