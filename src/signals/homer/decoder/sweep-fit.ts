import { clamp } from "../../../common/numbers.ts";
import { LeastSquares } from "../../../dsp/least-squares.ts";
import { CLEAR_PURITY, isConvincing } from "./lookalikes.ts";
import {
  CLEAR_OF_FLYBACK,
  liesOn,
  ON_SWEEP_HZ,
  pitchHz,
  placeInSweep,
  type Sawtooth,
  SHAPE_TERMS,
  slopeAt,
} from "./sawtooth.ts";
import type { Tone } from "./tone-meter.ts";

/** A span of time in which a swept tone was heard. */
export interface Sounding {
  firstS: number;
  lastS: number;
}

export interface Sweep extends Sounding, Sawtooth {
  /** The logarithm of how much likelier the frames are with this sweep than without. */
  evidence: number;
  /** The clear tones leave no doubt that it is one tone, and that it glides. */
  isConvincing(): boolean;
}

// The rules say 2 to 4 sweeps a second over at least 700 Hz. A flat battery slows a sweep to 1.1 a second and
// narrows it, and that beacon must still be found. Evacuation alarms sweep once a second.
const SLOWEST_PER_S = 1.05;
// The search goes lower, or a sweep that is a little too slow would be fitted at the limit.
const SEARCH_FROM_PER_S = 0.85;
const FASTEST_PER_S = 4.8;
const LEAST_SPAN_HZ = 400;
// A voice or a hooter can make one slow slide and begin another, so a slow sweep must repeat more.
const LEAST_SWEEPS = { usual: 1.35, slow: 2.2, slowBelowPerS: 1.6 };
const TOLERANCES_HZ = [Infinity, 450, 250, 130, 80];
const SECTIONS = 8;
const RANK_BIN_HZ = 15;
const RANK_BINS = 128;
// Noise passes this in about one window in twenty, which spares the rest the fit.
const LEAST_COHERENCE = 8;

/** The chance that a frame's tone is the homer's, if one is there. */
export function trust({ purity }: Tone): number {
  return clamp((purity - 3.5) / 8, 0.08, 0.9);
}

/** The share of the tones, by trust, that lie below a pitch. */
function ranking(tones: readonly Tone[]): (hz: number) => number {
  const below = new Float64Array(RANK_BINS + 1);
  for (const tone of tones) below[Math.floor(tone.hz / RANK_BIN_HZ) + 1] += trust(tone);
  for (let bin = 1; bin <= RANK_BINS; bin++) below[bin] += below[bin - 1];
  return (hz) => {
    const place = clamp(hz / RANK_BIN_HZ, 0, RANK_BINS - 1e-6);
    const bin = Math.floor(place);
    return (below[bin] + (place - bin) * (below[bin + 1] - below[bin])) / below[RANK_BINS];
  };
}

/**
 * Whatever its curve, a sawtooth's pitch rises or falls through its own ranks once in each sweep. So the rank, taken as
 * an angle, turns steadily, and a Fourier transform finds the rate: positive for upward sweeps.
 */
function turningRate(tones: readonly Tone[], rankOf: (hz: number) => number): number | null {
  const step = 0.2 / Math.max(1, tones[tones.length - 1].t - tones[0].t);
  const count = Math.ceil((FASTEST_PER_S - SEARCH_FROM_PER_S) / step) + 1;
  const sums = new Float64Array(4 * count);
  let noise = 0;
  for (const tone of tones) {
    const weight = trust(tone);
    const rankRad = 2 * Math.PI * rankOf(tone.hz);
    const rankCos = weight * Math.cos(rankRad);
    const rankSin = weight * Math.sin(rankRad);
    const timeRad = 2 * Math.PI * (tone.t - tones[0].t);
    const stepCos = Math.cos(step * timeRad);
    const stepSin = Math.sin(step * timeRad);
    let cos = Math.cos(SEARCH_FROM_PER_S * timeRad);
    let sin = Math.sin(SEARCH_FROM_PER_S * timeRad);
    for (let at = 0; at < sums.length; at += 4) {
      sums[at] += rankCos * cos;
      sums[at + 1] += rankSin * sin;
      sums[at + 2] += rankSin * cos;
      sums[at + 3] += rankCos * sin;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    noise += weight * weight;
  }
  let best = LEAST_COHERENCE * noise;
  let rate: number | null = null;
  for (let at = 0; at < sums.length; at += 4) {
    for (let sign = -1; sign <= 1; sign += 2) {
      const power = (sums[at] + sign * sums[at + 1]) ** 2 + (sums[at + 2] - sign * sums[at + 3]) ** 2;
      if (power > best) [best, rate] = [power, sign * (SEARCH_FROM_PER_S + (step * at) / 4)];
    }
  }
  return rate;
}

/** The flyback nearest the middle of the tones, where a ramp best matches their ranks. */
function flybackS(tones: readonly Tone[], rankOf: (hz: number) => number, rate: number): number {
  const slots = 32;
  const folded = new Float64Array(slots);
  const grid = { sweepsPerS: Math.abs(rate), startS: tones[tones.length >> 1].t };
  for (const tone of tones) {
    folded[Math.floor(((placeInSweep(grid, tone.t) + 1) / 2) * slots)] += trust(tone) * (rankOf(tone.hz) - 0.5);
  }
  const match = folded.map((_, first) =>
    folded.reduce(
      (sum, value, slot) => sum + Math.sign(rate) * value * (((slot - first + slots) % slots) - slots / 2),
      0,
    ),
  );
  return grid.startS + match.indexOf(Math.max(...match)) / slots / grid.sweepsPerS;
}

/** Fits shape and rate again and again, each time leaving out more of the tones that are only noise. */
function refine(tones: readonly Tone[], sawtooth: Sawtooth): void {
  const terms = new Float64Array(SHAPE_TERMS + 1);
  for (const toleranceHz of TOLERANCES_HZ) {
    const fit = new LeastSquares(terms.length);
    for (const tone of tones) {
      const place = placeInSweep(sawtooth, tone.t);
      const expectedHz = pitchHz(sawtooth, place);
      const miss = (tone.hz - expectedHz) / toleranceHz;
      if (Math.abs(miss) >= 1 || Math.abs(place) > CLEAR_OF_FLYBACK) continue;
      for (let term = 0, power = 1; term < SHAPE_TERMS; term++, power *= place) terms[term] = power;
      terms[SHAPE_TERMS] = (slopeAt(sawtooth, place) * (tone.t - sawtooth.startS)) / sawtooth.sweepsPerS;
      fit.add(terms, tone.hz, trust(tone) * (1 - miss * miss) ** 2);
    }
    sawtooth.shape = fit.solve();
    sawtooth.sweepsPerS += clamp(sawtooth.shape[SHAPE_TERMS], -0.1, 0.1);
  }
}

/** The run of tones that speaks most for a sawtooth. */
function bestRun(tones: readonly Tone[], rankOf: (hz: number) => number, sawtooth: Sawtooth): [Tone[], number] {
  let best = { from: 0, to: 0, evidence: 0 };
  let from = 0;
  let evidence = 0;
  tones.forEach((tone, index) => {
    const hz = pitchHz(sawtooth, placeInSweep(sawtooth, tone.t));
    // A pitch that is common anyway, such as a steady tone's, proves little.
    const chance = Math.max(0.06, rankOf(hz + ON_SWEEP_HZ) - rankOf(hz - ON_SWEEP_HZ));
    evidence += Math.log(1 - trust(tone) + (Math.abs(tone.hz - hz) < ON_SWEEP_HZ ? trust(tone) / chance : 0));
    if (evidence <= 0) [from, evidence] = [index + 1, 0];
    else if (evidence > best.evidence) best = { from, to: index + 1, evidence };
  });
  return [tones.slice(best.from, best.to), best.evidence];
}

/** Whether the tones fill most of the sweep, and move far and one way only. */
function isOneWay(onSweep: readonly Tone[], sawtooth: Sawtooth, sign: number): boolean {
  const counts = new Float64Array(SECTIONS);
  const sumsHz = new Float64Array(SECTIONS);
  for (const { t, hz } of onSweep) {
    const section = Math.floor(((placeInSweep(sawtooth, t) + 1) / 2) * SECTIONS);
    counts[section]++;
    sumsHz[section] += sign * hz;
  }
  const steps = sumsHz
    .map((sum, section) => sum / counts[section])
    .filter((_, section) => counts[section] >= Math.max(2, onSweep.length / SECTIONS / 4));
  return (
    steps.length >= SECTIONS - 2 &&
    steps[steps.length - 1] - steps[0] >= LEAST_SPAN_HZ &&
    steps.every((hz, index) => index === 0 || hz > steps[index - 1] - ON_SWEEP_HZ)
  );
}

/** Looks among consecutive frames for a tone that sweeps one way, flies back, and does the same again. */
export function fitSweep(tones: readonly Tone[]): Sweep | null {
  if (tones.length < 2 * SECTIONS) return null;
  const rankOf = ranking(tones);
  const rate = turningRate(tones, rankOf);
  if (rate === null) return null;
  const startS = flybackS(tones, rankOf, rate);
  const sawtooth: Sawtooth = { sweepsPerS: Math.abs(rate), startS, shape: new Float64Array(SHAPE_TERMS) };
  refine(tones, sawtooth);
  const [run, evidence] = bestRun(tones, rankOf, sawtooth);
  const onSweep = run.filter((tone) => liesOn(sawtooth, tone));
  if (!isOneWay(onSweep, sawtooth, Math.sign(rate))) return null;
  const { sweepsPerS } = sawtooth;
  // Noise that happens to lie on the sweep must not lengthen a strong homer.
  const clear = onSweep.filter(({ purity }) => purity > CLEAR_PURITY);
  const sure = clear.length > onSweep.length / 2 ? clear : onSweep;
  const [firstS, lastS] = [sure[0].t, sure[sure.length - 1].t];
  const leastSweeps = LEAST_SWEEPS[sweepsPerS < LEAST_SWEEPS.slowBelowPerS ? "slow" : "usual"];
  if (sweepsPerS < SLOWEST_PER_S || sweepsPerS > FASTEST_PER_S || (lastS - firstS) * sweepsPerS < leastSweeps) {
    return null;
  }
  return { ...sawtooth, firstS, lastS, evidence, isConvincing: () => isConvincing(tones, run, sawtooth, evidence) };
}
