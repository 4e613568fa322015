import { median } from "../../common/numbers.ts";
import { liesOn, pitchHz, placeInSweep, type Sawtooth, slopeAt } from "./sawtooth.ts";
import type { Tone } from "./tone-meter.ts";

export const CLEAR_PURITY = 12;
// A clear homer reaches this in a second. Speech that fits a sawtooth has given up to 89.
const OVERWHELMING_EVIDENCE = 120;
// A legal sweep reaches 1000 Hz, and each of its sidebands has a sixth of the carrier's power or more.
const LOWEST_TOP_HZ = 850;
const SHALLOWEST = 0.02;
const TIDY_HZ = 10;

/** Low, shallow or ragged: a homer can be any of these, but a voice usually is. */
function isVoiceLike(clear: readonly Tone[], run: readonly Tone[], sawtooth: Sawtooth): boolean {
  const missHz = (tones: readonly Tone[]): number =>
    median(tones.map(({ t, hz }) => Math.abs(hz - pitchHz(sawtooth, placeInSweep(sawtooth, t)))));
  return (
    Math.max(pitchHz(sawtooth, -0.9), pitchHz(sawtooth, 0.9)) < LOWEST_TOP_HZ ||
    run.reduce((sum, { power, carrierPower }) => sum + power - SHALLOWEST * carrierPower, 0) < 0 ||
    (clear.length >= 6 && missHz(clear) > TIDY_HZ) ||
    missHz(run.filter((tone) => liesOn(sawtooth, tone))) > 1.4 * TIDY_HZ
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
  const clear = tones.filter(({ purity, t }) => purity > CLEAR_PURITY && Math.abs(placeInSweep(sawtooth, t)) < 0.94);
  if (evidence < OVERWHELMING_EVIDENCE && isVoiceLike(clear, run, sawtooth)) return false;
  if (clear.length < 6) return true;
  const isExplained = (tone: Tone): boolean => [1, 2, 3].some((harmonic) => liesOn(sawtooth, tone, harmonic));
  const explained = clear.filter(isExplained);
  if (explained.length < 0.85 * clear.length) return false;
  const clearShare = explained.length / run.length;
  if (clearShare > 0.35 && run.filter(isExplained).length < 0.72 * run.length) return false;
  const slopeShares = explained.map(({ t, slopeHzPerS }) => slopeHzPerS / slopeAt(sawtooth, placeInSweep(sawtooth, t)));
  return clearShare > 0.85 || median(slopeShares) > 0.5;
}
