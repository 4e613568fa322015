import geographiclib from "geographiclib-geodesic";
import type { Position } from "./position.ts";

/** Of latitude, near enough anywhere. */
export const METRES_PER_DEGREE = 111_195;
export const METRES_PER_NAUTICAL_MILE = 1852;

/** Along the WGS 84 geodesic. The bearing is true, from 0 up to 360, as it is on setting out. */
export function rangeAndBearing(from: Position, to: Position): { rangeM: number; bearingDeg: number } {
  const { s12 = 0, azi1 = 0 } = geographiclib.Geodesic.WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  return { rangeM: s12, bearingDeg: (azi1 + 360) % 360 };
}

// No degree on the WGS 84 ellipsoid is longer.
const MOST_METRES_PER_DEGREE = 111_700;

/** The radius of the circle that holds everything within `withinDeg` of a position each way. */
export function boxRadiusM({ lat }: Position, withinDeg: number): number {
  const widestLat = Math.max(0, Math.abs(lat) - withinDeg);
  return withinDeg * MOST_METRES_PER_DEGREE * Math.hypot(1, Math.cos((widestLat * Math.PI) / 180));
}
