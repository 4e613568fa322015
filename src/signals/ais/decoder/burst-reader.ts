import { hexToBits } from "../../../common/bits.ts";
import { AIS_BIT_RATE, frameCheck } from "../message/frame.ts";
import { type AisMessage, lengthRange, readReport } from "../message/report.ts";
import { type Arrival, MOST_BITS } from "./arrival.ts";
import { KNOWN_BITS } from "./preamble.ts";
import { type Detour, survivors } from "./survivors.ts";

export interface HdlcFrame {
  /** The whole bytes before the closing flag, check included. Valid until the next call. */
  bytes: Uint8Array;
  /** The bit after the first six ones in a row; null where there are none. */
  endBit: number | null;
  /** Whether it ends on a whole byte and passes its check. */
  isSound: boolean;
}

const buffer = new Uint8Array(MOST_BITS / 8);
/** The zero and the first five ones of the closing flag are taken for data before the sixth shows it. */
const FLAG_BITS_TAKEN = 6;

/** Undoes NRZI and bit stuffing, from the opening flag to the closing one. */
export function deframe(levels: Int8Array): HdlcFrame {
  let count = 0;
  let ones = 0;
  buffer.fill(0);
  for (let bit = KNOWN_BITS; bit < levels.length; bit++) {
    const isOne = levels[bit] === levels[bit - 1];
    if (ones === 5 && isOne) {
      const bytes = buffer.subarray(0, Math.max(0, count - FLAG_BITS_TAKEN) >> 3);
      const isWhole = count % 8 === FLAG_BITS_TAKEN && bytes.length > 2;
      const isSound =
        isWhole && frameCheck(bytes.subarray(0, -2)) === bytes[bytes.length - 2] + 256 * bytes[bytes.length - 1];
      return { bytes, endBit: bit + 1, isSound };
    }
    if (isOne) buffer[count >> 3] |= 1 << (count & 7);
    if (ones < 5) count++;
    ones = isOne ? ones + 1 : 0;
  }
  return { bytes: buffer.subarray(0, count >> 3), endBit: null, isSound: false };
}

export interface Transmission {
  bytes: Uint8Array;
  report: Omit<AisMessage, "nmea">;
  /** From the candidate's start to the closing flag. */
  lengthS: number;
}

/** "incomplete" may yet be read once more samples have come. */
export type Failure = "incomplete" | "no signal" | "check" | "content" | "doubtful";

/** All but the message: the known preamble, the check, and enough of the closing flag to show it. */
const OVERHEAD_BITS = KNOWN_BITS + 16 + 7;
const FEWEST_BITS = OVERHEAD_BITS + 40;
const USUAL_BITS = OVERHEAD_BITS + 168;
/** For stuffing, and for the paths to merge. */
const SLACK_BITS = 24;

const DETOURS_TRIED = 8;
/** A detour that is less likely than this, in natural logarithms, could neither be believed nor cast doubt. */
const NEGLIGIBLE_NATS = 12;
const MOST_TRIES = 16;
/** NRZI makes errors come in pairs, which the parity in the 16-bit check cannot see. */
const CHECK_ODDS = 2 ** 15;
/** How much likelier a message must be than one of its untried rivals that passes the check too. */
const LEAST_ODDS = { ship: 1000, device: 5000 };

/** Each choice among the detours, as a mask, with its likelihood beside that of taking none. Likeliest first. */
function choices(likelihoods: number[]): { mask: number; likelihood: number }[] {
  let all = [{ mask: 0, likelihood: 1 }];
  for (const [index, each] of likelihoods.entries()) {
    const taking = all.map(({ mask, likelihood }) => ({ mask: mask | (1 << index), likelihood: likelihood * each }));
    all = [...all, ...taking].sort((a, b) => b.likelihood - a.likelihood).slice(0, MOST_TRIES);
  }
  return all;
}

function withDetours(levels: Int8Array, detours: Detour[], mask: number): Int8Array {
  const changed = levels.slice();
  for (const [index, { flips }] of detours.entries()) {
    if (mask & (1 << index)) for (const bit of flips) changed[bit] = -levels[bit];
  }
  return changed;
}

/** Tries the likeliest levels and their nearest rivals against the check. */
function pickFrame(levels: Int8Array, endBit: number, natsPerMargin: number): Transmission | Failure {
  const detours = survivors.detours(
    KNOWN_BITS + 3,
    Math.min(levels.length, endBit + 4),
    NEGLIGIBLE_NATS / natsPerMargin,
  );
  const likelihoods = detours.map(({ margin }) => Math.exp(-margin * natsPerMargin));
  let untried = likelihoods.reduce((product, each) => product * (1 + each), 1);
  for (const { mask, likelihood } of choices(likelihoods.slice(0, DETOURS_TRIED))) {
    untried -= likelihood;
    const frame = deframe(withDetours(levels, detours.slice(0, DETOURS_TRIED), mask));
    if (!frame.isSound) continue;
    const bytes = frame.bytes.slice(0, -2);
    const report = readReport(hexToBits(bytes.toHex()));
    if (!report) return "content";
    if (CHECK_ODDS * likelihood < untried * LEAST_ODDS[report.device ? "device" : "ship"]) return "doubtful";
    return { bytes, report, lengthS: (frame.endBit ?? 0) / AIS_BIT_RATE };
  }
  return "check";
}

/** Where the frame ends, as far as its flag and its type tell. This may lie beyond the levels. */
function expectedEnd(levels: Int8Array): number {
  const { bytes, endBit } = deframe(levels);
  const [fewest, most] = lengthRange(bytes[0] >> 2) ?? [168, 168];
  if (endBit !== null && endBit >= OVERHEAD_BITS + fewest && endBit <= OVERHEAD_BITS + 1.2 * most + 8) return endBit;
  const messageBits = endBit === null ? most : fewest;
  // Where a flag is overdue and not yet missed, stuffing may account for it.
  return endBit === null && levels.length < OVERHEAD_BITS + 1.2 * most
    ? Math.max(levels.length + 1, OVERHEAD_BITS + messageBits)
    : OVERHEAD_BITS + Math.round(1.03 * messageBits);
}

/** Reads a candidate of which `availableBits` have come. */
export function readBurst(candidate: Arrival, availableBits: number): Transmission | Failure {
  if (availableBits < FEWEST_BITS) return "incomplete";
  const mostBits = Math.min(availableBits, MOST_BITS);
  let bitCount = Math.min(mostBits, USUAL_BITS + SLACK_BITS);
  let failure: Failure = "no signal";
  for (let attempt = 0; attempt < candidate.attempts; ) {
    const levels = candidate.demodulate(bitCount, attempt);
    const endBit = expectedEnd(levels);
    if (!candidate.learn(levels.subarray(0, endBit <= bitCount ? endBit : USUAL_BITS))) break;
    if (endBit > bitCount && bitCount < mostBits) {
      bitCount = Math.min(mostBits, endBit + SLACK_BITS);
      continue;
    }
    const outcome = pickFrame(levels, endBit, candidate.natsPerMargin);
    if (typeof outcome !== "string") return outcome;
    if (endBit > bitCount && bitCount < MOST_BITS) return "incomplete";
    if (failure === "no signal" || outcome !== "check") failure = outcome;
    attempt++;
  }
  return failure;
}
