import { dot } from "../../../../dsp/baseband.ts";
import { FIRST_FIELD_END, SYNC_BITS } from "../decoder/frame.ts";
import { SHORT_BITS } from "../message/frame.ts";
import { ANCHOR_BIT, FIRST_USED_BIT, type SyncCandidate } from "./sync-search.ts";
import { NOMINAL_BIT_SAMPLES } from "./voice-band.ts";
import { whiten } from "./whiten.ts";

/** Where the bits lie among the samples. */
export interface BitGrid {
  anchor: number;
  bitSamples: number;
}

export const MAX_RATE_ERROR = 0.03;
// Moves the last bit by half a sample.
const RATE_STEP = 0.00025;
// The weakest bursts that can be read have 1.8. Speech, tones and homers that resemble a sync stay under 1.5.
const LEAST_RHYTHM = 1.55;

export const startOfBit = ({ anchor, bitSamples }: BitGrid, bit: number): number =>
  anchor + (bit - ANCHOR_BIT) * bitSamples;

/** How much better the message's bits match the pulse on the clock than between its ticks: 1 for no better. */
function rhythm(matches: Float32Array, clock: BitGrid): number {
  let sum = 0;
  for (let bit = SYNC_BITS; bit < FIRST_FIELD_END; bit++) {
    const start = Math.round(startOfBit(clock, bit));
    let around = 1e-30;
    for (let n = -NOMINAL_BIT_SAMPLES; n < NOMINAL_BIT_SAMPLES; n++) around += matches[start + n];
    sum += (2 * NOMINAL_BIT_SAMPLES * matches[start]) / around;
  }
  return sum / (FIRST_FIELD_END - SYNC_BITS);
}

/** Takes the sound of a bit from the sync, and finds the rate at which it or its negative recurs. Null if it does not. */
export function findBitClock(audio: Float32Array, candidate: SyncCandidate): BitGrid | null {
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
  const clock = { anchor: candidate.anchor, bitSamples: best.bitSamples };
  return rhythm(matches, { ...clock, anchor: clock.anchor - from }) < LEAST_RHYTHM ? null : clock;
}
