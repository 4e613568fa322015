// A siren differs from a homer only in its way back, which takes a quarter of its cycle or more. Short looks show
// pieces of the cycle. Folded at the right rate they make one curve, and what they leave unseen about its ends is
// all the room that there is for a way back.
import { LeastSquares } from "../../../dsp/least-squares.ts";
import type { Aim } from "../../decoding.ts";
import type { Sounding } from "./sweep-fit.ts";

/** A piece of a sweep: a clear tone on the move, within one look. */
export interface Glide extends Sounding {
  /** At its middle. */
  hz: number;
  slopeHzPerS: number;
  slopeErrorHzPerS: number;
}

export interface Fold {
  sweepsPerS: number;
  /** The share of the cycle that no glide shows, from the sweep's end to its start, at the worst rate that fits. */
  unseen: number;
  /** Within that. */
  aim: Aim;
}

// Wider than a homer's, so that a siren is folded at its own rate.
const RATES_PER_S = { lowest: 0.9, highest: 7 };
// The most that a step of rate moves any glide, as a share of the cycle.
const STEP = 0.025;
const TERMS = 4;
// An analogue sweep's timing wanders by this share of a cycle, and a cubic misses its pitch and slope by the rest.
const ERROR = { place: 0.018, hz: 10, slope: 0.1 };
// In squared errors: the most for each one that the curve leaves free, and how much worse another rate may be and still count.
const MISFIT = { each: 2, spare: 2, rival: 7 };

// In the level tail of a sweep, noise can swap the pitches of glides that are this share of the cycle apart.
const MOST_DISORDER = 0.12;

// No sweep is much slower in its middle than at both of its ends.
const MIDDLE_SLOPE_SHARE = 0.6;

// Shares of what is unseen. A look of one frame that falls right on the flyback shows nothing, so the next goes beside it.
const AIM_AT = [0.5, 0.2, 0.8];

const middleS = ({ firstS, lastS }: Glide): number => (firstS + lastS) / 2;

/** The places in the cycle of glides that are in order of pitch. Null if they will not go into one cycle. */
function placesOf(glides: readonly Glide[], sweepsPerS: number): number[] | null {
  const places = [0];
  for (let at = 1; at < glides.length; at++) {
    const sweeps = (middleS(glides[at]) - middleS(glides[at - 1])) * sweepsPerS;
    places[at] = places[at - 1] + sweeps - Math.floor(sweeps + MOST_DISORDER);
    if (places[at] > 1 + ERROR.place) return null;
  }
  return places;
}

/** The sum of squared errors that the best cubic leaves in pitch and slope. */
function misfitOf(glides: readonly Glide[], places: readonly number[], sweepsPerS: number, sign: number): number {
  const rows = glides.flatMap(({ hz, slopeHzPerS, slopeErrorHzPerS }, index) => {
    const [place, slope] = [places[index], slopeHzPerS / sweepsPerS];
    return [
      { terms: [1, place, place ** 2, place ** 3], value: hz, variance: ERROR.hz ** 2 + (ERROR.place * slope) ** 2 },
      {
        terms: [0, 1, 2 * place, 3 * place ** 2],
        value: slope,
        variance: (slopeErrorHzPerS / sweepsPerS) ** 2 + (ERROR.slope * slope) ** 2,
      },
    ];
  });
  const fit = new LeastSquares(TERMS);
  for (const { terms, value, variance } of rows) fit.add(terms, value, 1 / variance);
  const shape = fit.solve();
  // Where no glide holds it, a cubic could turn back, and so fit a sweep that is really much faster.
  const lastPlace = places[places.length - 1];
  const slopeAt = (place: number): number => sign * (shape[1] + 2 * shape[2] * place + 3 * shape[3] * place ** 2);
  const slowest = MIDDLE_SLOPE_SHARE * Math.max(0, Math.min(slopeAt(0), slopeAt(lastPlace)));
  if ([0.25, 0.5, 0.7].some((share) => slopeAt(share * lastPlace) < slowest)) return Infinity;
  const missOf = (terms: number[], value: number): number =>
    terms.reduce((left, term, at) => left - term * shape[at], value);
  return rows.reduce((sum, { terms, value, variance }) => sum + missOf(terms, value) ** 2 / variance, 0);
}

/** Finds the rate at which glides that go one way are pieces of one sweep. `blankLooks` have shown none since. */
export function fold(unsorted: readonly Glide[], sign: number, blankLooks: number): Fold | null {
  const glides = unsorted.toSorted((a, b) => sign * (a.hz - b.hz));
  const latest = unsorted[unsorted.length - 1];
  const step = STEP / Math.max(1, latest.lastS - unsorted[0].firstS);
  const fits: (Fold & { misfit: number })[] = [];
  for (let sweepsPerS = RATES_PER_S.lowest; sweepsPerS < RATES_PER_S.highest; sweepsPerS += step) {
    const places = placesOf(glides, sweepsPerS);
    if (!places) continue;
    const reach = (side: number): number[] =>
      glides.map(({ firstS, lastS }, index) => places[index] + (side * (lastS - firstS) * sweepsPerS) / 2);
    const [from, to] = [Math.min(...reach(-1)), Math.max(...reach(1))];
    const atS =
      middleS(latest) +
      (to + AIM_AT[blankLooks % AIM_AT.length] * (from + 1 - to) - places[glides.indexOf(latest)]) / sweepsPerS;
    const misfit = misfitOf(glides, places, sweepsPerS, sign);
    fits.push({ sweepsPerS, unseen: 1 - (to - from), aim: { atS, everyS: 1 / sweepsPerS }, misfit });
  }
  const [best] = fits.sort((a, b) => a.misfit - b.misfit);
  if (!best || best.misfit > MISFIT.spare + MISFIT.each * (2 * glides.length - TERMS - 1)) return null;
  const rivals = fits.filter(({ misfit }) => misfit < best.misfit + MISFIT.rival);
  const [{ unseen, aim }] = rivals.sort((a, b) => b.unseen - a.unseen);
  return { sweepsPerS: best.sweepsPerS, unseen, aim };
}
