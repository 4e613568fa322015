import { frameCheck } from "../../message/ais/frame.ts";
import { MOST_BITS } from "./burst.ts";
import { KNOWN_BITS } from "./preamble.ts";

export interface Frame {
  /** The whole bytes before the closing flag, check included. Valid until the next call. */
  bytes: Uint8Array;
  /** The bit after the first six ones in a row; null where there are none. */
  endBit: number | null;
  /** Whether it ends on a whole byte and passes its check. */
  isSound: boolean;
}

const buffer = new Uint8Array(MOST_BITS / 8);
/** The zero and the first five ones of the closing flag are taken for data before the sixth shows it. */
const FLAG_BITS_TAKEN = 6;

/** Undoes NRZI and bit stuffing, from the opening flag to the closing one. */
export function deframe(levels: Int8Array): Frame {
  let count = 0;
  let ones = 0;
  buffer.fill(0);
  for (let bit = KNOWN_BITS; bit < levels.length; bit++) {
    const isOne = levels[bit] === levels[bit - 1];
    if (ones === 5 && isOne) {
      const bytes = buffer.subarray(0, Math.max(0, count - FLAG_BITS_TAKEN) >> 3);
      const isWhole = count % 8 === FLAG_BITS_TAKEN && bytes.length > 2;
      const isSound =
        isWhole && frameCheck(bytes.subarray(0, -2)) === bytes[bytes.length - 2] + 256 * bytes[bytes.length - 1];
      return { bytes, endBit: bit + 1, isSound };
    }
    if (isOne) buffer[count >> 3] |= 1 << (count & 7);
    if (ones < 5) count++;
    ones = isOne ? ones + 1 : 0;
  }
  return { bytes: buffer.subarray(0, count >> 3), endBit: null, isSound: false };
}
