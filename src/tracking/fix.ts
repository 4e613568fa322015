import type { Position } from "../geo/position.ts";
import { boxRadiusM } from "../geo/range.ts";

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
  /** In words, where the beacon itself says that the position is old. */
  staleness: string | null;
}

export function encodedFix(
  { lat, lon }: Position,
  resolutionDeg: number,
  withinDeg: number,
  staleness: string | null,
): Fix {
  const radiusM = Math.ceil(boxRadiusM({ lat, lon }, withinDeg));
  return { lat, lon, source: "encoded", resolutionDeg, withinDeg, radiusM, staleness };
}

/** Whether `fine` says more than `coarse`, and nothing against it. */
export function refines(fine: Fix, coarse: Fix): boolean {
  const lonApartDeg = Math.abs(((fine.lon - coarse.lon + 540) % 360) - 180);
  return (
    fine.withinDeg < coarse.withinDeg && Math.max(Math.abs(fine.lat - coarse.lat), lonApartDeg) <= coarse.withinDeg
  );
}
