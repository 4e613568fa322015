// Bits that no parity checks: the last six of a short or a cut message, and an orbitography message's second field.
import { type Bits, bitsToHex } from "../../../../common/bits.ts";
import type { BurstDetection } from "../../shared/facts.ts";
import { BCH2, LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { isOrbitography } from "../message/repair.ts";
import { FIRST_FIELD_END, SYNC_BITS } from "./frame.ts";

export type SureBits = Pick<BurstDetection, "hex" | "complete" | "withheld">;

// A bit with no parity must be this much firmer (natural log) than any that was corrected.
const FIRMER_THAN_WRONG = 3;

/** Whether bits 107 onward have parity. An orbitography beacon need put none there. */
export const hasSecondCode = (bits: Bits): boolean => bits[SYNC_BITS] === 1 && !isOrbitography(bits);

/** The odds that any bit from 107 to `end` is not as in `bits`, with no code to say. */
export function uncodedDoubt(soft: Float32Array, bits: Bits, end: number): number {
  let odds = 0;
  for (let at = FIRST_FIELD_END; at < end; at++) odds += Math.exp(bits[at] ? -soft[at] : soft[at]);
  return odds;
}

/** A message of which nothing after bit 106 is known. */
export function firstFieldOf(bits: Bits): SureBits {
  return { hex: bitsToHex(bits.slice(0, SHORT_BITS).fill(0, FIRST_FIELD_END)), complete: false, withheld: true };
}

/** As much of a message as is sure, where no code vouches for what follows the first field. */
export function withUncoded(soft: Float32Array, bits: Bits, allowedDoubt: number): SureBits {
  // What has turned a bit of the first field, such as a click, can turn another as plainly.
  const firmestWrong = Math.max(
    ...soft.subarray(SYNC_BITS, FIRST_FIELD_END).map((value, at) => (bits[SYNC_BITS + at] ? -value : value)),
  );
  const allowed = Math.min(allowedDoubt, Math.exp(-firmestWrong - FIRMER_THAN_WRONG));
  // About half of all orbitography beacons do send parity, and wrong bits would seldom pass it as they stand.
  const backing = BCH2.syndrome(bits.subarray(FIRST_FIELD_END)) === 0n ? 2 ** BCH2.parityBits / 2 : 1;
  const length = bits[SYNC_BITS] === 1 ? LONG_BITS : SHORT_BITS;
  const end = (hasSecondCode(bits) ? [SHORT_BITS] : [length, SHORT_BITS]).find(
    (each) => uncodedDoubt(soft, bits, each) <= allowed * (each === LONG_BITS ? backing : 1),
  );
  return end ? { hex: bitsToHex(bits.subarray(0, end)), complete: end === length } : firstFieldOf(bits);
}
