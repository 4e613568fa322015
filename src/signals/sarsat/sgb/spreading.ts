// The timing and spreading codes of a second-generation burst (C/S T.018, section 2.2). Each of I and Q carries 150
// bits of 256 chips: 25 zeros, then every other message bit, starting on I. Q runs half a chip after I.

export const CHIP_RATE = 38_400;
export const CHIPS_PER_BIT = 256;
export const ARM_BITS = 150;
export const ARM_CHIPS = ARM_BITS * CHIPS_PER_BIT;
export const PREAMBLE_BITS = 25;

/** The chips of I and of Q, as +1 for logic 0 and -1 for logic 1. */
export type SpreadingCode = readonly [Int8Array, Int8Array];

const NORMAL_STATES = [0x000001, 0x1ac1fc];
const SELF_TEST_STATES = [0x52c9f0, 0x3ce928];
const codes = new Map<boolean, SpreadingCode>();

/** The generator is x²³ + x¹⁸ + 1. It runs on through the burst, and does not restart at each bit. */
function chipsFrom(initialState: number): Int8Array {
  const chips = new Int8Array(ARM_CHIPS);
  for (let chip = 0, state = initialState; chip < ARM_CHIPS; chip++) {
    chips[chip] = 1 - 2 * (state & 1);
    state = (state >> 1) | (((state ^ (state >> 18)) & 1) << 22);
  }
  return chips;
}

export function spreadingCode(selfTest: boolean): SpreadingCode {
  const [i, q] = selfTest ? SELF_TEST_STATES : NORMAL_STATES;
  return codes.getOrInsertComputed(selfTest, () => [chipsFrom(i), chipsFrom(q)]);
}
