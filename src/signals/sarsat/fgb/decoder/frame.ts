// A first-generation burst (C/S T.001, sections 2 and 3): 160 ms of plain carrier, then 112 or 144 bits at 400 bit/s.
// Each bit is two halves at ±1.1 rad from the carrier, so the data lie in quadrature to a residual carrier.
//
//   1-15 ones | 16-24 sync | 25-85 first field | 86-106 BCH-1 | 107-132 second field | 133-144 BCH-2
//
// Soft bits are log-likelihood ratios: positive for a one, and 0 for a bit that was not received.
import { type Bits, hexToBits } from "../../../../common/bits.ts";
import { NORMAL_SYNC, SELF_TEST_SYNC } from "../message/frame.ts";

export const BIT_RATE = 400;
export const CARRIER_S = 0.16;
export const CARRIER_BITS = CARRIER_S * BIT_RATE;
export const SYNC_BITS = 24;
export const FIRST_FIELD_END = 106;

/** Bits 1-24 whose log-likelihood as a sync word, against random bits, is below this are no frame. */
export const LEAST_SYNC = -4;

/** The residual carrier and the data, as shares of the amplitude, after a real beacon's edges and our filter. */
export const RESIDUAL_SHARE = 0.49;
export const DATA_SHARE = 0.82;

/** Bits 1-24 as ±1: normal, then self-test. */
export const SYNC_SIGNS = [NORMAL_SYNC, SELF_TEST_SYNC].map((hex) =>
  Int8Array.from(hexToBits(hex), (bit) => 2 * bit - 1),
);

/** ln cosh x, without overflow. */
export function logCosh(x: number): number {
  const size = Math.abs(x);
  return size - Math.LN2 + (size < 5 ? Math.log(1 + Math.exp(-2 * size)) : 0);
}

/** +1 or -1 for each half bit: a one advances the phase and then retards it. */
export function halfBitLevels(bits: Bits): Int8Array {
  return Int8Array.from({ length: 2 * bits.length }, (_, half) => (bits[half >> 1] === (half & 1) ? -1 : 1));
}
