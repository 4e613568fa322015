import { SHORT_BITS } from "../../message/fgb/codes.ts";
import { SYNC_BITS } from "../fgb/frame.ts";
import { ANCHOR_BIT, FIRST_USED_BIT, type SyncCandidate } from "./sync-search.ts";
import { NOMINAL_BIT_SAMPLES } from "./voice-band.ts";
import { dot, whiten } from "./whiten.ts";

/** Where the bits lie among the samples. */
export interface BitClock {
  anchor: number;
  bitSamples: number;
}

export const MAX_RATE_ERROR = 0.03;
// Moves the last bit by half a sample.
const RATE_STEP = 0.00025;

export const startOfBit = ({ anchor, bitSamples }: BitClock, bit: number): number =>
  anchor + (bit - ANCHOR_BIT) * bitSamples;

/** Takes the sound of a bit from the sync, and finds the rate at which it, or its negative, recurs through the message. */
export function findBitClock(audio: Float32Array, candidate: SyncCandidate): BitClock {
  const from = Math.round(startOfBit(candidate, 0));
  const span = audio.subarray(from, from + Math.ceil((1 + 2 * MAX_RATE_ERROR) * SHORT_BITS * NOMINAL_BIT_SAMPLES));
  const white = whiten(span, span.subarray(0, Math.floor((1 - MAX_RATE_ERROR) * SHORT_BITS * NOMINAL_BIT_SAMPLES)));
  const pulse = new Float32Array(NOMINAL_BIT_SAMPLES);
  for (let bit = FIRST_USED_BIT; bit < SYNC_BITS; bit++) {
    const start = Math.round(startOfBit(candidate, bit)) - from;
    for (let n = 0; n < pulse.length; n++) pulse[n] += candidate.sync[bit] * white[start + n];
  }
  const matches = new Float32Array(white.length - pulse.length);
  for (let n = 0; n < matches.length; n++) matches[n] = Math.abs(dot(white, n, pulse, 0, pulse.length));
  const best = { bitSamples: candidate.bitSamples, total: 0 };
  for (let error = -MAX_RATE_ERROR; error <= MAX_RATE_ERROR; error += RATE_STEP) {
    const clock = { anchor: candidate.anchor - from, bitSamples: NOMINAL_BIT_SAMPLES * (1 + error) };
    let total = 0;
    for (let bit = FIRST_USED_BIT; bit < SHORT_BITS; bit++) total += matches[Math.round(startOfBit(clock, bit))];
    if (total > best.total) Object.assign(best, { bitSamples: clock.bitSamples, total });
  }
  return { anchor: candidate.anchor, bitSamples: best.bitSamples };
}
