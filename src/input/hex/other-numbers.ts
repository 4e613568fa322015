import { readMessage } from "../../signals/sarsat/decode.ts";
import type { DecodedMessage } from "../../signals/sarsat/shared/sheet.ts";

// An ID has no check of its own, so any 15 digits decode as some beacon.

const DATE = /^\d\d?(FEB|DEC)\d+$/i;

/** The check digit of an IMEI. */
function passesLuhn(digits: string): boolean {
  const doubled = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
  const sum = [...digits].reduce((total, digit, at) => total + (at % 2 ? doubled[Number(digit)] : Number(digit)), 0);
  return sum % 10 === 0;
}

type OtherNumber = "date" | "imei" | "number";

/** Why a message is more likely some other number; null if it is not. */
export function otherNumber(digits: string, { hex, hexId, fields }: DecodedMessage): OtherNumber | null {
  if (DATE.test(digits)) return "date";
  if (/\D/.test(digits)) return null;
  if (digits.length === 15 && passesLuhn(digits)) return "imei";
  // A location protocol's default position holds an F, so an ID of plain digits has none of them.
  const isOdd = (hex.length === 15 && hex !== hexId) || fields.corrected || readMessage(hex).sheet.faults.length > 0;
  return isOdd ? "number" : null;
}
