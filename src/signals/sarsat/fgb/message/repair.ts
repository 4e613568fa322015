import { type Bits, readField, span } from "../../../../common/bits.ts";
import { UserError } from "../../../../common/errors.ts";
import { type BchState, Sheet } from "../../shared/sheet.ts";
import { BCH1, BCH2, LONG_BITS, readFrame } from "./frame.ts";

/** Why a long message has no second field: it was cut, replaced by a ground station's filler, or beyond repair. */
export type Tail = "absent" | "filler" | "unreadable";

export interface FgbRepair {
  bch1: BchState;
  bch2: BchState;
  /** The numbers of the bits that were changed. */
  correctedBits: number[];
  tail?: Tail;
}

function repairFirstField(bits: Bits): number[] {
  const correction = BCH1.correct(span(bits, 25, 106));
  if (!correction) throw new UserError("hex.failedBch1");
  if (!correction.word.includes(1)) throw new UserError("hex.allZeros");
  bits.set(correction.word, 24);
  return correction.errors.map((index) => index + 25);
}

/** An all-zero second field is a codeword, so this is tested first. */
function hasFiller(bits: Bits): boolean {
  return new Set(span(bits, 113, LONG_BITS)).size === 1;
}

/** Nearly a fifth of all random words are two bits from a codeword, so such a repair must also make sense. */
function repairSecondField(bits: Bits): number[] | null {
  const correction = BCH2.correct(span(bits, 107, LONG_BITS));
  if (!correction) return null;
  const sheet = new Sheet(Uint8Array.of(...span(bits, 1, 106), ...correction.word));
  readFrame(sheet);
  const isDoubtful = correction.errors.length === BCH2.reach && sheet.faults.some(({ firstBit }) => firstBit > 106);
  if (isDoubtful || hasFiller(sheet.bits)) return null;
  bits.set(correction.word, 106);
  return correction.errors.map((index) => index + 107);
}

export function isOrbitography(bits: Bits): boolean {
  return readField(bits, 26, 26) === 1 && readField(bits, 37, 39) === 0;
}

/** Corrects bits 1-112 or 1-144 in place. Throws where the first field is beyond repair. */
export function repair(bits: Bits): FgbRepair {
  const correctedBits = repairFirstField(bits);
  const first: FgbRepair = { bch1: correctedBits.length > 0 ? "bad" : "ok", bch2: null, correctedBits };
  if (readField(bits, 25, 25) === 0) return first;
  if (bits.length < LONG_BITS) return { ...first, tail: "absent" };
  if (hasFiller(bits)) return { ...first, tail: "filler" };
  if (BCH2.syndrome(span(bits, 107, LONG_BITS)) === 0n) return { ...first, bch2: "ok" };
  // Most orbitography beacons send something other than a codeword here.
  const second = isOrbitography(bits) ? [] : repairSecondField(bits);
  if (!second) return { ...first, bch2: "bad", tail: "unreadable" };
  return { ...first, bch2: "bad", correctedBits: [...correctedBits, ...second] };
}
