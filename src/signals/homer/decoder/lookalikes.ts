import { median } from "../../../common/numbers.ts";
import { CLEAR_OF_FLYBACK, liesOn, pitchHz, placeInSweep, rangeHz, type Sawtooth, slopeAt } from "./sawtooth.ts";
import type { Tone } from "./tone-meter.ts";

/** Three times what noise gives. */
export const CLEAR_PURITY = 12;
// A clear homer reaches this in a second. Speech that fits a sawtooth has given up to 89.
const OVERWHELMING_EVIDENCE = 120;
// So much of a sweep, with no hole in it, is a homer even if a neighbour spoils many of its frames.
const BEYOND_DOUBT = { evidence: 200, clearExplained: 0.6 };
// A legal sweep reaches 1000 to 1600 Hz.
const TOP_HZ = { lowest: 850, highest: 1660 };
const FASTEST_LEGAL_PER_S = 4.25;
/** Of each sideband, over the carrier. A homer's is 0.18 to 0.7 all through the sweep. Echoes and horns make a siren's swing. */
export const DEPTH = { least: 0.09, swing: 2.2, ignoredShare: 0.15 };
// How far a homer's tones lie from its sawtooth, as a median: the clear ones, and all that are on it.
const TIDY_HZ = { clear: 10, all: 14 };
// Fewer clear tones than this say nothing either way.
const LEAST_CLEAR_TONES = 6;
// The ends of a sweep, short of the flyback that smears the frames about it.
const SWEEP_END = 0.9;
// By this place a straight sweep has covered a fifth of its range, and the most curved one a tenth.
const START = { until: -0.5, share: 0.04 };
// Each holds a tenth of a straight sweep's range.
const ENDS = { from: 0.7, share: 0.06 };
// A harmonic may outweigh the tone itself, behind a loudspeaker or with narrow pulses.
const HARMONICS = [1, 2, 3];
// Shares of tones, set between what homers and what sirens and speech give in bench/homer.bench.ts.
const SHARE = {
  /** Of the clear tones, on the sawtooth. A siren's return leg is not. */
  clearExplained: 0.85,
  /** The same, for a sweep that breaks the rules. */
  beyondRules: 0.93,
  /** With this much of a run clear, noise is no excuse for the rest being off it. */
  strong: 0.35,
  strongExplained: 0.72,
  /** No voice is clear for this much of a run. */
  beyondVoice: 0.85,
  /** Of the sawtooth's slope, within single frames. A voice's harmonics are level, and only hop. */
  gliding: 0.5,
};

// A tone less pure than noise is a by-product of some louder sound.
const LEAST_PURITY = 3;
// The tail of the real ELT's sweep keeps a tenth of its tones this close.
const LEVEL = { share: 0.4, withinHz: 15 };
// The share of its whole range that lies between the two ends of a sweep.
const END_TO_END = 0.9;
// A hole is `length` of the cycle's slots, in which the sweep is heard at under this share of its usual rate.
const HOLE = { slots: 20, length: 4, share: 0.3 };
// A siren's way back takes a fifth of its time or more, and a homer's flyback is too quick to follow.
const WAY_BACK = { share: 0.05, leastFrames: 2, purity: 7, slowestHzPerS: 900, fastestHzPerS: 25_000 };

const topHzOf = (sawtooth: Sawtooth): number => Math.max(pitchHz(sawtooth, -SWEEP_END), pitchHz(sawtooth, SWEEP_END));

/** The direction in which a frame's tone glides, where its own slope and the frames on both sides agree. */
function heading(before: Tone, tone: Tone, after: Tone): number {
  if (before.look !== after.look || Math.min(before.purity, tone.purity, after.purity) < WAY_BACK.purity) return 0;
  const sign = Math.sign(tone.slopeHzPerS);
  const glides = (from: Tone, to: Tone): boolean => {
    const hzPerS = (sign * (to.hz - from.hz)) / (to.t - from.t);
    return hzPerS > WAY_BACK.slowestHzPerS && hzPerS < WAY_BACK.fastestHzPerS;
  };
  return glides(before, tone) && glides(tone, after) ? sign : 0;
}

/** Whether the tone glides both up and down. This needs no fit, so it sees all of a siren of which a fit saw a part. */
export function isTwoWay(tones: readonly Tone[]): boolean {
  const headings = tones.slice(2).map((after, index) => heading(tones[index], tones[index + 1], after));
  const counts = [1, -1].map((sign) => headings.filter((each) => each === sign).length);
  const heard = tones.filter(({ purity }) => purity > WAY_BACK.purity).length;
  return Math.min(...counts) >= Math.max(WAY_BACK.leastFrames, WAY_BACK.share * heard);
}

/** Whether a fifth of the cycle holds next to nothing of the sweep. There lies a siren's way back, however faint. */
function hasHole(run: readonly Tone[], sawtooth: Sawtooth): boolean {
  const [all, explained] = [new Float64Array(HOLE.slots), new Float64Array(HOLE.slots)];
  for (const tone of run) {
    const slot = Math.floor(((placeInSweep(sawtooth, tone.t) + 1) / 2) * HOLE.slots);
    all[slot]++;
    if (isExplained(sawtooth, tone)) explained[slot]++;
  }
  const sum = (counts: Float64Array, from: number, length: number): number =>
    counts.reduce((total, count, slot) => total + ((slot - from + HOLE.slots) % HOLE.slots < length ? count : 0), 0);
  const least = (HOLE.share * sum(explained, 0, HOLE.slots)) / run.length;
  return all.some((_, from) => sum(explained, from, HOLE.length) <= least * sum(all, from, HOLE.length));
}

/** Whether the fitted curve bends at its ends to take in some of a way back. */
function turnsBack(sawtooth: Sawtooth): boolean {
  const pitchesHz = Array.from({ length: 21 }, (_, step) => pitchHz(sawtooth, step / 10 - 1));
  return rangeHz(sawtooth) < END_TO_END * (Math.max(...pitchesHz) - Math.min(...pitchesHz));
}

/** A siren slows down to turn. A homer's sweep may tail off, but sets out at once. */
function slowsToTurn(sawtooth: Sawtooth): boolean {
  const share = (from: number, to: number): number =>
    Math.abs(pitchHz(sawtooth, to) - pitchHz(sawtooth, from)) / rangeHz(sawtooth);
  const atEnds = Math.max(share(-SWEEP_END, -ENDS.from), share(ENDS.from, SWEEP_END));
  return share(-SWEEP_END, START.until) < START.share || atEnds < ENDS.share;
}

/** Whether the last quarter of the sweep has begun to go back. */
function endsBackward(sawtooth: Sawtooth): boolean {
  const [first, late, last] = [-SWEEP_END, -START.until, SWEEP_END].map((place) => pitchHz(sawtooth, place));
  return (last - late) * (last - first) < 0;
}

/** Too fast or too shrill for the rules, as many sirens are. */
function isBeyondRules(sawtooth: Sawtooth): boolean {
  return sawtooth.sweepsPerS > FASTEST_LEGAL_PER_S || topHzOf(sawtooth) > TOP_HZ.highest;
}

/** A hooter holds its note and then sags. A homer keeps moving, even in the tail of a curved sweep. */
function isMostlyLevel(onSweep: readonly Tone[]): boolean {
  const pitchesHz = Float64Array.from(onSweep, ({ hz }) => hz).sort();
  const count = Math.ceil(LEVEL.share * pitchesHz.length);
  return pitchesHz.some((hz, index) => pitchesHz[index + count] - hz < LEVEL.withinHz);
}

function isExplained(sawtooth: Sawtooth, tone: Tone): boolean {
  return HARMONICS.some((harmonic) => liesOn(sawtooth, tone, harmonic));
}

export const depthOf = ({ power, carrierPower }: Tone): number => power / carrierPower;

export function isShallow(run: readonly Tone[]): boolean {
  return run.reduce((sum, { power, carrierPower }) => sum + power - DEPTH.least * carrierPower, 0) < 0;
}

export function swings(depths: readonly number[]): boolean {
  const sorted = Float64Array.from(depths).sort();
  const ignored = Math.ceil(DEPTH.ignoredShare * sorted.length);
  return sorted[sorted.length - 1 - ignored] > DEPTH.swing * sorted[ignored];
}

/** Low, shrill, shallow or ragged: a homer can be any of these, but a voice or a siren usually is. */
function isVoiceLike(clear: readonly Tone[], run: readonly Tone[], sawtooth: Sawtooth): boolean {
  const missHz = (tones: readonly Tone[]): number =>
    median(tones.map(({ t, hz }) => Math.abs(hz - pitchHz(sawtooth, placeInSweep(sawtooth, t)))));
  const topHz = topHzOf(sawtooth);
  return (
    topHz < TOP_HZ.lowest ||
    topHz > TOP_HZ.highest ||
    isShallow(run) ||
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
  if (isShallow(run) && swings(run.map(depthOf))) return false;
  if (turnsBack(sawtooth) || hasHole(run, sawtooth)) return false;
  const onSweep = run.filter((tone) => liesOn(sawtooth, tone));
  if (median(onSweep.map(({ purity }) => purity)) < LEAST_PURITY || isMostlyLevel(onSweep)) return false;
  if (clear.length < LEAST_CLEAR_TONES) return true;
  if (clear.length > run.length / 2 && slowsToTurn(sawtooth)) return false;
  const explained = clear.filter((tone) => isExplained(sawtooth, tone));
  if (clear.length > run.length / 4 && endsBackward(sawtooth)) return false;
  if (
    isBeyondRules(sawtooth) &&
    clear.filter((tone) => liesOn(sawtooth, tone)).length < SHARE.beyondRules * clear.length
  )
    return false;
  if (evidence > BEYOND_DOUBT.evidence && explained.length > BEYOND_DOUBT.clearExplained * clear.length) return true;
  if (explained.length < SHARE.clearExplained * clear.length) return false;
  const clearShare = explained.length / run.length;
  if (
    clearShare > SHARE.strong &&
    run.filter((tone) => isExplained(sawtooth, tone)).length < SHARE.strongExplained * run.length
  )
    return false;
  const slopeShares = explained.map(({ t, slopeHzPerS }) => slopeHzPerS / slopeAt(sawtooth, placeInSweep(sawtooth, t)));
  return clearShare > SHARE.beyondVoice || median(slopeShares) > SHARE.gliding;
}
