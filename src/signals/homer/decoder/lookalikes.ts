import { median } from "../../../common/numbers.ts";
import { CLEAR_OF_FLYBACK, liesOn, pitchHz, placeInSweep, type Sawtooth, slopeAt } from "./sawtooth.ts";
import type { Tone } from "./tone-meter.ts";

/** Three times what noise gives. */
export const CLEAR_PURITY = 12;
// A clear homer reaches this in a second. Speech that fits a sawtooth has given up to 89.
const OVERWHELMING_EVIDENCE = 120;
// A legal sweep reaches 1000 Hz, and each of its sidebands has a sixth of the carrier's power or more.
const LOWEST_TOP_HZ = 850;
const SHALLOWEST = 0.02;
// How far a homer's tones lie from its sawtooth, as a median: the clear ones, and all that are on it.
const TIDY_HZ = { clear: 10, all: 14 };
// Fewer clear tones than this say nothing either way.
const LEAST_CLEAR_TONES = 6;
// The ends of a sweep, short of the flyback that smears the frames about it.
const SWEEP_END = 0.9;
// A harmonic may outweigh the tone itself, behind a loudspeaker or with narrow pulses.
const HARMONICS = [1, 2, 3];
// Shares of tones, set between what homers and what sirens and speech give in bench/homer.bench.ts.
const SHARE = {
  /** Of the clear tones, on the sawtooth. A siren's return leg is not. */
  clearExplained: 0.85,
  /** With this much of a run clear, noise is no excuse for the rest being off it. */
  strong: 0.35,
  strongExplained: 0.72,
  /** No voice is clear for this much of a run. */
  beyondVoice: 0.85,
  /** Of the sawtooth's slope, within single frames. A voice's harmonics are level, and only hop. */
  gliding: 0.5,
};

/** Low, shallow or ragged: a homer can be any of these, but a voice usually is. */
function isVoiceLike(clear: readonly Tone[], run: readonly Tone[], sawtooth: Sawtooth): boolean {
  const missHz = (tones: readonly Tone[]): number =>
    median(tones.map(({ t, hz }) => Math.abs(hz - pitchHz(sawtooth, placeInSweep(sawtooth, t)))));
  return (
    Math.max(pitchHz(sawtooth, -SWEEP_END), pitchHz(sawtooth, SWEEP_END)) < LOWEST_TOP_HZ ||
    run.reduce((sum, { power, carrierPower }) => sum + power - SHALLOWEST * carrierPower, 0) < 0 ||
    (clear.length >= LEAST_CLEAR_TONES && missHz(clear) > TIDY_HZ.clear) ||
    missHz(run.filter((tone) => liesOn(sawtooth, tone))) > TIDY_HZ.all
  );
}

/**
 * A siren matches a sawtooth only in part. A voice saying "wow wow" matches well, but its tone hops from one level
 * harmonic to the next, and is clear only now and then.
 */
export function isConvincing(
  tones: readonly Tone[],
  run: readonly Tone[],
  sawtooth: Sawtooth,
  evidence: number,
): boolean {
  const clear = tones.filter(
    ({ purity, t }) => purity > CLEAR_PURITY && Math.abs(placeInSweep(sawtooth, t)) < CLEAR_OF_FLYBACK,
  );
  if (evidence < OVERWHELMING_EVIDENCE && isVoiceLike(clear, run, sawtooth)) return false;
  if (clear.length < LEAST_CLEAR_TONES) return true;
  const isExplained = (tone: Tone): boolean => HARMONICS.some((harmonic) => liesOn(sawtooth, tone, harmonic));
  const explained = clear.filter(isExplained);
  if (explained.length < SHARE.clearExplained * clear.length) return false;
  const clearShare = explained.length / run.length;
  if (clearShare > SHARE.strong && run.filter(isExplained).length < SHARE.strongExplained * run.length) return false;
  const slopeShares = explained.map(({ t, slopeHzPerS }) => slopeHzPerS / slopeAt(sawtooth, placeInSweep(sawtooth, t)));
  return clearShare > SHARE.beyondVoice || median(slopeShares) > SHARE.gliding;
}
