import type { MultiPolygon } from "geojson";
import type { Coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import { type Position, roundedPosition } from "../../common/position.ts";
import { climb, type Grid, gridOf, type Likelihood } from "./grid.ts";
import { distanceM, type Point } from "./plane.ts";
import { areaOfM2, outlineOf, regionOf } from "./region.ts";

export interface Candidate extends Position {
  /** That the beacon is about here, and not about another candidate. */
  probability: number;
}

/** Where evidence puts a beacon. It is never a `Fix`: the beacon did not send it. */
export interface Estimate {
  /** Likeliest first. */
  candidates: Candidate[];
  /** Holds the beacon 95 times in 100. */
  region: MultiPolygon;
  areaM2: number;
  /** From the likeliest place to the region's furthest edge. */
  reachM: number;
  /** The beacon is as likely to be within this of the likeliest place as not. */
  evenOddsM: number;
}

/** Evidence that fixes no place may still rule most places out. */
export type Located = Estimate | { reason: Coded; region?: MultiPolygon };

const REGION_PROBABILITY = 0.95;
const LEAST_CANDIDATE_PROBABILITY = 0.1;
// Two peaks are one place unless the density between them falls by this much.
const LEAST_DIP_LOG = 1;
// Cells that hold less are not worth sorting: all of them together cannot hold 1 %.
const LEAST_CELL_PROBABILITY = 1e-7;

function densestFirst({ logDensities, probabilities }: Grid): number[] {
  const cells: number[] = [];
  for (let cell = 0; cell < probabilities.length; cell++) {
    if (probabilities[cell] > LEAST_CELL_PROBABILITY) cells.push(cell);
  }
  return cells.sort((a, b) => logDensities[b] - logDensities[a]);
}

/** The cell at each hill's top, and the probability on its slopes, found by lowering a water level. */
function hillsOf({ xs, logDensities, probabilities }: Grid, cells: number[]): [top: number, probability: number][] {
  const uphill = new Int32Array(logDensities.length).fill(-1);
  const held = new Map<number, number>();
  const topOf = (cell: number): number => (uphill[cell] === cell ? cell : topOf(uphill[cell]));
  const steps = [-1, 1, ...[-1, 0, 1].flatMap((aside) => [aside - xs.length, aside + xs.length])];
  for (const cell of cells) {
    let top = cell;
    for (const step of steps) {
      if (!(uphill[cell + step] >= 0)) continue;
      const other = topOf(cell + step);
      if (other === top) continue;
      const [lower, higher] = top === cell || logDensities[other] > logDensities[top] ? [top, other] : [other, top];
      top = higher;
      if (lower === cell || logDensities[lower] - logDensities[cell] > LEAST_DIP_LOG) continue;
      uphill[lower] = higher;
      held.set(higher, (held.get(higher) ?? 0) + (held.get(lower) ?? 0));
      held.delete(lower);
    }
    uphill[cell] = top;
    held.set(top, (held.get(top) ?? 0) + probabilities[cell]);
  }
  return [...held].sort(([, a], [, b]) => b - a);
}

function evenOddsM({ xs, ys, probabilities }: Grid, cells: number[], centre: Point): number {
  const rangesM = cells.map((cell) =>
    Math.hypot(xs[cell % xs.length] - centre.x, ys[Math.floor(cell / xs.length)] - centre.y),
  );
  const within = (rangeM: number): number =>
    cells.reduce((sum, cell, index) => (rangesM[index] <= rangeM ? sum + probabilities[cell] : sum), 0);
  let rangeM = 1000;
  for (let factor = 1000; factor > 1.01; factor = Math.sqrt(factor))
    rangeM *= within(rangeM) < 0.5 ? Math.sqrt(factor) : factor ** -0.5;
  return Math.round(rangeM);
}

export function estimateFrom(evidence: Likelihood): Estimate {
  const grid = gridOf(evidence);
  const { xs, ys, logDensities, probabilities } = grid;
  const cells = densestFirst(grid);
  let inside = 0;
  const lastCell = cells.find((cell) => {
    inside += probabilities[cell];
    return inside >= REGION_PROBABILITY;
  });
  const leastLog = logDensities[lastCell ?? cells[cells.length - 1]];
  const outline = outlineOf(grid, leastLog);
  const peaks = hillsOf(grid, cells)
    .filter(([top]) => logDensities[top] >= leastLog)
    .filter(([, probability], rank) => rank === 0 || probability >= LEAST_CANDIDATE_PROBABILITY)
    .map(([top, probability]) => {
      const start = { x: xs[top % xs.length], y: ys[Math.floor(top / xs.length)] };
      const peak = climb({ ...evidence, logDensity: evidence.logMerit ?? evidence.logDensity }, start, 4);
      const isInRegion =
        evidence.logDensity(peak.x, peak.y) - evidence.logDensity(start.x, start.y) + logDensities[top] > leastLog;
      return { peak: isInRegion ? peak : start, probability };
    });
  return {
    candidates: peaks.map(({ peak, probability }) => ({
      ...roundedPosition(evidence.plane.positionOf(peak)),
      probability: round(probability, 3),
    })),
    region: regionOf(evidence.plane, outline),
    areaM2: Math.round(areaOfM2(outline)),
    evenOddsM: evenOddsM(grid, cells, peaks[0].peak),
    reachM: Math.round(outline.flat(2).reduce((most, point) => Math.max(most, distanceM(point, peaks[0].peak)), 0)),
  };
}
