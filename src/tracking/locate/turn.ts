// A sweep as a phone records it: the compass and the meter, each at its own moments.
import { coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import { turnDeg } from "../../common/position.ts";
import { fitSweep, type SweepFit } from "./sweep.ts";

/** Both are in order of time, in seconds on one clock. A null heading is a compass that has none to give. */
export interface Turn {
  headings: [atS: number, headingDeg: number | null][];
  levels: [atS: number, levelDb: number, saturated: boolean][];
}

// A compass tells only of changes, so one that is silent for longer than this stood still.
const STEP_S = 0.3;
// What is still unknown of the delay between the two: the compass's own smoothing, and the link.
const DELAY_DOUBT_S = 0.1;
const FASTEST_DEG_PER_S = 120;
// Nobody swings an antenna like this. A compass does, near iron or while it corrects itself.
const LEAP = { deg: 40, degPerS: 400 };
const MOST_JITTER_DEG = 7;
const MOST_HEADLESS_SHARE = 0.3;
/** A phone's compass on a metal boom, and ground that bends the whole wave. Judged, not measured. */
const FIELD_SIGMA_DEG = 15;

type Heading = { atS: number; deg: number };

/** Unwound, so that they do not leap at north. NaN where there was none. */
function unwound({ headings }: Turn): Heading[] {
  let last = 0;
  return headings.map(([atS, deg]) => {
    if (deg === null) return { atS, deg: Number.NaN };
    last += turnDeg(last, deg);
    return { atS, deg: last };
  });
}

function headingAt(track: Heading[], atS: number): number {
  const index = track.findLastIndex((heading) => heading.atS <= atS);
  const [before, after] = [track[index], track[index + 1]];
  if (!before || !after) return before?.deg ?? Number.NaN;
  const movingS = Math.min(STEP_S, after.atS - before.atS);
  return after.deg - (after.deg - before.deg) * Math.min(1, (after.atS - atS) / movingS);
}

function isUnsteady(track: Heading[]): boolean {
  const leaps = track.slice(1).some(({ atS, deg }, index) => {
    const swungDeg = Math.abs(deg - track[index].deg);
    return swungDeg > LEAP.deg && swungDeg > LEAP.degPerS * (atS - track[index].atS);
  });
  const missesDeg = track
    .map(({ atS, deg }) => deg - (headingAt(track, atS - STEP_S) + headingAt(track, atS + STEP_S)) / 2)
    .filter(Number.isFinite);
  return leaps || Math.hypot(...missesDeg) > MOST_JITTER_DEG * Math.sqrt(missesDeg.length);
}

/** The bearing is from the compass's north. Its sigma is the whole of its doubt. */
export function fitTurn(turn: Turn): SweepFit {
  const track = unwound(turn);
  const all = turn.levels.map(([atS, levelDb, saturated]) => {
    const degPerS = (headingAt(track, atS + STEP_S) - headingAt(track, atS - STEP_S)) / (2 * STEP_S);
    return { headingDeg: headingAt(track, atS), levelDb, saturated, degPerS: Math.abs(degPerS) || 0 };
  });
  const points = all.filter(({ headingDeg }) => Number.isFinite(headingDeg));
  if (points.length < (1 - MOST_HEADLESS_SHARE) * all.length) return { reason: coded("sweep.noHeading") };
  // By the angle that was turned at each speed, so that a pause does not hide a swing.
  const turned = points.reduce((total, { degPerS }) => total + degPerS, 0);
  const degPerS = points.reduce((total, { degPerS }) => total + degPerS ** 2, 0) / (turned || 1);
  if (isUnsteady(track)) return { reason: coded("sweep.unsteady") };
  if (degPerS > FASTEST_DEG_PER_S) return { reason: coded("sweep.fast") };
  const fit = fitSweep(points);
  if ("reason" in fit) return fit;
  return { ...fit, sigmaDeg: round(Math.hypot(fit.sigmaDeg, degPerS * DELAY_DOUBT_S, FIELD_SIGMA_DEG), 0) };
}
