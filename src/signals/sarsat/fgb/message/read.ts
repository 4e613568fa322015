import { bitsToHex, hexToBits } from "../../../../common/bits.ts";
import { correctionFields } from "../../coding/corrections.ts";
import { countryName } from "../../coding/countries.ts";
import { type ReadMessage, Sheet } from "../../coding/sheet.ts";
import { LONG_BITS, readFrame, readSync, SHORT_BITS } from "./frame.ts";
import { hexIdOf, idChecksum } from "./identity.ts";
import { repair, type Tail } from "./repair.ts";

const UNUSED: Record<Tail, string> = { absent: "cut short", filler: "filler", unreadable: "failed BCH-2" };

function readingOf(sheet: Sheet, hex: string, selfTest: boolean | null): ReadMessage {
  const { name, position, defaultPosition } = readFrame(sheet);
  const hexId = hexIdOf(sheet.bits, defaultPosition);
  const countryCode = sheet.number(27, 36);
  sheet.fields.checksum = idChecksum(hexId);
  return {
    sheet,
    message: {
      // Only the short ID of a second-generation beacon has a test flag of its own.
      generation: "testProtocol" in sheet.fields ? 2 : 1,
      hex,
      hexId,
      countryCode,
      country: countryName(countryCode),
      protocol: name,
      selfTest,
      lat: position?.lat ?? null,
      lon: position?.lon ?? null,
      bch1: null,
      bch2: null,
      fields: sheet.fields,
    },
  };
}

/** 15 digits: bits 26-85. */
export function readFgbId(hex: string): ReadMessage {
  return readingOf(new Sheet(Uint8Array.of(...new Uint8Array(25), ...hexToBits(hex))), hex, null);
}

/** 28 or 36 digits, or the same without the six of the sync. */
export function readFgbMessage(hex: string): ReadMessage {
  const hasSync = hex.length === SHORT_BITS / 4 || hex.length === LONG_BITS / 4;
  const bits = hexToBits(hasSync ? hex : `000000${hex}`);
  const { bch1, bch2, correctedBits, tail } = repair(bits);
  const corrected = bitsToHex(bits).slice(-hex.length);
  const sheet = new Sheet(bits, tail === "unreadable" ? 106 : bch2 ? LONG_BITS : SHORT_BITS);
  const { message } = readingOf(sheet, corrected, hasSync ? readSync(sheet) : null);
  if (tail) sheet.fields.tail = tail;
  if (bch2 === null)
    for (const row of sheet.rows.filter(({ firstBit }) => firstBit > 106)) row.meaning += " (unprotected)";
  const lastRead = Math.max(...sheet.rows.map(({ lastBit }) => lastBit));
  if (lastRead < bits.length) sheet.describe(lastRead + 1, bits.length, "Not used", { text: UNUSED[tail ?? "filler"] });
  Object.assign(sheet.fields, correctionFields(1, corrected, correctedBits));
  return { sheet, message: { ...message, bch1, bch2 } };
}

/** What the protected bits of a message hold that a beacon following T.001 would not send. */
export function fgbFaults(hex: string): string[] {
  const { message, sheet } = readFgbMessage(hex);
  return sheet.faults
    .filter(({ lastBit }) => lastBit <= 106 || message.bch2 !== null)
    .map(({ name, meaning }) => `${name}: ${meaning}`);
}
