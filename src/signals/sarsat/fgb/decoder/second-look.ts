import { hexToBits } from "../../../../common/bits.ts";
import type { Baseband } from "../../../../dsp/baseband.ts";
import { hardBits } from "../../shared/soft-decoder.ts";
import { SHORT_BITS } from "../message/frame.ts";
import type { BurstReading } from "./demodulate.ts";
import { FIRST_FIELD_END } from "./frame.ts";
import { LineSearch } from "./line-finder.ts";
import { type CarrierLine, LineTracker } from "./line-tracker.ts";
import { type Attempt, type GhostTest, readCandidate, spanOf } from "./read-candidate.ts";
import { LEFT_WIDTH_HZ, withoutBurst } from "./subtract.ts";

// A burst further from a stronger one than this is read without taking that out.
export const BENEATH_HZ = 1200;
/** One that overlaps another at all lies within this time of it. */
export const OVERLAP_S = 0.56;
// How long the stronger one's gain is taken to hold: on a steady path, and then with fading or a noisy oscillator.
const MEMORIES_S = [0.05, 0.012];
const MOST_TRIES = 4;

/** Reads the bursts that lay beneath one. `wide` has it at 0 Hz, and `hex` is what of it can be trusted. */
export function* readBeneath(
  wide: Baseband,
  strong: BurstReading,
  hex: string,
  isGhost: GhostTest,
): Generator<Attempt> {
  const bits = hardBits(strong.soft.subarray(0, strong.bitCount));
  bits.set(hexToBits(hex).subarray(0, hex.length > SHORT_BITS / 4 ? bits.length : FIRST_FIELD_END));
  for (const memoryS of MEMORIES_S) {
    const { iq, rateHz, startS } = withoutBurst(wide, strong, bits, memoryS);
    const lines: CarrierLine[] = [];
    const searched = { rateHz, lowHz: -BENEATH_HZ, highHz: BENEATH_HZ, widthHz: LEFT_WIDTH_HZ };
    const search = new LineSearch(searched, iq.length / 2 / rateHz, new LineTracker((line) => lines.push(line)));
    search.push(iq, startS);
    for (const line of lines.sort((a, b) => b.power - a.power).slice(0, MOST_TRIES)) {
      const attempt = readCandidate(search.around(line.hz, ...spanOf(line)), line, (reading, message) =>
        isGhost({ ...reading, offsetHz: reading.offsetHz + strong.offsetHz }, message),
      );
      for (const reading of attempt?.readings ?? []) reading.offsetHz += strong.offsetHz;
      if (attempt?.verdict.message) yield attempt;
    }
  }
}
