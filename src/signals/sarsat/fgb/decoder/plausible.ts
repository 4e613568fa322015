// What beacons send. Any other message needs more evidence, and is the less of a rival.
import { type Bits, bitsToHex, readField } from "../../../../common/bits.ts";
import { isAllocated } from "../../shared/countries.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { fgbFaults, readFgbMessage } from "../message/read.ts";

const hexOf = (bits: Bits, length: number): string => bitsToHex(bits.subarray(0, length));
const faultCount = (bits: Bits, length: number): number => fgbFaults(hexOf(bits, length)).length;

/** Whether a beacon that follows T.001 could send the first `length` bits. */
export function isPlausible(bits: Bits, length: number): boolean {
  return isAllocated(readField(bits, 27, 36)) && faultCount(bits, length) === 0;
}

export const hasPlausibleSecondField = (bits: Bits): boolean =>
  faultCount(bits, LONG_BITS) <= faultCount(bits, SHORT_BITS);

/** Whether any offsets are from the nearest coarse position, as in beacons made since about 2010. */
export function hasSmallOffsets(bits: Bits): boolean {
  const [coarse, fine] = [SHORT_BITS, LONG_BITS].map((length) => readFgbMessage(hexOf(bits, length)).message);
  const reachDeg = (Number(coarse.fields.resolutionArcsec) / 2 + 1) / 3600;
  return [
    [coarse.lat, fine.lat],
    [coarse.lon, fine.lon],
  ].every(([from, to]) => from === null || to === null || Math.abs(to - from) <= reachDeg);
}
