// T.018 also prints a message with its two pad bits on the right. Shifted by two bits, a word of a cyclic code can
// still pass its check, with another identity and position. So parity alone cannot tell the two forms apart.
import { type Bits, hexToBits, readField } from "../../../../common/bits.ts";
import { UserError } from "../../../../common/errors.ts";
import { isAllocated } from "../../shared/countries.ts";
import { correctSgb, sgbToHex } from "./codes.ts";
import { readSgbMessage } from "./read.ts";
import { CANCELLATION_FIELD } from "./rotating-fields.ts";

/** Null where the bits are no message. Of a message with a defined rotating field, only the true form is aligned. */
function signsOf(bits: Bits): { isAligned: boolean; hasCountry: boolean } | null {
  const word = correctSgb(bits)?.word;
  if (!word?.includes(1)) return null;
  const fixedBits = readField(word, 155, 158) === CANCELLATION_FIELD ? 0 : 2 ** 14 - 1;
  return { isAligned: readField(word, 141, 154) === fixedBits, hasCountry: isAllocated(readField(word, 31, 40)) };
}

/** Whether T.018 allows the main field as it stands, and defines the rotating one. */
function isStandard(hex: string): boolean {
  const { faults, rows } = readSgbMessage(hex).sheet;
  return faults.every(({ firstBit }) => firstBit > 158) && rows.every(({ code }) => code !== "data");
}

/** The usual form of 51 or 63 typed digits whose pad is on the right, or null. Throws where it may be on either side. */
export function repadded(hex: string): string | null {
  const padded = hexToBits(hex);
  const [left, right] = [padded.subarray(2), padded.subarray(0, -2)].map(signsOf);
  if (!right) return null;
  const endsInPad = !padded.subarray(-2).includes(1);
  const isSound = right.isAligned && right.hasCountry && endsInPad;
  if (left?.isAligned) {
    // Shifted, an ELT(DT)'s or a system beacon's message has the digits of one with a spare field, 12 to 14.
    // No beacon may send those, so a standard message is taken, unless it leaves their spare bits zero.
    if (!isSound || (isStandard(hex) && padded.subarray(158, 202).includes(1))) return null;
  } else if (isSound) {
    return sgbToHex(padded.subarray(0, -2), false);
  } else if (!right.isAligned && (!left || !endsInPad || (left.hasCountry && !right.hasCountry))) {
    return null;
  }
  throw new UserError("hex.padUnclear");
}
