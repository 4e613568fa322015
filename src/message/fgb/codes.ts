import { BchCode } from "../bch.ts";

/** Over bits 25-106 (T.001 Annex B). */
export const BCH1 = new BchCode({ length: 82, reach: 3, generator: 0x26d9e3n, fieldPolynomial: 0b10001001 });

/** Over bits 107-144. */
export const BCH2 = new BchCode({ length: 38, reach: 2, generator: 0x1539n, fieldPolynomial: 0b1000011 });

/** Bits 1-24 in hex. */
export const NORMAL_SYNC = "FFFE2F";
export const SELF_TEST_SYNC = "FFFED0";

export const SHORT_BITS = 112;
export const LONG_BITS = 144;
