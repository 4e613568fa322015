// Reads the bits by turns with learning the pulse, the noise's colour and the clock, starting from the sync alone.
import { clamp, median } from "../../../../common/numbers.ts";
import { dot } from "../../../../dsp/baseband.ts";
import { SYNC_BITS } from "../decoder/frame.ts";
import { LONG_BITS, SHORT_BITS } from "../message/frame.ts";
import { type BitGrid, findBitClock, startOfBit } from "./bit-clock.ts";
import { Interpolator } from "./interpolator.ts";
import { PulseModel, ROW } from "./pulse-model.ts";
import { type BitsHeard, MOST_SHIFT_BITS, syncOdds } from "./readings.ts";
import { ANCHOR_BIT, FIRST_USED_BIT, type SyncCandidate } from "./sync-search.ts";
import { logOddsOf, matchBits, weightFor } from "./trellis.ts";
import { PASS_HZ, STOP_HZ, VOICE_RATE_HZ } from "./voice-band.ts";
import { whiten } from "./whiten.ts";

const ROUNDS = 5;
const LEVEL_BITS = 5;
const USUAL_LEVEL_CHANGE = 0.1;
const MOST_LEVEL_RATIO = 4;
// Far enough past the end to see a message that repeated samples have lengthened.
export const READ_BITS = LONG_BITS + MOST_SHIFT_BITS + 9;
// Once the whole burst has had its say in the model, a sync that still does not fit was never one.
const HOPELESS_SYNC = -6;

/** Each of `READ_BITS`. The sync's are as heard, not as assumed. */
export interface Demodulated extends BitsHeard {
  clock: BitGrid;
}

let interpolator: Interpolator | undefined;

function rowsOf(audio: Float32Array, clock: BitGrid, levels: Float32Array): Float32Array {
  interpolator ??= new Interpolator(VOICE_RATE_HZ, PASS_HZ, VOICE_RATE_HZ - STOP_HZ);
  const rows = new Float32Array(READ_BITS * ROW);
  for (let n = 0; n < rows.length; n++)
    rows[n] = interpolator.at(audio, startOfBit(clock, n / ROW)) / levels[Math.floor(n / ROW)];
  return rows;
}

/** What is left of the first `weights.length` bits when the model's account of them is taken away. */
function fit(samples: Float32Array, signs: Float32Array, weights: Float32Array) {
  const model = new PulseModel(samples, signs, weights);
  const expected = model.render(signs, 0, weights.length);
  return { model, expected, misses: expected.map((value, n) => samples[n] - value) };
}

/** A clock error leaves misses that follow the signal's slope, and grow along the burst. */
function correctedClock(clock: BitGrid, expected: Float32Array, misses: Float32Array, weights: Float32Array): BitGrid {
  const middleBit = (FIRST_USED_BIT + weights.length) / 2;
  let pull = 0;
  let stiffness = 1e-30;
  for (let n = 1; n < expected.length - 1; n++) {
    const lever = ((n / ROW - middleBit) * (expected[n + 1] - expected[n - 1]) * ROW) / 2;
    const weight = weights[Math.floor(n / ROW)];
    pull += weight * lever * misses[n];
    stiffness += weight * lever * lever;
  }
  // Differences understate the slope of sharp pulses, so a whole step could overshoot.
  const change = (-0.5 * clock.bitSamples * pull) / stiffness;
  return { anchor: clock.anchor - (middleBit - ANCHOR_BIT) * change, bitSamples: clock.bitSamples + change };
}

/** Follows a recorder's automatic level control, as far as the noise lets it be seen. */
function correctedLevels(
  levels: Float32Array,
  samples: Float32Array,
  expected: Float32Array,
  noisePower: number,
): Float32Array {
  const matches = levels.map((level, bit) => level * dot(samples, bit * ROW, expected, bit * ROW, ROW));
  const energies = levels.map((_, bit) => dot(expected, bit * ROW, expected, bit * ROW, ROW));
  // The loud hiss after a burst is unlike any bit, and says nothing of the level.
  const likenesses = levels.map(
    (level, bit) =>
      (matches[bit] / level) ** 2 / (energies[bit] * dot(samples, bit * ROW, samples, bit * ROW, ROW) + 1e-30),
  );
  const caution = noisePower / USUAL_LEVEL_CHANGE ** 2;
  return levels.map((_, bit) => {
    let match = caution;
    let energy = caution;
    for (let near = Math.max(0, bit - LEVEL_BITS); near <= Math.min(READ_BITS - 1, bit + LEVEL_BITS); near++) {
      match += likenesses[near] * matches[near];
      energy += likenesses[near] * energies[near];
    }
    return clamp(match / energy, 1 / MOST_LEVEL_RATIO, MOST_LEVEL_RATIO);
  });
}

/** The bits are matched again for each clock that is asked about, to the nearest sample. */
function presenceIn(samples: Float32Array, model: PulseModel, noisePower: number): BitsHeard["presenceAt"] {
  const byPhase: Float32Array[] = [];
  return (place) => {
    const at = Math.round(place * ROW);
    const phase = at % ROW;
    if (at < 0) return 0;
    byPhase[phase] ??= matchBits(
      samples.subarray(phase, phase > 0 ? phase - ROW : undefined),
      model,
      noisePower,
    ).presence;
    return byPhase[phase][(at - phase) / ROW] ?? 0;
  };
}

/** `audio` is at 8 kS/s and reaches past both ends of a long message. Null if it holds no burst. */
export function demodulate(audio: Float32Array, candidate: SyncCandidate): Demodulated | null {
  let clock = findBitClock(audio, candidate);
  if (!clock) return null;
  let signs = new Float32Array(READ_BITS);
  let levels: Float32Array = new Float32Array(READ_BITS).fill(1);
  let weights = new Float32Array(SYNC_BITS - 1).fill(1, FIRST_USED_BIT);
  for (let round = 1; ; round++) {
    signs.set(candidate.sync);
    const rows = rowsOf(audio, clock, levels);
    const noise =
      round === 1
        ? rows.subarray(0, SHORT_BITS * ROW)
        : fit(rows, signs, weights).misses.map((miss, n) => miss * Math.sqrt(weights[Math.floor(n / ROW)]));
    const white = whiten(rows, noise);
    const { model, expected, misses } = fit(white, signs, weights);
    const missPowers = weights.map((_, bit) => dot(misses, bit * ROW, misses, bit * ROW, ROW) / ROW);
    const noisePower = median(missPowers.subarray(FIRST_USED_BIT)) + 1e-30;
    const odds = logOddsOf(matchBits(white, model, noisePower));
    if (round > 1 && syncOdds(odds) < HOPELESS_SYNC) return null;
    if (round === ROUNDS) return { logOdds: odds, presenceAt: presenceIn(white, model, noisePower), clock };
    if (round > 1) clock = correctedClock(clock, expected, misses, weights);
    signs = odds.map((each) => Math.tanh(each / 2));
    levels = correctedLevels(levels, white, model.render(signs, 0, READ_BITS), noisePower);
    // Only what every burst has is learnt from. The last of those bits is coloured by whatever follows.
    weights = Float32Array.from({ length: SHORT_BITS - 1 }, (_, bit) => weightFor(missPowers[bit] ?? 0, noisePower));
    weights.fill(0, 0, FIRST_USED_BIT);
  }
}
