import { median } from "../../../common/numbers.ts";
import { CLEAR_PURITY } from "./lookalikes.ts";
import type { Sounding } from "./sweep-fit.ts";
import type { Tone } from "./tone-meter.ts";

/** A look too short to hold a sweep shows a piece of one: a clean tone on the move. */
interface Glide extends Sounding {
  hz: number;
  slopeHzPerS: number;
}

// Noise reaches this in one frame in 100,000; a homer at 45 dB-Hz nearly always does.
export const CLEAN_PURITY = 22;
const SLOWEST_HZ_PER_S = 500;
const FASTEST_HZ_PER_S = 12_000;
// A typical glide must suit a legal rate over the range that was seen; any other waits for a fit to time it.
// Looks in step with the sweep see little of the range, so only a steep glide can be too fast.
const TYPICAL = { slowestHzPerS: 950, steepHzPerS: 3800, slowestPerS: 1.25, fastestPerS: 5.3 };
/** Each one more cuts by a third the chance that a lopsided siren shows them all its long leg. One long look saves the wait. */
export const LEAST_LOOKS = 12;
// Noise moves a clean tone by less than the first of these between frames, and a legal sweep by less than the second.
const STRAY = { backHz: 15, hopHz: 200, share: 0.13 };
const FAINT_SHARE = 0.2;
// A look this long is judged by its whole sweeps.
const LONG_LOOK_S = 0.6;

const looksOf = (tones: readonly Tone[]): Tone[][] => [...Map.groupBy(tones, ({ look }) => look).values()];
const isLong = (look: readonly Tone[]): boolean => look[look.length - 1].t - look[0].t >= LONG_LOOK_S;

/** Whether a siren could hardly have hidden its way back from these tones: one look held more than a cycle, or there were many. */
export function showsWholeCycle(tones: readonly Tone[], sweepsPerS: number): boolean {
  // A faint tone has needed many looks to be fitted at all.
  if (tones.filter(({ purity }) => purity > CLEAN_PURITY).length < FAINT_SHARE * tones.length) return true;
  const looks = looksOf(tones);
  return looks.length >= LEAST_LOOKS || looks.some((look) => (look[look.length - 1].t - look[0].t) * sweepsPerS > 1.35);
}

function glideOf(look: readonly Tone[]): Glide | null {
  const clean = look.filter(({ purity }) => purity > CLEAN_PURITY);
  if (clean.length < look.length / 2) return null;
  const steps = clean.slice(1).map(({ t, hz }, index) => (hz - clean[index].hz) / (t - clean[index].t));
  const slopes = [
    ...clean.map(({ slopeHzPerS }) => slopeHzPerS),
    ...steps.filter((step) => Math.abs(step) < FASTEST_HZ_PER_S),
  ];
  const { t: firstS, hz } = clean[0];
  return { firstS, lastS: clean[clean.length - 1].t, hz, slopeHzPerS: median(slopes) };
}

/** The glides of the prevailing direction, if most clean tones are among them. */
function agreeingGlides(tones: readonly Tone[]): Glide[] {
  const looks = looksOf(tones).filter((look) => !isLong(look));
  const clean = looks.map(glideOf).filter((glide) => glide !== null);
  const [up, down] = [1, -1].map((sign) =>
    clean.filter(({ slopeHzPerS }) => sign * slopeHzPerS > SLOWEST_HZ_PER_S && sign * slopeHzPerS < FASTEST_HZ_PER_S),
  );
  const [most, rest] = up.length > down.length ? [up, down] : [down, up];
  const agree = most.length >= 0.6 * clean.length && rest.length <= most.length / 6;
  return agree ? most : [];
}

/** How often the next glide fell well short of where the last was heading. */
function flybacks(glides: readonly Glide[], slopeHzPerS: number): number {
  return glides.slice(1).filter(({ firstS, hz }, index) => {
    const headingHz = glides[index].hz + slopeHzPerS * (firstS - glides[index].firstS);
    return Math.sign(slopeHzPerS) * (headingHz - hz) > 400;
  }).length;
}

/** The share of the steps between clean frames that go back or hop. A homer's flyback is one step in twenty. */
function strayShare(tones: readonly Tone[], sign: number): number {
  const stepsHz = tones.slice(1).flatMap(({ hz, look, purity }, index) => {
    const before = tones[index];
    return look === before.look && Math.min(purity, before.purity) > CLEAR_PURITY ? sign * (hz - before.hz) : [];
  });
  return stepsHz.filter((hz) => hz < -STRAY.backHz || hz > STRAY.hopHz).length / stepsHz.length || 0;
}

function isLegalPace(tones: readonly Tone[], hzPerS: number): boolean {
  const cleanHz = tones.filter(({ purity }) => purity > CLEAN_PURITY).map(({ hz }) => hz);
  const rangeHz = Math.max(...cleanHz) - Math.min(...cleanHz);
  return (
    hzPerS > Math.max(TYPICAL.slowestHzPerS, TYPICAL.slowestPerS * rangeHz) &&
    hzPerS < Math.max(TYPICAL.steepHzPerS, TYPICAL.fastestPerS * rangeHz)
  );
}

export const isGliding = (tones: readonly Tone[]): boolean => agreeingGlides(tones).length >= 2;

/** Whether a long look has already heard this tone. */
export const wasExamined = (tones: readonly Tone[]): boolean =>
  looksOf(tones.filter(({ purity }) => purity > CLEAR_PURITY)).some(isLong);

/** Judges short looks. It takes more to start believing in a homer than to go on. */
export function findGlides(tones: readonly Tone[], believed: boolean): Sounding | null {
  const glides = agreeingGlides(tones);
  if (glides.length < (believed ? 1 : LEAST_LOOKS)) return null;
  const heard = { firstS: glides[0].firstS, lastS: glides[glides.length - 1].lastS };
  if (believed) return heard;
  const slopeHzPerS = median(glides.map((glide) => glide.slopeHzPerS));
  const fliesBack = flybacks(glides, slopeHzPerS) >= Math.max(2, 0.4 * (glides.length - 1));
  const smooth = strayShare(tones, Math.sign(slopeHzPerS)) < STRAY.share;
  return fliesBack && smooth && isLegalPace(tones, Math.abs(slopeHzPerS)) ? heard : null;
}
