// The processed data stream of a SARP-3, as other decoders read it: C/S T.003 itself was not at hand.
// It is 2,400 bit/s biphase-L on the carrier's phase. A frame is a sync word and three messages of eight 24-bit words:
//
//   word 0   marker D60 (12 bits), C/N0 code (3), ordinary beacon, newest of the replay, live, level code (6)
//   word 1   tick (23), even parity
//   long     beacon bits 25-144 in words 2-6; Doppler word (23, two's complement), even parity
//   short    beacon bits 25-112 and 8 of padding in words 2-5; Doppler word, even parity; 000001
import { type Bits, bitsToHex, hexToBits, readField, readSigned, span, writeField } from "../../common/bits.ts";
import { BEACON_CENTER_HZ } from "../sarsat/shared/facts.ts";

export const DOWNLINK_HZ = 1_544_500_000;
export const BIT_RATE = 2400;
export const WORD_BITS = 24;
export const MESSAGE_BITS = 8 * WORD_BITS;
export const MESSAGES_PER_FRAME = 3;
export const FRAME_BITS = WORD_BITS + MESSAGES_PER_FRAME * MESSAGE_BITS;
export const SYNC_HEX = "42BB1F";
export const IDLE_HEX = "000001";

export const TICK_MS = 20;
/** The counter wraps after this many, which is 46.6 hours. */
export const TICKS = 2 ** 23;

/** Bits of a message, numbered from 1. */
export const LIVE_BIT = 18;
export const TICK_BIT = WORD_BITS + 1;
export const FIRST_BEACON_BIT = 2 * WORD_BITS + 1;

const MARKER = "D6";
const HOUSEKEEPING = "CE3E00";
const DOPPLER_STEP_HZ = 0.015;
const CN0_CODES_DB_HZ = [32.3, 34.8, 37.5, 41.1, 45.2, 50.1, 55.5, 62.1];
const LEVEL = { leastDbm: -140, stepDb: 0.55 };

/** What the satellite noted of one burst. */
export interface Noted {
  /** Beacon bits 25 onward: 22 or 30 digits. */
  hex: string;
  tick: number;
  /** It was passed on as it was heard, and not from the memory. */
  live: boolean;
  uplinkHz: number;
  uplinkCn0DbHz: number;
  uplinkDbm: number;
}

const beaconBitsOf = (isLong: boolean): number => (isLong ? 120 : 88);
export const dopplerBitOf = (bits: Bits): number => (bits[FIRST_BEACON_BIT - 1] ? 7 : 6) * WORD_BITS + 1;

const parityOf = (bits: Bits, first: number): number =>
  span(bits, first, first + WORD_BITS - 1).reduce((sum, bit) => sum ^ bit, 0);

/** Null for an idle slot or housekeeping. */
export function readSlot(bits: Bits): Noted | "parity" | null {
  const dopplerBit = dopplerBitOf(bits);
  const hex = bitsToHex(
    bits.subarray(FIRST_BEACON_BIT - 1).subarray(0, beaconBitsOf(bits[FIRST_BEACON_BIT - 1] === 1)),
  );
  if (bitsToHex(span(bits, 1, 8)) !== MARKER || hex.startsWith(HOUSEKEEPING)) return null;
  if (parityOf(bits, TICK_BIT) || parityOf(bits, dopplerBit)) return "parity";
  const doppler = readSigned(bits, dopplerBit, dopplerBit + 22);
  return {
    hex,
    tick: readField(bits, TICK_BIT, TICK_BIT + 22),
    live: bits[LIVE_BIT - 1] === 1,
    uplinkHz: BEACON_CENTER_HZ + DOPPLER_STEP_HZ * doppler,
    uplinkCn0DbHz: CN0_CODES_DB_HZ[readField(bits, 13, 15)],
    uplinkDbm: LEVEL.leastDbm + LEVEL.stepDb * readField(bits, 19, 24),
  };
}

export function writeSlot({ hex, tick, live, uplinkHz, uplinkCn0DbHz, uplinkDbm }: Noted, isNewest: boolean): Bits {
  const bits = hexToBits(`${MARKER}0000000000${hex}`.padEnd(42, "0") + IDLE_HEX);
  const cn0Code = Math.max(
    0,
    CN0_CODES_DB_HZ.findLastIndex((dbHz) => dbHz <= uplinkCn0DbHz),
  );
  writeField(bits, 13, 18, 8 * cn0Code + 4 + 2 * Number(isNewest) + Number(live));
  writeField(bits, 19, 24, Math.round((uplinkDbm - LEVEL.leastDbm) / LEVEL.stepDb));
  const doppler = Math.round((uplinkHz - BEACON_CENTER_HZ) / DOPPLER_STEP_HZ);
  for (const [first, value] of [
    [TICK_BIT, tick],
    [dopplerBitOf(bits), doppler],
  ]) {
    writeField(bits, first, first + 23, 2 * value);
    bits[first + 22] = parityOf(bits, first);
  }
  return bits;
}

/** From one reading of the counter to another, the short way round. */
export function ticksBetween(earlier: number, later: number): number {
  return later - earlier - TICKS * Math.round((later - earlier) / TICKS);
}
