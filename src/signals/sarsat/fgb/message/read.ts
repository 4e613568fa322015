import { bitsToHex, hexToBits } from "../../../../common/bits.ts";
import { coded } from "../../../../common/coded.ts";
import { correctionFields } from "../../shared/corrections.ts";
import type { FieldRow } from "../../shared/message.ts";
import { protectedFaults, type ReadMessage, Sheet } from "../../shared/sheet.ts";
import { LONG_BITS, readFrame, readSync, SHORT_BITS } from "./frame.ts";
import { hexIdOf, idChecksum } from "./identity.ts";
import { repair } from "./repair.ts";

function readingOf(sheet: Sheet, hex: string, selfTest: boolean | null): ReadMessage {
  const { name, position, defaultPosition } = readFrame(sheet);
  const hexId = hexIdOf(sheet.bits, defaultPosition);
  sheet.fields.checksum = idChecksum(hexId);
  // Only the short ID of a second-generation beacon has a test flag of its own.
  const generation = "testProtocol" in sheet.fields ? 2 : 1;
  const countryCode = sheet.number(27, 36);
  return sheet.finish({ generation, hex, hexId, countryCode, protocol: name, selfTest }, position, {
    bch1: null,
    bch2: null,
  });
}

/** 15 digits: bits 26-85. */
export function readFgbId(hex: string): ReadMessage {
  return readingOf(new Sheet(Uint8Array.of(...new Uint8Array(25), ...hexToBits(hex))), hex, null);
}

/** 28 or 36 digits, or the same without the six of the sync. If they were `withheld`, bits 107-112 are not read. */
export function readFgbMessage(hex: string, withheld = false): ReadMessage {
  const hasSync = hex.length === SHORT_BITS / 4 || hex.length === LONG_BITS / 4;
  const bits = hexToBits(hasSync ? hex : `000000${hex}`);
  const { bch1, bch2, correctedBits, tail } = repair(bits);
  const corrected = bitsToHex(bits).slice(-hex.length);
  const sheet = new Sheet(bits, withheld || tail === "unreadable" ? 106 : bch2 ? LONG_BITS : SHORT_BITS);
  const { message } = readingOf(sheet, corrected, hasSync ? readSync(sheet) : null);
  if (tail) sheet.fields.tail = tail;
  if (bch2 === null)
    for (const row of sheet.rows.filter(({ firstBit }) => firstBit > 106))
      row.meaning = coded("meaning.unprotected", { meaning: row.meaning });
  const lastRead = Math.max(...sheet.rows.map(({ lastBit }) => lastBit));
  if (withheld) {
    const meaning = coded("meaning.withheld");
    sheet.rows.push({ firstBit: 107, lastBit: SHORT_BITS, bits: "??????", code: "data", meaning });
  } else if (lastRead < bits.length)
    sheet.describe(lastRead + 1, bits.length, "notUsed", { says: coded("meaning.unused", { tail: tail ?? "filler" }) });
  Object.assign(sheet.fields, correctionFields(1, corrected, correctedBits));
  return { sheet, message: { ...message, bch1, bch2, ...(withheld && { withheld }) } };
}

export const fgbFaults = (hex: string): FieldRow[] => protectedFaults(readFgbMessage(hex));
