import type { Position } from "../../common/position.ts";
import { DAY_MS } from "../../common/time.ts";
import { RADIANS_PER_DEGREE } from "../../tracking/locate/plane.ts";
import type { Look, Orbit } from "./orbit.ts";
import { cross, dot, groundAt, norm, upAt } from "./vector.ts";

export interface Sight extends Look {
  utcMs: number;
}

export interface Pass {
  orbit: Orbit;
  /** Null where it has been up, or stays up, for over a day beyond the time that was asked about. */
  rise: Sight | null;
  /** Its highest point. For a low orbit that is taken at the closest approach (TCA), which ground stations report. */
  peak: Sight;
  set: Sight | null;
  /** At the lowest, within the time that was asked about, of one that neither rises nor sets. */
  lowestDeg: number | null;
  ctaDeg: number;
}

const STEPS_PER_ORBIT = 40;
// Beyond this SGP4 calls an orbit deep space, and the satellite may be nearest when it is low in the sky.
const LOW_ORBIT_MS = 225 * 60_000;

const isUp = ({ elevationDeg }: Look): boolean => elevationDeg > 0;

/** Where a test that fails at `fromMs` and holds at `toMs` begins to hold, to a millisecond. */
function changeMs(holds: (utcMs: number) => boolean, fromMs: number, toMs: number): number {
  const middleMs = (fromMs + toMs) / 2;
  if (Math.abs(toMs - fromMs) < 1) return Math.round(middleMs);
  return holds(middleMs) ? changeMs(holds, fromMs, middleMs) : changeMs(holds, middleMs, toMs);
}

/** The cross-track angle (CTA): that at the Earth's centre between satellite and place, positive to the left of its travel. */
function crossTrackDeg(orbit: Orbit, place: Position, utcMs: number): number {
  const { position, velocity } = orbit.at(utcMs);
  const ground = groundAt(upAt(place));
  const angleRad = Math.atan2(norm(cross(position, ground)), dot(position, ground));
  return (Math.sign(dot(cross(position, velocity), ground)) * angleRad) / RADIANS_PER_DEGREE;
}

/** The closest approach that is nearest a time, or that time if there is none within half an orbit. */
export function approachNear(orbit: Orbit, place: Position, utcMs: number): { tcaMs: number; ctaDeg: number } {
  const isPast = orbit.look(place, utcMs).rateMPerS > 0;
  const hasTurned = (atMs: number): boolean => orbit.look(place, atMs).rateMPerS > 0 !== isPast;
  const stepMs = ((isPast ? -1 : 1) * orbit.periodMs) / STEPS_PER_ORBIT;
  const beyondMs = Array.from({ length: STEPS_PER_ORBIT / 2 }, (_, n) => utcMs + (n + 1) * stepMs).find(hasTurned);
  const tcaMs = beyondMs === undefined ? utcMs : changeMs(hasTurned, beyondMs - stepMs, beyondMs);
  return { tcaMs, ctaDeg: crossTrackDeg(orbit, place, tcaMs) };
}

/**
 * Sights in order, from before the pass under way at `fromMs` to after that at `toMs`. Every turn of the elevation that
 * could touch the horizon or be a peak is among them, so that between two it crosses the horizon at most once.
 */
function sightsOf(orbit: Orbit, sight: (utcMs: number) => Sight, fromMs: number, toMs: number): Sight[] {
  // It moves fastest at its perigee.
  const stepMs = Math.min(orbit.periodMs * (1 - orbit.eccentricity) ** 1.5, DAY_MS) / STEPS_PER_ORBIT;
  let startMs = fromMs;
  while (startMs > fromMs - DAY_MS && isUp(sight(startMs))) startMs -= stepMs;
  const steps = [sight(startMs - stepMs), sight(startMs)];
  for (let last = steps[1]; last.utcMs < toMs + (isUp(last) ? DAY_MS : stepMs); steps.push(last))
    last = sight(last.utcMs + stepMs);
  const turns = steps.slice(1, -1).flatMap((middle, at) => {
    const [before, after] = [steps[at], steps[at + 2]];
    const isPeak = middle.elevationDeg > before.elevationDeg;
    if (isPeak !== middle.elevationDeg > after.elevationDeg || !(isPeak || isUp(middle))) return [];
    const hasTurned = (utcMs: number): boolean =>
      sight(utcMs + 500).elevationDeg < sight(utcMs - 500).elevationDeg === isPeak;
    return sight(changeMs(hasTurned, before.utcMs, after.utcMs));
  });
  return [...steps, ...turns, sight(fromMs), sight(toMs)].sort((a, b) => a.utcMs - b.utcMs);
}

function* passesOf(orbit: Orbit, place: Position, fromMs: number, toMs: number): Generator<Pass> {
  const sight = (utcMs: number): Sight => ({ utcMs, ...orbit.look(place, utcMs) });
  const horizon = (up: Sight, down?: Sight): Sight | null =>
    down ? sight(changeMs((utcMs) => isUp(sight(utcMs)), down.utcMs, up.utcMs)) : null;
  const sights = sightsOf(orbit, sight, fromMs, toMs);
  for (let first = 0, end = 0; first < sights.length; first = ++end) {
    while (end < sights.length && isUp(sights[end])) end++;
    const all = sights.slice(first, end);
    const asked = all.filter(({ utcMs }) => utcMs >= fromMs && utcMs <= toMs);
    if (asked.length === 0) continue;
    const [rise, set] = [horizon(sights[first], sights[first - 1]), horizon(sights[end - 1], sights[end])];
    const byHeight = (rise && set ? all : asked).toSorted((a, b) => b.elevationDeg - a.elevationDeg);
    const closest = orbit.periodMs < LOW_ORBIT_MS && sight(approachNear(orbit, place, byHeight[0].utcMs).tcaMs);
    const peak = closest && isUp(closest) ? closest : byHeight[0];
    const lowestDeg = rise || set ? null : byHeight[byHeight.length - 1].elevationDeg;
    yield { orbit, rise, peak, set, lowestDeg, ctaDeg: crossTrackDeg(orbit, place, peak.utcMs) };
  }
}

/** Those that are above the horizon at some time between the two, in order of their peaks. */
export function passesOver(orbits: readonly Orbit[], place: Position, fromMs: number, toMs: number): Pass[] {
  const passes = orbits.flatMap((orbit) => [...passesOf(orbit, place, fromMs, toMs)]);
  return passes.sort((a, b) => a.peak.utcMs - b.peak.utcMs);
}

/** Nearer the track the two sides cannot be told apart, and further out the curve is too flat. */
export const isNominalAngle = (ctaDeg: number): boolean => Math.abs(ctaDeg) >= 1 && Math.abs(ctaDeg) <= 20;
