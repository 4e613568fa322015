import { type Bits, bitsToHex, hexToBits } from "../bits.ts";

/** The 63 or 51 digits of a message. Of the two pad bits on the left, the first marks a self-test. */
export function sgbToHex(bits: Bits, selfTest: boolean): string {
  return bitsToHex(Uint8Array.of(Number(selfTest), 0, ...bits));
}

/** The reverse of `sgbToHex`. */
export function sgbFromHex(hex: string): { bits: Bits; selfTest: boolean } {
  const padded = hexToBits(hex);
  return { bits: padded.subarray(2), selfTest: padded[0] === 1 };
}
