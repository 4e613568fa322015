import { median } from "../../../common/numbers.ts";
import type { Aim } from "../../decoding.ts";
import { mean } from "../../measure/statistics.ts";
import { fold, type Glide } from "./fold.ts";
import { CLEAR_PURITY, DEPTH, depthOf, swings } from "./lookalikes.ts";
import type { Sounding } from "./sweep-fit.ts";
import type { Tone } from "./tone-meter.ts";

/** What short looks show of a tone that is not yet known for a homer. */
export interface Glimpse {
  heard: Sounding | null;
  /** Where one more look would tell most. */
  aim?: Aim;
}

// Noise reaches this in one frame in 100,000; a homer at 40 dB-Hz nearly always does.
export const CLEAN_PURITY = 22;
const SLOWEST_HZ_PER_S = 500;
const FASTEST_HZ_PER_S = 12_000;
// A typical glide must suit a legal rate over the range that was seen; any other waits for a fit to time it.
// Looks in step with the sweep see little of the range, so only a steep glide can be too fast.
const TYPICAL = { slowestHzPerS: 950, steepHzPerS: 3800, slowestPerS: 1.25, fastestPerS: 5.3 };
// A sweep beyond these waits for a fit, which says what is wrong with it.
const LEGAL = { slowestPerS: 1.85, fastestPerS: 4.25, narrowestHz: 450 };
// The last is for looks that cannot be folded, as at a homer that rests and starts afresh. Each one more cuts by a third
// the chance that a lopsided siren shows them all its long leg.
const LOOKS = { toAim: 3, toProve: 5, folded: 9, covered: 8, unfolded: 12 };
// A homer's flyback and the frames that it smears take up to 0.15 of its cycle, and a siren's way back 0.25 or more.
const MOST_UNSEEN = 0.2;
// Noise moves a clean tone by less than the first of these between frames, and a legal sweep by less than the second.
const STEP_HZ = { back: 15, onward: 200 };
// At a purity of 1: the errors of a frame's pitch, and of its own slope.
const NOISE = { hz: 45, hzPerS: 11_000 };
// A frame that holds a flyback has less than this share of the usual depth, and any slope.
const WHOLE_SHARE = 0.7;
const FAINT_SHARE = 0.2;
// A look this long is judged by its whole sweeps.
const LONG_LOOK_S = 0.6;

const looksOf = (tones: readonly Tone[]): Tone[][] => [...Map.groupBy(tones, ({ look }) => look).values()];
const lengthS = (run: readonly Tone[]): number => run[run.length - 1].t - run[0].t;
const isClean = ({ purity }: Tone): boolean => purity > CLEAN_PURITY;
const isModulation = (tone: Tone): boolean => depthOf(tone) > DEPTH.least / 4;

/** Whether a siren could hardly have hidden its way back from these tones: one look held more than a cycle, or there were many. */
export function showsWholeCycle(tones: readonly Tone[], sweepsPerS: number, covered: boolean): boolean {
  // A faint tone has needed many looks to be fitted at all.
  if (tones.filter(isClean).length < FAINT_SHARE * tones.length) return true;
  const looks = looksOf(tones);
  return (
    looks.length >= LOOKS[covered ? "covered" : "unfolded"] || looks.some((look) => lengthS(look) * sweepsPerS > 1.35)
  );
}

/** A look's clear tones, cut wherever the pitch hops or turns. A lone frame counts only in a look that has no room for more. */
function runsOf(look: readonly Tone[]): Tone[][] {
  const runs: Tone[][] = [];
  for (const [index, tone] of look.entries()) {
    if (tone.purity < CLEAR_PURITY) continue;
    const run = runs.at(-1);
    const stepHz = tone.hz - look[index - 1]?.hz;
    const turns = run && run.length > 1 && Math.sign(run[run.length - 1].hz - run[0].hz) * stepHz < -STEP_HZ.back;
    if (run && run.at(-1) === look[index - 1] && Math.abs(stepHz) < STEP_HZ.onward && !turns) run.push(tone);
    else runs.push([tone]);
  }
  return runs.filter((run) => (run.length > 1 || look.length < 3) && run.some(isClean));
}

function glideOf(run: readonly Tone[]): Glide & { depth: number; look: number } {
  const [first, last] = [run[0], run[run.length - 1]];
  const noise = 1 / Math.sqrt(Math.min(first.purity, last.purity));
  const isLone = first === last;
  return {
    firstS: first.t,
    lastS: last.t,
    hz: mean(run.map(({ hz }) => hz)),
    slopeHzPerS: isLone ? first.slopeHzPerS : (last.hz - first.hz) / lengthS(run),
    slopeErrorHzPerS: noise * (isLone ? NOISE.hzPerS : (Math.SQRT2 * NOISE.hz) / lengthS(run)),
    depth: Math.max(...run.map(depthOf)),
    look: first.look,
  };
}

type Glides = ReturnType<typeof glideOf>[];

/** The glides in short looks, and the way that most of them go. That is 0 unless they mostly agree. */
function glidesOf(tones: readonly Tone[]): { all: Glides; moving: Glides; sign: number } {
  const all = looksOf(tones)
    .filter((look) => lengthS(look) < LONG_LOOK_S)
    .flatMap(runsOf)
    .map(glideOf);
  const [up, down] = [1, -1].map((sign) =>
    all.filter(({ slopeHzPerS }) => sign * slopeHzPerS > SLOWEST_HZ_PER_S && sign * slopeHzPerS < FASTEST_HZ_PER_S),
  );
  const [most, rest] = up.length > down.length ? [up, down] : [down, up];
  const agree = most.length >= 0.6 * all.length && rest.length <= most.length / 6;
  return { all, moving: agree ? most : [], sign: most === up ? 1 : -1 };
}

const spanOf = (glides: Glides): Sounding => ({ firstS: glides[0].firstS, lastS: glides[glides.length - 1].lastS });
const lookCount = (glides: Glides): number => new Set(glides.map(({ look }) => look)).size;

/** How often the next glide fell well short of where the last was heading. */
function flybacks(glides: Glides, slopeHzPerS: number): number {
  return glides.slice(1).filter(({ firstS, hz }, index) => {
    const headingHz = glides[index].hz + slopeHzPerS * (firstS - glides[index].firstS);
    return Math.sign(slopeHzPerS) * (headingHz - hz) > 400;
  }).length;
}

function rangeHzOf(glides: Glides): number {
  const endsHz = glides.flatMap(({ hz, slopeHzPerS, firstS, lastS }) =>
    [-0.5, 0.5].map((side) => hz + side * slopeHzPerS * (lastS - firstS)),
  );
  return Math.max(...endsHz) - Math.min(...endsHz);
}

function keepsPace(glides: Glides): boolean {
  const slopeHzPerS = median(glides.map((glide) => glide.slopeHzPerS));
  const [hzPerS, rangeHz] = [Math.abs(slopeHzPerS), rangeHzOf(glides)];
  return (
    flybacks(glides, slopeHzPerS) >= 0.4 * (glides.length - 1) &&
    hzPerS > Math.max(TYPICAL.slowestHzPerS, TYPICAL.slowestPerS * rangeHz) &&
    hzPerS < Math.max(TYPICAL.steepHzPerS, TYPICAL.fastestPerS * rangeHz)
  );
}

function keepsDepth(glides: Glides): boolean {
  const depths = glides.map(({ depth }) => depth);
  return median(depths) > DEPTH.least && !swings(depths);
}

/** When a homer that is already believed in was last heard. One glide is enough, if it is deeper than a voice's. */
export function holdGlides(tones: readonly Tone[]): Sounding | null {
  const { moving } = glidesOf(tones);
  return moving.some(({ depth }) => depth > DEPTH.least) ? spanOf(moving) : null;
}

/** Judges short looks at a tone that is not yet believed in. Null unless it glides one way. */
export function glimpse(tones: readonly Tone[]): Glimpse | null {
  const { all, moving, sign } = glidesOf(tones.filter(isModulation));
  if (moving.length < 2) return null;
  const goesBack = ({ slopeHzPerS, slopeErrorHzPerS }: Glide): boolean =>
    -sign * slopeHzPerS > SLOWEST_HZ_PER_S + 3 * slopeErrorHzPerS;
  const usualDepth = median(all.map(({ depth }) => depth));
  const whole = all.filter(({ firstS, lastS, depth }) => lastS > firstS || depth > WHOLE_SHARE * usualDepth);
  const recent = whole.slice(-LOOKS.folded);
  if (recent.some(goesBack)) return { heard: null };
  const blankLooks = tones[tones.length - 1].look - (recent.at(-1)?.look ?? 0);
  const folded = lookCount(recent) >= LOOKS.toAim ? fold(recent, sign, blankLooks) : null;
  const isProved =
    folded !== null &&
    lookCount(recent) >= LOOKS.toProve &&
    folded.unseen < MOST_UNSEEN &&
    folded.sweepsPerS > LEGAL.slowestPerS &&
    folded.sweepsPerS < LEGAL.fastestPerS &&
    rangeHzOf(recent) > LEGAL.narrowestHz;
  const isLikely = lookCount(moving) >= LOOKS.unfolded && !whole.some(goesBack) && keepsPace(moving);
  return { heard: (isProved || isLikely) && keepsDepth(recent) ? spanOf(moving) : null, aim: folded?.aim };
}
