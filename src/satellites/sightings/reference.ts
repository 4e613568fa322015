// Dates the counter by a beacon whose place is known: only the right time makes its Doppler curve fit.

import { clamp } from "../../common/numbers.ts";
import type { Position } from "../../common/position.ts";
import { LeastSquares } from "../../dsp/least-squares.ts";
import { TICK_MS, ticksBetween } from "../../signals/sarp/frame.ts";
import type { Orbit } from "../orbit/orbit.ts";
import { passesOver } from "../orbit/passes.ts";
import { CLOCK_SLACK_MS, WRAP_MS, zerosApartMs } from "./counter.ts";

export interface TickedPoint {
  tick: number;
  hz: number;
}

export interface ReferenceFit {
  zeroMs: number;
  /** When the points were measured. */
  atMs: number;
  sigmaS: number;
  rmsHz: number;
}

export const LEAST_REFERENCE_POINTS = 5;
const MOST_RMS_HZ = 6;
// Another pass may be nearly as far from the beacon, and would put the counter hours out.
const RUNNER_UP = { timesWorse: 3, leastHz: 1 };
const SEARCH_STEP_MS = 30_000;
// The orbit's error along its track passes for one of time, and so does the site's.
const LEAST_SIGMA_S = 0.15;

/** From a first guess at when the first point was measured. */
function fitFrom(orbit: Orbit, site: Position, points: TickedPoint[], guessMs: number, steps: number): ReferenceFit {
  let [firstMs, rmsHz, sigmaS] = [guessMs, Infinity, Infinity];
  for (let step = 0; step <= steps; step++) {
    const equations = new LeastSquares(2);
    const sentAt = (shiftMs: number): number[] =>
      points.map(
        ({ tick, hz }) =>
          hz / orbit.dopplerFactor(site, firstMs + shiftMs + ticksBetween(points[0].tick, tick) * TICK_MS),
      );
    const sentHz = sentAt(0);
    const meanHz = sentHz.reduce((sum, hz) => sum + hz) / points.length;
    rmsHz = Math.sqrt(sentHz.reduce((sum, hz) => sum + (hz - meanHz) ** 2, 0) / points.length);
    if (step === steps) break;
    for (const [index, hz] of sentAt(1000).entries()) equations.add([1, sentHz[index] - hz], sentHz[index] - meanHz);
    firstMs += 1000 * clamp(equations.solve()[1], -60, 60);
    sigmaS = Math.hypot(LEAST_SIGMA_S, rmsHz * Math.sqrt(equations.solve([0, 1])[1]));
  }
  return { zeroMs: Math.round(firstMs - points[0].tick * TICK_MS), atMs: firstMs, sigmaS, rmsHz };
}

/**
 * `points` are of one pass, in order. They are tried on each pass over the site in the counter's last turn, or on the
 * one that `roughZeroMs` points to. Null unless one alone fits.
 */
export function fitReference(
  orbit: Orbit,
  site: Position,
  points: TickedPoint[],
  receivedMs: number,
  roughZeroMs: number | null,
): ReferenceFit | null {
  const lengthMs = ticksBetween(points[0].tick, points[points.length - 1].tick) * TICK_MS;
  const [best, runnerUp] = passesOver([orbit], site, receivedMs - WRAP_MS, receivedMs + CLOCK_SLACK_MS)
    .flatMap(({ rise, set }) => {
      if (!rise || !set) return [];
      const guesses: ReferenceFit[] = [];
      const [fromMs, toMs] = [rise.utcMs - 2 * SEARCH_STEP_MS, set.utcMs + 2 * SEARCH_STEP_MS];
      for (let atMs = fromMs; atMs + lengthMs < toMs; atMs += SEARCH_STEP_MS) {
        guesses.push(fitFrom(orbit, site, points, atMs, 0));
      }
      const [nearest] = guesses.sort((a, b) => a.rmsHz - b.rmsHz);
      return nearest ? fitFrom(orbit, site, points, nearest.atMs, 5) : [];
    })
    .filter(({ zeroMs }) => roughZeroMs === null || zerosApartMs(zeroMs, roughZeroMs) < CLOCK_SLACK_MS)
    .sort((a, b) => a.rmsHz - b.rmsHz);
  if (!(best?.rmsHz < MOST_RMS_HZ)) return null;
  return runnerUp?.rmsHz < RUNNER_UP.timesWorse * Math.max(RUNNER_UP.leastHz, best.rmsHz) ? null : best;
}
