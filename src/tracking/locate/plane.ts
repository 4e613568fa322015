import { type Position, rangeAndBearing, travel } from "../../common/position.ts";

/** Metres east and north of a plane's centre. */
export interface Point {
  x: number;
  y: number;
}

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const distanceM = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** A flat map about one place (azimuthal equidistant), which knows no antimeridian and no pole. */
export class Plane {
  constructor(readonly centre: Position) {}

  static amid(places: readonly Position[]): Plane {
    const first = new Plane(places[0]);
    const points = places.map((place) => first.pointOf(place));
    const mean = (axis: keyof Point): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    return new Plane(first.positionOf({ x: mean("x"), y: mean("y") }));
  }

  pointOf(position: Position): Point {
    const { rangeM, bearingDeg } = rangeAndBearing(this.centre, position);
    const angleRad = bearingDeg * RADIANS_PER_DEGREE;
    return { x: rangeM * Math.sin(angleRad), y: rangeM * Math.cos(angleRad) };
  }

  positionOf({ x, y }: Point): Position {
    return travel(this.centre, Math.atan2(x, y) / RADIANS_PER_DEGREE, Math.hypot(x, y));
  }
}
