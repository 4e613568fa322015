// Bearings as evidence. Each is right within its own spread (von Mises), or now and then wild: a reflection, a back
// lobe, a slip of the finger. The spread is never taken from how well a handful agree, which is mostly luck.

import { coded } from "../../common/coded.ts";
import { type Position, rangeAndBearing, travel } from "../../common/position.ts";
import { determinant, LEAST_PROBABILITY, type Spot, sigmasSquared, spreadOf } from "./ellipse.ts";
import { type Candidate, type Estimate, estimateFrom, type Located } from "./estimate.ts";
import type { Likelihood } from "./grid.ts";
import { distanceM, Plane, type Point, RADIANS_PER_DEGREE } from "./plane.ts";

export interface Bearing {
  from: Position;
  /** True. */
  bearingDeg: number;
  sigmaDeg: number;
}

/** A bearing on the plane. `east` and `north` make a unit vector. */
interface Ray extends Point {
  east: number;
  north: number;
  sigmaRad: number;
}

/** That of bearings taken on foot with a hand-held antenna. */
export const USUAL_SIGMA_DEG = 25;
export const SIGMA_RANGE_DEG = [0.1, 90] as const;

// These four were chosen on the real hunts. `npm run bench -- locate` measures them there, and on simulated ones.
const WILD_SHARE = 0.07;
// Before any bearing, the beacon is taken to be about as far from the observers as they are from each other...
const NEAR = { overSpread: 2, leastM: 300 };
// ...or else at any range, each tenfold as likely as the next, so that a short baseline cannot make it seem close.
const FAR_SHARE = 0.1;
const RADIO_RANGE_M = 300_000;
const WIDEST_SPREAD_M = 500_000;
// Bearings from one spot share its reflections, so together they count as one.
const SAME_SPOT_M = 15;
const MOST_STARTS = 300;
// All the pairs of 100 bearings.
const MOST_PAIRS = 5000;

function rayOf(plane: Plane, { from, bearingDeg, sigmaDeg }: Bearing): Ray {
  const [start, ahead] = [from, travel(from, bearingDeg, 1000)].map((place) => plane.pointOf(place));
  const lengthM = distanceM(start, ahead);
  const [east, north] = [(ahead.x - start.x) / lengthM, (ahead.y - start.y) / lengthM];
  return { ...start, east, north, sigmaRad: sigmaDeg * RADIANS_PER_DEGREE };
}

function pointsAt(ray: Ray, place: Point): boolean {
  const cosine = (ray.east * (place.x - ray.x) + ray.north * (place.y - ray.y)) / distanceM(ray, place);
  return cosine > Math.cos(Math.min(ray.sigmaRad, Math.PI / 4));
}

/** Where two bearings cross ahead of both or, if they face each other, half-way between. */
function meeting(a: Ray, b: Ray): Point[] {
  if (distanceM(a, b) < SAME_SPOT_M) return [];
  const sine = a.east * b.north - a.north * b.east;
  const [alongA, alongB] = [b, a].map(({ east, north }) => ((b.x - a.x) * north - (b.y - a.y) * east) / sine);
  if (Math.min(alongA, alongB) > 0 && Math.max(alongA, alongB) < RADIO_RANGE_M) {
    return [{ x: a.x + alongA * a.east, y: a.y + alongA * a.north }];
  }
  return pointsAt(a, b) && pointsAt(b, a) ? [{ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }] : [];
}

/** Of every pair or, among very many, of pairs spread evenly through them. */
function meetingsOf(rays: Ray[]): Point[] {
  const stride = Math.ceil((rays.length * (rays.length - 1)) / 2 / MOST_PAIRS);
  const meetings: Point[] = [];
  for (let first = 0, pair = 0; first < rays.length; first++) {
    for (let second = first + 1; second < rays.length; second++, pair++) {
      if (pair % stride === 0) meetings.push(...meeting(rays[first], rays[second]));
    }
  }
  return meetings;
}

function runTogether(a: Ray, b: Ray): boolean {
  const apartRad = Math.min(3 * Math.hypot(a.sigmaRad, b.sigmaRad), Math.PI / 3);
  return a.east * b.east + a.north * b.north > Math.cos(apartRad);
}

/** A von Mises density at its mean, over the uniform one. */
function peakOf(kappa: number): number {
  if (kappa > 50) return Math.sqrt(2 * Math.PI * kappa);
  const heights = Array.from({ length: 64 }, (_, step) => Math.exp(kappa * (Math.cos((step * Math.PI) / 32) - 1)));
  return heights.length / heights.reduce((sum, height) => sum + height);
}

function logLikelihoodOf(rays: Ray[]): (x: number, y: number) => number {
  const terms = rays.map((ray) => {
    const kappa = ray.sigmaRad ** -2;
    const weight = 1 / rays.filter((other) => distanceM(ray, other) < SAME_SPOT_M).length;
    return { ...ray, kappa, weight, odds: (peakOf(kappa) * (1 - WILD_SHARE)) / WILD_SHARE };
  });
  return (x, y) => {
    let sum = 0;
    // Logarithms are most of the work, and the bearings that count in full can share them.
    let product = 1;
    for (const term of terms) {
      const east = x - term.x;
      const north = y - term.y;
      const cosine = (east * term.east + north * term.north) / Math.sqrt(east * east + north * north + 1e-6);
      const exponent = term.kappa * (cosine - 1);
      if (exponent <= -16) continue;
      const factor = 1 + term.odds * Math.exp(exponent);
      if (term.weight === 1 && product < 1e290) product *= factor;
      else sum += term.weight * Math.log(factor);
    }
    return sum + Math.log(product);
  };
}

function evidenceOf(rays: Ray[], reachM: number): Required<Omit<Likelihood, "plane" | "starts">> {
  const spreadM = Math.sqrt(rays.reduce((sum, { x, y }) => sum + x * x + y * y, 0) / rays.length);
  const scaleM = Math.max(NEAR.leastM, NEAR.overSpread * spreadM);
  const far = FAR_SHARE / Math.log(Math.hypot(1, reachM / scaleM));
  const logLikelihood = logLikelihoodOf(rays);
  const weighted = (x: number, y: number, perArea: boolean): number => {
    const squaredM = x * x + y * y;
    if (squaredM > reachM ** 2) return -1e6;
    const falloff = 1 / (1 + squaredM / scaleM ** 2);
    return logLikelihood(x, y) + Math.log((perArea ? falloff : 1) * (far + (1 - FAR_SHARE) * Math.sqrt(falloff)));
  };
  // Near places are small, so where bearings barely converge the density peaks at the observers' feet. The likeliest
  // place is judged by the probability of each tenth of the range instead.
  return { reachM, logDensity: (x, y) => weighted(x, y, true), logMerit: (x, y) => weighted(x, y, false) };
}

export function locateByBearings(bearings: readonly Bearing[]): Located {
  if (bearings.length === 0) return { reason: coded("unlocated.noBearing") };
  if (bearings.length === 1) return { reason: coded("unlocated.oneBearing") };
  const plane = Plane.amid(bearings.map(({ from }) => from));
  const rays = bearings.map((bearing) => rayOf(plane, bearing));
  const rangesM = rays.map(({ x, y }) => Math.hypot(x, y));
  const widestM = Math.max(...rangesM);
  if (widestM > WIDEST_SPREAD_M) return { reason: coded("unlocated.tooFarApart") };
  if (widestM < SAME_SPOT_M) return { reason: coded("unlocated.onePlace") };
  const meetings = meetingsOf(rays);
  const starts = meetings.filter((_, index) => index % Math.ceil(meetings.length / MOST_STARTS) === 0);
  const evidence = { plane, ...evidenceOf(rays, RADIO_RANGE_M + widestM) };
  if (starts.length > 0) return estimateFrom({ ...evidence, starts });
  const reason = coded("unlocated.noCrossing");
  // Bearings on a far beacon run side by side, and fail to cross by mere chance.
  const agreeing = rays.filter((ray) => rays.some((other) => other !== ray && runTogether(ray, other)));
  if (rays.length < 3 || agreeing.length === 0) return { reason };
  const ahead = agreeing.map(({ x, y, east, north }) => ({ x: x + 10 * widestM * east, y: y + 10 * widestM * north }));
  return { reason, region: estimateFrom({ ...evidence, starts: ahead }).region };
}

/** Even one bearing chooses among places with ellipses, and narrows one. Null if none is within radio range of them all. */
export function narrowByBearings(
  candidates: readonly (Candidate & Spot)[],
  bearings: readonly Bearing[],
): Estimate | null {
  const isInRange = (place: Candidate & Spot): boolean =>
    bearings.every(({ from }) => rangeAndBearing(from, place).rangeM < RADIO_RANGE_M + place.ellipse.majorM);
  const near = candidates.filter(isInRange);
  if (near.length === 0) return null;
  const plane = Plane.amid(near);
  const logLikelihood = logLikelihoodOf(bearings.map((bearing) => rayOf(plane, bearing)));
  const hills = near.map((place) => {
    const spread = spreadOf(place.ellipse);
    const logHeight = Math.log(Math.max(LEAST_PROBABILITY, place.probability) / Math.sqrt(determinant(spread)));
    return { ...plane.pointOf(place), spread, logHeight, reachM: 3 * place.ellipse.majorM };
  });
  const logPrior = (x: number, y: number): number =>
    Math.max(...hills.map((hill) => hill.logHeight - sigmasSquared(hill.spread, { x: x - hill.x, y: y - hill.y }) / 2));
  return estimateFrom({
    plane,
    starts: hills,
    reachM: Math.max(...hills.map(({ x, y, reachM }) => Math.hypot(x, y) + reachM)),
    logDensity: (x, y) => logPrior(x, y) + logLikelihood(x, y),
  });
}
