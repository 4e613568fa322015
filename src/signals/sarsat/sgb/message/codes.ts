import { type Bits, bitsToHex, hexToBits } from "../../../../common/bits.ts";
import { BchCode, type Correction } from "../../shared/bch.ts";

/** Over all 250 bits (T.018 Appendix B). */
export const SGB_BCH = new BchCode({ length: 250, reach: 6, generator: 0x1c7eb85df3c97n, fieldPolynomial: 0x11d });

/** Null where 250 bits are beyond repair. The 202 without parity are taken as they are. */
export function correctSgb(bits: Bits): Correction | null {
  return bits.length === SGB_BCH.length ? SGB_BCH.correct(bits) : { word: bits, errors: [] };
}

/** The 63 or 51 digits of a message. Of the two pad bits on the left, the first marks a self-test. */
export function sgbToHex(bits: Bits, selfTest: boolean): string {
  return bitsToHex(Uint8Array.of(Number(selfTest), 0, ...bits));
}

/** The reverse of `sgbToHex`. */
export function sgbFromHex(hex: string): { bits: Bits; selfTest: boolean } {
  const padded = hexToBits(hex);
  return { bits: padded.subarray(2), selfTest: padded[0] === 1 };
}
