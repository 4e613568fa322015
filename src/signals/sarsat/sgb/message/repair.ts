import { type Bits, hexToBits, span } from "../../../../common/bits.ts";
import { UserError } from "../../../../common/errors.ts";
import type { Correction } from "../../coding/bch.ts";
import { SGB_BCH, sgbToHex } from "./codes.ts";

export interface SgbRepair extends Correction {
  /** The two bits on the left. */
  pad: Bits;
  /** The message in the usual form, where the digits make more sense with their pad on the right. */
  ifPaddedRight: string | null;
}

function correct(bits: Bits): Correction | null {
  return bits.length === SGB_BCH.length ? SGB_BCH.correct(bits) : { word: bits, errors: [] };
}

/** Bits 141-154 are all ones, or all zeros. */
function isAligned(correction: Correction | null): correction is Correction {
  return correction !== null && new Set(span(correction.word, 141, 154)).size === 1;
}

/**
 * T.018 also prints a message with the pad on the right. Shifted by two bits it can still pass the check of a cyclic
 * code, with another identity and position, so only the fixed bits tell.
 */
function paddedRight(padded: Bits): string | null {
  const shifted = padded.subarray(-2).includes(1) ? null : correct(padded.subarray(0, -2));
  return isAligned(shifted) ? sgbToHex(shifted.word, false) : null;
}

/** The corrected bits of 63 digits, or the bits of 51. Throws where they are beyond repair. */
export function repair(hex: string): SgbRepair {
  const padded = hexToBits(hex);
  const correction = correct(padded.subarray(2));
  const ifPaddedRight = isAligned(correction) ? null : paddedRight(padded);
  if (!correction) {
    throw new UserError(
      ifPaddedRight
        ? `The message failed its BCH check, as its two pad bits are on the right. In the usual form it is ${ifPaddedRight}.`
        : "The message failed its BCH check: more than 6 bits are wrong. Check the digits.",
    );
  }
  if (!correction.word.includes(1))
    throw new UserError("The message is all zeros, which no beacon sends. Check its source.");
  return { ...correction, pad: padded.subarray(0, 2), ifPaddedRight };
}
