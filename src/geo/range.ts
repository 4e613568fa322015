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

/** The radius of the circle about an encoded position that holds its whole cell. */
export function cellRadiusM({ lat }: Position, resolutionDeg: number): number {
  return ((resolutionDeg * METRES_PER_DEGREE) / 2) * Math.hypot(1, Math.cos((lat * Math.PI) / 180));
}
