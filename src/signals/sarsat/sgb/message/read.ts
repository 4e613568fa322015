import { type Bits, bitsToHex, hexToBits, span } from "../../../../common/bits.ts";
import { coded } from "../../../../common/coded.ts";
import { UserError } from "../../../../common/errors.ts";
import { correctionFields } from "../../shared/corrections.ts";
import { country, fixed, integer, literal, named, numeric, parity, yesNo } from "../../shared/field-readers.ts";
import { type ReadMessage, Sheet } from "../../shared/sheet.ts";
import { correctSgb, SGB_BCH } from "./codes.ts";
import { readPosition } from "./position.ts";
import { CANCELLATION_FIELD, readRotatingField } from "./rotating-fields.ts";
import { vesselIdFields } from "./vessel-id.ts";

export const FIRST_SYSTEM_TAC = 65_521;

const tac = numeric((value) =>
  value < FIRST_SYSTEM_TAC ? literal(value) : { value, says: coded("meaning.systemTac", { value }) },
);

/** T.018 section 3.6. */
function hexIdOf(bits: Bits): string {
  const parts = [[1], span(bits, 31, 40), [1, 0, 1], span(bits, 1, 30), span(bits, 43, 43), span(bits, 91, 137)];
  return bitsToHex(Uint8Array.from(parts.flatMap((part) => [...part])));
}

/** 23 digits. */
export function readSgbId(hex: string): ReadMessage {
  const sheet = new Sheet(hexToBits(hex));
  if (!sheet.holds(1, "1") || !sheet.holds(12, "101")) throw new UserError("hex.notLongId");
  sheet.read([
    [1, 1, "fixed", fixed("1")],
    [2, 11, "country", country],
    [12, 14, "fixed", fixed("101")],
    [15, 30, "tac", tac, "tac"],
    [31, 44, "serial", integer, "serial"],
    [45, 45, "testProtocol", yesNo, "testProtocol"],
    ...vesselIdFields(sheet, 46),
  ]);
  const countryCode = sheet.number(2, 11);
  return sheet.finish({ generation: 2, hex, hexId: hex, countryCode, protocol: "23-hex ID", selfTest: null }, null, {
    bch: null,
  });
}

function readMainField(sheet: Sheet): void {
  const cancels = sheet.number(155, 158) === CANCELLATION_FIELD;
  sheet.read([
    [1, 16, "tac", tac, "tac"],
    [17, 30, "serial", integer, "serial"],
    [31, 40, "country", country],
    [41, 41, "homingSignal", yesNo, "homing"],
    [42, 42, "returnLink", yesNo, "rls"],
    [43, 43, "testProtocol", yesNo, "testProtocol"],
    ...vesselIdFields(sheet),
    [138, 140, "beaconType", named({ 0: "ELT", 1: "EPIRB", 2: "PLB", 3: "ELT(DT)", 7: "system" }), "beaconType"],
    [141, 154, "fixed", fixed((cancels ? "0" : "1").repeat(14))],
    [203, 250, "bch", parity("1-202")],
  ]);
  if (cancels) sheet.fields.cancellation = true;
}

/** 63 digits, or 51 without the parity. Throws where they are beyond repair. */
export function readSgbMessage(received: string): ReadMessage {
  const padded = hexToBits(received);
  const { word, errors } = correctSgb(padded.subarray(2)) ?? {};
  if (!word || !errors) throw new UserError("hex.failedBch");
  if (!word.includes(1)) throw new UserError("hex.allZeros");
  const sheet = new Sheet(word);
  readMainField(sheet);
  const position = readPosition(sheet);
  readRotatingField(sheet);
  const hex = bitsToHex(Uint8Array.of(padded[0], padded[1], ...word));
  const correctedBits = errors.map((index) => index + 1);
  Object.assign(sheet.fields, correctionFields(2, hex, correctedBits));
  const protocol = `${sheet.fields.beaconType}, rotating field ${sheet.fields.rotatingField}`;
  const selfTest = padded[1] === 0 ? padded[0] === 1 : null;
  const bch = word.length < SGB_BCH.length ? null : errors.length > 0 ? "bad" : "ok";
  const countryCode = sheet.number(31, 40);
  return sheet.finish({ generation: 2, hex, hexId: hexIdOf(word), countryCode, protocol, selfTest }, position, { bch });
}
