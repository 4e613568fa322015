import type { MultiPolygon } from "geojson";
import clipping, { type Polygon } from "polygon-clipping";
import { clamp, round } from "../../common/numbers.ts";
import { type Position, rangeAndBearing } from "../../common/position.ts";
import { Plane, type Point, RADIANS_PER_DEGREE } from "./plane.ts";
import { regionOf } from "./region.ts";

/** Holds the beacon 95 times in 100, if it is about here at all. The lengths are half-axes. */
export interface Ellipse {
  majorM: number;
  minorM: number;
  /** Of the major axis, from 0 up to 180. */
  bearingDeg: number;
}

export interface Spot extends Position {
  ellipse: Ellipse;
}

// No pass is surer of its side than this, since a beacon's own drift can mimic the Earth's turning.
export const LEAST_PROBABILITY = 0.01;

/** A covariance in square metres, with x east and y north. */
export type Spread = readonly [xx: number, xy: number, yy: number];

export const SIGMAS_95 = 2.448;
// More than a low satellite can see.
const LONGEST_M = 4e6;
const CORNERS = 48;

/** From the standard deviations along a bearing and across it. */
export function spreadAlong(bearingDeg: number, alongM: number, acrossM: number): Spread {
  const [east, north] = [Math.sin(bearingDeg * RADIANS_PER_DEGREE), Math.cos(bearingDeg * RADIANS_PER_DEGREE)];
  const excess = alongM ** 2 - acrossM ** 2;
  return [acrossM ** 2 + excess * east * east, excess * east * north, acrossM ** 2 + excess * north * north];
}

export const spreadOf = ({ majorM, minorM, bearingDeg }: Ellipse): Spread =>
  spreadAlong(bearingDeg, majorM / SIGMAS_95, minorM / SIGMAS_95);

export const summed = (a: Spread, b: Spread): Spread => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const determinant = ([xx, xy, yy]: Spread): number => xx * yy - xy * xy;

export function inverse(spread: Spread): Spread {
  const [[xx, xy, yy], scale] = [spread, 1 / determinant(spread)];
  return [yy * scale, -xy * scale, xx * scale];
}

export const applied = ([xx, xy, yy]: Spread, { x, y }: Point): Point => ({ x: xx * x + xy * y, y: xy * x + yy * y });

/** The square of an offset, in standard deviations. */
export function sigmasSquared(spread: Spread, offset: Point): number {
  const { x, y } = applied(inverse(spread), offset);
  return x * offset.x + y * offset.y;
}

export function ellipseOf([xx, xy, yy]: Spread): Ellipse {
  const [mean, half] = [(xx + yy) / 2, Math.hypot((yy - xx) / 2, xy)];
  const [majorM, minorM] = [mean + half, mean - half].map((each) =>
    Math.ceil(clamp(SIGMAS_95 * Math.sqrt(Math.max(0, each)), 1, LONGEST_M)),
  );
  return { majorM, minorM, bearingDeg: round((Math.atan2(2 * xy, yy - xx) / 2 / RADIANS_PER_DEGREE + 180) % 180, 2) };
}

/** Anticlockwise about its centre, and closed. */
export function ringOf({ majorM, minorM, bearingDeg }: Ellipse): Point[] {
  const [east, north] = [Math.sin(bearingDeg * RADIANS_PER_DEGREE), Math.cos(bearingDeg * RADIANS_PER_DEGREE)];
  return Array.from({ length: CORNERS + 1 }, (_, corner) => {
    const angleRad = (2 * Math.PI * (corner % CORNERS)) / CORNERS;
    const [alongM, leftM] = [majorM * Math.cos(angleRad), minorM * Math.sin(angleRad)];
    return { x: alongM * east - leftM * north, y: alongM * north + leftM * east };
  });
}

export function regionAround(spots: readonly Spot[]): MultiPolygon {
  const polygons = spots.flatMap((spot) => regionOf(new Plane(spot), [[ringOf(spot.ellipse)]]).coordinates);
  const mayTouch = (a: Spot, b: Spot): boolean => rangeAndBearing(a, b).rangeM < a.ellipse.majorM + b.ellipse.majorM;
  if (!spots.some((spot, index) => spots.slice(index + 1).some((other) => mayTouch(spot, other)))) {
    return { type: "MultiPolygon", coordinates: polygons };
  }
  // The parts of a MultiPolygon may not overlap.
  return { type: "MultiPolygon", coordinates: clipping.union(polygons as Polygon[]) };
}
