// Which messages to believe. The link has no check but two parity bits, so a bit that nothing protects must have been
// heard clearly; the memory is replayed, so one that was not will come again. The satellite also passes on bursts that
// it misread, as clearly as any others, and only the beacon's own codes can tell those.
import { bitsToHex, hexToBits, span } from "../../../common/bits.ts";
import { decodeMessage } from "../../sarsat/decode.ts";
import { BCH1, BCH2, LONG_BITS, NORMAL_SYNC, SHORT_BITS } from "../../sarsat/fgb/message/frame.ts";
import { fgbFaults } from "../../sarsat/fgb/message/read.ts";
import { isOrbitography } from "../../sarsat/fgb/message/repair.ts";
import { isAllocated } from "../../sarsat/shared/countries.ts";
import { hardBits } from "../../sarsat/shared/soft-decoder.ts";
import { dopplerBitOf, FIRST_BEACON_BIT, LIVE_BIT, type Noted, readSlot, TICK_BIT, WORD_BITS } from "../frame.ts";

export interface SlotMessage extends Noted {
  /** With sync, as a burst has them: `hex` is after correction, and cut short if its second field is in doubt. */
  rawHex: string;
  /** Bits 25-106 after correction. */
  firstField: string;
  /** It took so much correction that only another message with the same first field can vouch for it. */
  needsWitness: boolean;
}

// Logarithms of odds. Noise seldom turns a bit as clear as the first, or two bits as clear together as the second.
const CLEAR = { bit: 6, pair: 11 };
// What the satellite hears below this is often no burst at all.
const FAINT_DB_HZ = 37;

export function readingOf(odds: Float32Array): SlotMessage | "parity" | "unclear" | "BCH" | null {
  const slotBits = hardBits(odds);
  const noted = readSlot(slotBits);
  if (noted === null || noted === "parity") return noted;
  const weakest = (first: number, count: number): Float32Array =>
    odds
      .slice(first - 1, first - 1 + count)
      .map(Math.abs)
      .sort();
  const areClear = (first: number, count: number): boolean => weakest(first, count)[0] > CLEAR.bit;
  const isSure = (first: number): boolean => weakest(first, WORD_BITS)[0] + weakest(first, WORD_BITS)[1] > CLEAR.pair;
  const isClear = areClear(LIVE_BIT, 1) && areClear(FIRST_BEACON_BIT, 1);
  if (!isClear || !isSure(TICK_BIT) || !isSure(dopplerBitOf(slotBits))) return "unclear";

  const rawHex = NORMAL_SYNC + noted.hex;
  const bits = hexToBits(rawHex);
  const first = BCH1.correct(span(bits, 25, 106));
  if (!first?.word.includes(1)) return "BCH";
  bits.set(first.word, 24);
  const isLong = bits.length === LONG_BITS && bits[24] === 1;
  const isCoded = isLong && !isOrbitography(bits);
  if (!isCoded && !areClear(FIRST_BEACON_BIT + 82, (isLong ? LONG_BITS : SHORT_BITS) - 106)) return "unclear";
  // Nearly a fifth of all words are two bits from a codeword, and would move the position.
  const second = isCoded ? BCH2.correct(span(bits, 107, LONG_BITS), 1) : null;
  if (second) bits.set(second.word, 106);
  else if (isCoded && !areClear(FIRST_BEACON_BIT + 82, LONG_BITS - 106)) return "unclear";
  const hex = bitsToHex(isLong && (second || !isCoded) ? bits : span(bits, 1, SHORT_BITS));

  // One word in 25 is three bits from a first field, and one in 600 is two.
  const errors = first.errors.length;
  const isBacked = errors < BCH1.reach && (isCoded ? second !== null : noted.uplinkCn0DbHz > FAINT_DB_HZ);
  const isPlausible = (): boolean => fgbFaults(hex).length === 0 && isAllocated(decodeMessage(hex).countryCode);
  const needsWitness = errors > 1 && !(isBacked && isPlausible());
  return { ...noted, hex, rawHex, firstField: first.word.join(""), needsWitness };
}
