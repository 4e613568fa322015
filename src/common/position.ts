import geographiclib from "geographiclib-geodesic";
import type { Coded } from "./coded.ts";
import { round } from "./numbers.ts";

/** WGS 84 degrees, south and west negative. */
export interface Position {
  lat: number;
  lon: number;
}

/** Of latitude, near enough anywhere. */
export const METRES_PER_DEGREE = 111_195;
export const METRES_PER_NAUTICAL_MILE = 1852;

/** Along the WGS 84 geodesic. The bearing is true, from 0 up to 360, as it is on setting out. */
export function rangeAndBearing(from: Position, to: Position): { rangeM: number; bearingDeg: number } {
  const { s12 = 0, azi1 = 0 } = geographiclib.Geodesic.WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  return { rangeM: s12, bearingDeg: (azi1 + 360) % 360 };
}

/** Where that geodesic ends. */
export function travel(from: Position, bearingDeg: number, rangeM: number): Position {
  const { lat2 = 0, lon2 = 0 } = geographiclib.Geodesic.WGS84.Direct(from.lat, from.lon, bearingDeg, rangeM);
  return { lat: lat2, lon: lon2 };
}

/** The turn from one direction or longitude to another, from -180 to 180. */
export function turnDeg(fromDeg: number, toDeg: number): number {
  return toDeg - fromDeg - 360 * Math.round((toDeg - fromDeg) / 360);
}

// No degree on the WGS 84 ellipsoid is longer.
const MOST_METRES_PER_DEGREE = 111_700;

/** The radius of the circle that holds everything within `withinDeg` of a position each way. */
export function boxRadiusM({ lat }: Position, withinDeg: number): number {
  const widestLat = Math.max(0, Math.abs(lat) - withinDeg);
  return withinDeg * MOST_METRES_PER_DEGREE * Math.hypot(1, Math.cos((widestLat * Math.PI) / 180));
}

/** A position, with where it comes from and how far it can be trusted. */
export interface Fix extends Position {
  /** `encoded`: the beacon sent it. */
  source: "encoded";
  /** The step of the encoding. */
  resolutionDeg: number;
  /** The beacon is within this of it each way. For a coarse position that is more than half a step. */
  withinDeg: number;
  /** Of the circle that holds all of that box. */
  radiusM: number;
  /** Where the beacon itself says that the position is old. */
  staleness: Coded | null;
}

export function encodedFix(
  { lat, lon }: Position,
  resolutionDeg: number,
  withinDeg: number,
  staleness: Coded | null,
): Fix {
  const radiusM = Math.ceil(boxRadiusM({ lat, lon }, withinDeg));
  return { lat, lon, source: "encoded", resolutionDeg, withinDeg, radiusM, staleness };
}

/** Whether `fine` says more than `coarse`, and nothing against it. */
export function refines(fine: Fix, coarse: Fix): boolean {
  const lonApartDeg = Math.abs(turnDeg(coarse.lon, fine.lon));
  return (
    fine.withinDeg < coarse.withinDeg && Math.max(Math.abs(fine.lat - coarse.lat), lonApartDeg) <= coarse.withinDeg
  );
}

/** To a tenth of a metre, as the log and programs get it. */
export const roundedPosition = ({ lat, lon }: Position): Position => ({ lat: round(lat, 6), lon: round(lon, 6) });
