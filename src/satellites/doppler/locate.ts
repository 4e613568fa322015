// One pass of Doppler points, made into two candidates.
import { type Coded, chain, coded } from "../../common/coded.ts";
import { round } from "../../common/numbers.ts";
import { rangeAndBearing } from "../../common/position.ts";
import { ellipseOf, SIGMAS_95, type Spread, spreadAlong, spreadOf, summed } from "../../tracking/locate/ellipse.ts";
import { Plane, RADIANS_PER_DEGREE } from "../../tracking/locate/plane.ts";
import { ageWarning, type Orbit } from "../orbit/orbit.ts";
import { approachNear, isNominalAngle } from "../orbit/passes.ts";
import { azimuthDeg, positionUnder } from "../orbit/vector.ts";
import type { PassSolution } from "../sightings/events.ts";
import { type Fit, moved, PassFitter, SCATTER_HZ } from "./fit.ts";

export interface DopplerPoint {
  utcMs: number;
  hz: number;
}

export interface PassOptions {
  /** The beacon's, above the ellipsoid. */
  heightM?: number;
  /** How well the points' times are known. A second moves the answer 7 km along the track. */
  clockSigmaS?: number;
}

/** Points further apart than this are of different passes. */
const BETWEEN_PASSES_MS = 20 * 60_000;
export const LEAST_POINTS = 3;
const LEAST_NOMINAL = { points: 4, spanMs: 180_000 };
// An orbit is out by this much when its elements are new. The growth covers CryoSat-2's at 7, 14 and 30 days.
const ORBIT = { sigmaM: 1000, perDayM: 100, perDaySquaredM: 12, acrossShare: 0.3, mostDays: 90 };
const GROUND_SPEED_M_PER_S = 6700;
const UNSTEADY_HZ = 4 * SCATTER_HZ;
const NO_FIT_HZ = 60;
const OUTLIERS = { tried: 12, most: 3, leastPoints: 5, gain: 10 };
const SAME_PLACE_M = 1000;
const PROBED_BEYOND_M = 15_000;

const rmsOf = ({ residualsHz }: Fit): number =>
  Math.sqrt(residualsHz.reduce((sum, each) => sum + each * each, 0) / residualsHz.length);

/** In order of time, each point once. */
export function passesAmong<Item extends DopplerPoint>(points: readonly Item[]): Item[][] {
  const passes: Item[][] = [];
  let last: Item | undefined;
  for (const point of points.toSorted((a, b) => a.utcMs - b.utcMs || a.hz - b.hz)) {
    if (!last || point.utcMs - last.utcMs > BETWEEN_PASSES_MS) passes.push([point]);
    else if (point.utcMs !== last.utcMs || point.hz !== last.hz) passes[passes.length - 1].push(point);
    last = point;
  }
  return passes;
}

/** A point is left out only where that mends the fit, so that a merely noisy pass keeps its scatter. */
function withoutOutliers(fitter: PassFitter, heightM: number, most = OUTLIERS.most): [PassFitter, Fit[]] {
  const [fits, { points }] = [fitter.bothSides(), fitter];
  const { residualsHz, cost } = fits[0];
  if (most === 0 || points.length <= OUTLIERS.leastPoints || rmsOf(fits[0]) < UNSTEADY_HZ) return [fitter, fits];
  const [{ fewer }] = [...points.keys()]
    .sort((a, b) => Math.abs(residualsHz[b]) - Math.abs(residualsHz[a]))
    .slice(0, OUTLIERS.tried)
    .map((index) => new PassFitter(points.toSpliced(index, 1), heightM))
    .map((fewer) => ({ fewer, cost: Math.min(...fits.map((fit) => fewer.refine(fit).cost)) }))
    .sort((a, b) => a.cost - b.cost);
  const mended = withoutOutliers(fewer, heightM, most - 1);
  const dropped = points.length - mended[0].points.length;
  return mended[1][0].cost < cost / OUTLIERS.gain ** dropped ? mended : [fitter, fits];
}

/** How much worse the points are than the standard allows. Errors that run on from point to point do not average out. */
function excessOf({ cost, residualsHz }: Fit): number {
  const excess = cost / Math.max(1, residualsHz.length - 3);
  if (excess <= 1) return 1;
  const product = (lag: number): number =>
    residualsHz.slice(lag).reduce((sum, each, index) => sum + each * residualsHz[index], 0);
  const likeness = Math.max(0, product(1) / product(0));
  return 1 + (excess - 1) * Math.min(residualsHz.length, (1 + likeness) / (1 - likeness));
}

/**
 * A long ellipse is tried against the points themselves. Under the track the curve hardly changes at first, which makes
 * it too long, and the places that fit a short arc lie on a bend, which makes it too thin.
 */
function fitSpread(fitter: PassFitter, fit: Fit, excess: number): Spread {
  const [xx, xy, yy] = fit.spread;
  const ellipse = ellipseOf([excess * xx, excess * xy, excess * yy]);
  if (ellipse.majorM < PROBED_BEYOND_M) return spreadOf(ellipse);
  const angleRad = ellipse.bearingDeg * RADIANS_PER_DEGREE;
  const along = { x: Math.sin(angleRad), y: Math.cos(angleRad) };
  const halfWayOut = (majorM: number): Fit[] =>
    [-majorM / 2, majorM / 2]
      .map((rangeM) =>
        fitter.refine({ ...fit, up: moved(fit.up, { x: rangeM * along.x, y: rangeM * along.y }) }, along),
      )
      .filter(({ cost }) => cost - fit.cost < excess * SIGMAS_95 ** 2);
  let { majorM } = ellipse;
  while (majorM > Math.max(PROBED_BEYOND_M, 2 * ellipse.minorM) && halfWayOut(majorM).length === 0) majorM /= 2;
  const plane = new Plane(positionUnder(fit.up));
  const bendsM = halfWayOut(majorM)
    .map(({ up }) => plane.pointOf(positionUnder(up)))
    .map(({ x, y }) => 2 * Math.abs(x * along.y - y * along.x));
  return spreadOf({ ...ellipse, majorM, minorM: ellipse.minorM + Math.max(0, ...bendsM) });
}

/** The residuals cannot show an error of the orbit or the clock. */
function orbitSpread(trackDeg: number, ageDays: number, clockSigmaS: number): Spread {
  const agedM = ORBIT.perDayM * ageDays + ORBIT.perDaySquaredM * ageDays ** 2;
  const alongM = Math.hypot(ORBIT.sigmaM, agedM, GROUND_SPEED_M_PER_S * clockSigmaS);
  return spreadAlong(trackDeg, alongM, Math.hypot(ORBIT.sigmaM, ORBIT.acrossShare * agedM));
}

/** `points` are those of one pass, in order of time. */
export function locateByDoppler(
  orbit: Orbit,
  points: readonly DopplerPoint[],
  { heightM = 0, clockSigmaS = 0 }: PassOptions = {},
): PassSolution | { reason: Coded } {
  if (new Set(points.map(({ utcMs }) => utcMs)).size < LEAST_POINTS) return { reason: coded("doppler.tooFew") };
  const middleMs = (points[0].utcMs + points[points.length - 1].utcMs) / 2;
  const ageDays = orbit.ageDays(middleMs);
  if (ageDays > ORBIT.mostDays) return { reason: coded("doppler.staleElements", { days: Math.round(ageDays) }) };
  const measured = points.map(({ utcMs, hz }) => ({ ...orbit.at(utcMs), atMin: (utcMs - middleMs) / 60_000, hz }));
  const [fitter, bothSides] = withoutOutliers(new PassFitter(measured, heightM), heightM);
  const [best, mirror] = bothSides;
  if (!(rmsOf(best) < NO_FIT_HZ) || !fitter.sees(best.up)) {
    return { reason: coded("doppler.noFit", { name: orbit.name }) };
  }
  const [place, mirrored] = bothSides.map(({ up }) => positionUnder(up));
  const fits = rangeAndBearing(place, mirrored).rangeM < SAME_PLACE_M ? [best] : bothSides;
  const [used, excess] = [fitter.points, excessOf(best)];
  // Any three points fit both sides.
  const odds = used.length === LEAST_POINTS ? 1 : Math.exp((best.cost - mirror.cost) / (2 * excess));
  const probability = fits.length === 1 ? 1 : round(1 / (1 + odds), 3);
  const { tcaMs, ctaDeg } = approachNear(orbit, place, middleMs);
  const { velocity } = orbit.at(tcaMs);
  const candidates = fits.map((fit, rank) => {
    const { lat, lon } = positionUnder(fit.up);
    const ofOrbit = orbitSpread(azimuthDeg(fit.up, velocity), ageDays, clockSigmaS);
    return {
      lat: round(lat, 6),
      lon: round(lon, 6),
      probability: round(rank === 0 ? probability : 1 - probability, 3),
      ellipse: ellipseOf(summed(fitSpread(fitter, fit, excess), ofOrbit)),
    };
  });
  const [firstMs, lastMs] = [used[0], used[used.length - 1]].map(({ atMin }) => middleMs + 60_000 * atMin);
  const flaws = [
    used.length < LEAST_NOMINAL.points && coded("doppler.threePoints"),
    lastMs - firstMs < LEAST_NOMINAL.spanMs && coded("doppler.short"),
    (tcaMs < firstMs || tcaMs > lastMs) && coded("doppler.oneSided"),
    !isNominalAngle(ctaDeg) && coded(Math.abs(ctaDeg) < 10 ? "doppler.underTrack" : "doppler.farFromTrack"),
  ].filter((flaw) => flaw !== false);
  const warnings = [
    flaws.length > 0 && coded("doppler.marginal", { flaws: chain("chain.flaws", flaws) }),
    ageWarning(orbit, middleMs),
    rmsOf(best) > UNSTEADY_HZ && coded("doppler.scatter", { rmsHz: Math.round(rmsOf(best)) }),
    used.length < points.length && coded("doppler.wild", { wild: points.length - used.length, count: points.length }),
  ];
  return {
    satellite: orbit.name,
    tca: new Date(tcaMs).toISOString(),
    ctaDeg: round(ctaDeg, 3),
    beaconHz: round(best.hz, 1),
    rmsHz: round(rmsOf(best), 2),
    points: used.length,
    quality: flaws.length === 0 ? "nominal" : "marginal",
    elementsAgeDays: round(ageDays, 1),
    candidates,
    warnings: warnings.filter((line) => line !== null && line !== false),
  };
}
