import { bitsToHex, parseBits } from "../../src/common/bits.ts";
import { sealFgb } from "../../src/signals/sarsat/fgb/message/encode.ts";

// Long, location protocol, country 227, ELT(DT), aircraft address ABCDEF.
const IDENTITY = "111111111111111 000101111 1 0 0011100011 1001 00 101010111100110111101111";

const message = (coarse, second) =>
  sealFgb(bitsToHex(parseBits(`${IDENTITY} ${coarse} ${"0".repeat(21)} ${second} ${"0".repeat(12)}`)));

/** At 45° N, 5° E. */
export const ELT_DT_HEX = message("0 01011010 0 000001010", "01 0011 11 1 0000 0000 1 0000 0000");
export const CANCELLATION_HEX = message("1 11111010 1 111111010", "00111100 0 1111 0000 0 1111 0000");
