import { METRES_PER_DEGREE, type Position, turnDeg } from "../../common/position.ts";
import type { TrailEvent } from "./hunts.ts";

/** From the weakest that was heard along a trail to the strongest. Levels say which way is better, never where it is. */
export const WARMTHS = ["unheard", "cold", "cool", "warm", "hot"] as const;

export type Warmth = (typeof WARMTHS)[number];

export type Step = Pick<TrailEvent, "from" | "levelDbHz">;

export interface Stretch {
  warmth: Warmth;
  points: Position[];
}

// Levels wander by several decibels on the spot, which must not paint a trail from cold to hot.
const LEAST_SPAN_DB = 12;
// Beyond this the case was off, or had no fix, and the way that it went is not known.
const LONGEST_STEP_M = 3000;

/** On a flat Earth, which does for a step. Over a long trail the geodesic would make megabytes of garbage at one go. */
const roughRangeM = (a: Position, b: Position): number =>
  METRES_PER_DEGREE * Math.hypot(b.lat - a.lat, turnDeg(a.lon, b.lon) * Math.cos((a.lat * Math.PI) / 180));

/** One station's points for one target, oldest first, as runs of the same warmth. */
export function stretchesOf(trail: readonly Step[]): Stretch[] {
  const levels = trail.flatMap(({ levelDbHz }) => levelDbHz ?? []).sort((a, b) => a - b);
  const [weakest, strongest] = [levels[0], levels[levels.length - 1]];
  const spanDb = Math.max(LEAST_SPAN_DB, strongest - weakest);
  const warmthOf = (levelDbHz: number | null): Warmth =>
    levelDbHz === null
      ? "unheard"
      : WARMTHS[Math.min(4, Math.floor(3 + (4 * (levelDbHz - (weakest + strongest) / 2)) / spanDb + 1e-9))];
  const stretches: Stretch[] = [];
  for (const [index, { from, levelDbHz }] of trail.entries()) {
    const before = trail[index - 1]?.from;
    if (!before || roughRangeM(before, from) > LONGEST_STEP_M) continue;
    const [warmth, last] = [warmthOf(levelDbHz), stretches.at(-1)];
    if (last?.warmth === warmth && last.points.at(-1) === before) last.points.push(from);
    else stretches.push({ warmth, points: [before, from] });
  }
  return stretches;
}
