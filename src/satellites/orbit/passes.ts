import type { Position } from "../../common/position.ts";
import { RADIANS_PER_DEGREE } from "../../tracking/locate/plane.ts";
import type { Look, Orbit } from "./orbit.ts";
import { cross, dot, groundAt, norm, upAt } from "./vector.ts";

export interface Sight extends Look {
  utcMs: number;
}

export interface Pass {
  orbit: Orbit;
  /** Null for a satellite that stays up for most of its orbit. */
  rise: Sight | null;
  /** The time of closest approach (TCA). */
  closest: Sight;
  set: Sight | null;
  ctaDeg: number;
}

const STEPS_PER_ORBIT = 40;

/** Where a test that fails at `fromMs` and holds at `toMs` begins to hold, to a millisecond. */
function changeMs(holds: (utcMs: number) => boolean, fromMs: number, toMs: number): number {
  const middleMs = (fromMs + toMs) / 2;
  if (Math.abs(toMs - fromMs) < 1) return Math.round(middleMs);
  return holds(middleMs) ? changeMs(holds, fromMs, middleMs) : changeMs(holds, middleMs, toMs);
}

/** The first change on the way from a time, forwards or backwards; null if there is none in half an orbit. */
function nextChangeMs(orbit: Orbit, holds: (utcMs: number) => boolean, fromMs: number, way: number): number | null {
  const stepMs = (way * orbit.periodMs) / STEPS_PER_ORBIT;
  for (let step = 1; step <= STEPS_PER_ORBIT / 2; step++) {
    const atMs = fromMs + step * stepMs;
    if (holds(atMs)) return changeMs(holds, atMs - stepMs, atMs);
  }
  return null;
}

/**
 * The closest approach that is nearest a time, and the cross-track angle (CTA) then: the angle at the Earth's centre
 * between the satellite and the place, positive to the left of its travel.
 */
export function approachNear(orbit: Orbit, place: Position, utcMs: number): { tcaMs: number; ctaDeg: number } {
  const recedes = (atMs: number): boolean => orbit.look(place, atMs).rateMPerS > 0;
  const isPast = recedes(utcMs);
  const tcaMs = nextChangeMs(orbit, (atMs) => recedes(atMs) !== isPast, utcMs, isPast ? -1 : 1) ?? utcMs;
  const { position, velocity } = orbit.at(tcaMs);
  const ground = groundAt(upAt(place));
  const angleRad = Math.atan2(norm(cross(position, ground)), dot(position, ground));
  return { tcaMs, ctaDeg: (Math.sign(dot(cross(position, velocity), ground)) * angleRad) / RADIANS_PER_DEGREE };
}

/** Those that are above the horizon at some time between the two, in order of closest approach. */
export function passesOver(orbits: readonly Orbit[], place: Position, fromMs: number, toMs: number): Pass[] {
  const passes: Pass[] = [];
  for (const orbit of orbits) {
    const sight = (utcMs: number): Sight => ({ utcMs, ...orbit.look(place, utcMs) });
    const horizon = (tcaMs: number, way: number): Sight | null => {
      const utcMs = nextChangeMs(orbit, (atMs) => sight(atMs).elevationDeg < 0, tcaMs, way);
      return utcMs === null ? null : sight(utcMs);
    };
    const [stepMs, marginMs] = [orbit.periodMs / STEPS_PER_ORBIT, orbit.periodMs / 2];
    for (let before = sight(fromMs - marginMs); before.utcMs < toMs + marginMs; ) {
      const [earlier, later] = [before, sight(before.utcMs + stepMs)];
      before = later;
      if (earlier.rateMPerS > 0 || later.rateMPerS <= 0) continue;
      const { tcaMs, ctaDeg } = approachNear(orbit, place, earlier.utcMs);
      const closest = sight(tcaMs);
      if (closest.elevationDeg <= 0) continue;
      const [rise, set] = [horizon(tcaMs, -1), horizon(tcaMs, 1)];
      if ((set ?? closest).utcMs > fromMs && (rise ?? closest).utcMs < toMs) {
        passes.push({ orbit, rise, closest, set, ctaDeg });
      }
    }
  }
  return passes.sort((a, b) => a.closest.utcMs - b.closest.utcMs);
}

/** Nearer the track the two sides cannot be told apart, and further out the curve is too flat. */
export const isNominalAngle = (ctaDeg: number): boolean => Math.abs(ctaDeg) >= 1 && Math.abs(ctaDeg) <= 20;
