import { distanceM, type Plane, type Point } from "./plane.ts";

/** What any kind of evidence comes to: how likely each place is. */
export interface Likelihood {
  plane: Plane;
  /** The logarithm of the probability per square metre, to within a constant. */
  logDensity(x: number, y: number): number;
  /** What the likeliest place is the peak of, where that is not the density itself. */
  logMerit?(x: number, y: number): number;
  /** Places from which to climb to its peaks, which may be far too narrow for a grid to find. */
  starts: Point[];
  /** Nothing lies further from the plane's centre. */
  reachM: number;
}

export interface Peak extends Point {
  logDensity: number;
  /** Across its narrowest way. */
  widthM: number;
}

/** The density, row by row, on lines that crowd about the peaks and spread out away from them. */
export interface Grid {
  xs: number[];
  ys: number[];
  logDensities: Float64Array;
  /** Each cell's share of the whole. */
  probabilities: Float64Array;
}

const WAYS = Array.from({ length: 8 }, (_, way) => [Math.sin((way * Math.PI) / 4), Math.cos((way * Math.PI) / 4)]);
const FINEST_M = 0.25;
const MOST_STEPS = 400;
const CLIMBED_STARTS = 12;
const MOST_PEAKS = 5;
// A peak this far below the highest holds nothing, however wide it is.
const NEGLIGIBLE_LOG = 9;
// A cell's side over its distance from the nearest peak. The work grows as its inverse square.
const CELL_SHARE = 0.12;

export function climb({ logDensity, reachM }: Likelihood, start: Point, firstStepM: number): Peak {
  let here = { x: start.x, y: start.y, logDensity: logDensity(start.x, start.y) };
  const around = (stepM: number): (typeof here)[] =>
    WAYS.map(([east, north]) => {
      const [x, y] = [here.x + stepM * east, here.y + stepM * north];
      return { x, y, logDensity: logDensity(x, y) };
    });
  for (let stepM = firstStepM, steps = 0; stepM > FINEST_M && steps < MOST_STEPS; steps++) {
    const best = around(stepM).reduce((a, b) => (b.logDensity > a.logDensity ? b : a), here);
    stepM *= best === here ? 0.5 : 1.2;
    here = best;
  }
  // At the feet of an observer the density has an edge, so a peak is as wide as its slope on both sides allows.
  const fallsBothWays = (sides: (typeof here)[]): boolean =>
    sides.some((side, way) => Math.max(side.logDensity, sides[(way + 4) % 8].logDensity) < here.logDensity - 0.5);
  let widthM = 2;
  while (widthM < reachM && !fallsBothWays(around(widthM))) widthM *= 1.5;
  return { ...here, widthM };
}

function peaksOf(evidence: Likelihood): Peak[] {
  const climbed = evidence.starts
    .map((start) => ({ start, height: evidence.logDensity(start.x, start.y) }))
    .sort((a, b) => b.height - a.height)
    .slice(0, CLIMBED_STARTS)
    .map(({ start }) => climb(evidence, start, 16))
    .sort((a, b) => b.logDensity - a.logDensity);
  const peaks: Peak[] = [];
  for (const peak of climbed) {
    const isNew = peaks.every((other) => distanceM(peak, other) > other.widthM);
    if (isNew && peak.logDensity > climbed[0].logDensity - NEGLIGIBLE_LOG) peaks.push(peak);
  }
  return peaks.slice(0, MOST_PEAKS);
}

function linesAlong(axis: keyof Point, peaks: Peak[], reachM: number): number[] {
  const lines = [-reachM];
  for (let at = -reachM; at < reachM; lines.push(at)) {
    at += CELL_SHARE * Math.min(...peaks.map((peak) => Math.hypot(1.5 * peak.widthM, at - peak[axis])));
  }
  return lines;
}

const sidesOf = (lines: number[]): number[] =>
  lines.map((at, index) => ((lines[index + 1] ?? at) - (lines[index - 1] ?? at)) / 2);

export function gridOf(evidence: Likelihood): Grid {
  const peaks = peaksOf(evidence);
  const [xs, ys] = (["x", "y"] as const).map((axis) => linesAlong(axis, peaks, evidence.reachM));
  const [widthsM, heightsM] = [xs, ys].map(sidesOf);
  const logDensities = new Float64Array(xs.length * ys.length);
  const probabilities = new Float64Array(logDensities.length);
  let total = 0;
  for (let row = 0, cell = 0; row < ys.length; row++) {
    for (let column = 0; column < xs.length; column++, cell++) {
      logDensities[cell] = evidence.logDensity(xs[column], ys[row]) - peaks[0].logDensity;
      probabilities[cell] = Math.exp(logDensities[cell]) * widthsM[column] * heightsM[row];
      total += probabilities[cell];
    }
  }
  return { xs, ys, logDensities, probabilities: probabilities.map((share) => share / total) };
}
