import { contours } from "d3-contour";
import type { MultiPolygon } from "geojson";
import clipping, { type Polygon, type Ring } from "polygon-clipping";
import { clamp, round } from "../../common/numbers.ts";
import { turnDeg } from "../../common/position.ts";
import type { Grid } from "./grid.ts";
import type { Plane, Point } from "./plane.ts";

/** Polygons, each a ring and then its holes. */
export type Outline = Point[][][];

/** d3 puts each value in the middle of a unit square. */
function between(lines: number[], place: number): number {
  const at = clamp(place - 0.5, 0, lines.length - 1);
  const before = Math.min(Math.floor(at), lines.length - 2);
  return lines[before] + (at - before) * (lines[before + 1] - lines[before]);
}

/** Around all that is denser than `leastLog`. Rings run anticlockwise and holes clockwise, as RFC 7946 asks. */
export function outlineOf({ xs, ys, logDensities }: Grid, leastLog: number): Outline {
  const { coordinates } = contours()
    .size([xs.length, ys.length])
    .contour(logDensities as unknown as number[], leastLog);
  return coordinates.map((rings) =>
    rings.map((ring) => ring.map(([column, row]) => ({ x: between(xs, column), y: between(ys, row) })).reverse()),
  );
}

export function areaOfM2(outline: Outline): number {
  const twice = (ring: Point[]): number =>
    ring.slice(1).reduce((sum, { x, y }, index) => sum + ring[index].x * y - x * ring[index].y, 0);
  return outline.flat().reduce((sum, ring) => sum + twice(ring) / 2, 0);
}

/** With longitudes that run on past 180. A ring around a pole is closed through it. */
function unbroken(plane: Plane, points: Point[]): Ring {
  let runningLon = plane.centre.lon;
  const ring = points.map((point): [number, number] => {
    const { lat, lon } = plane.positionOf(point);
    runningLon += turnDeg(runningLon, lon);
    return [round(runningLon, 6), round(lat, 6)];
  });
  const [[firstLon, lat]] = ring;
  if (Math.abs(runningLon - firstLon) < 180) return ring;
  return [...ring, [runningLon, 90 * Math.sign(lat)], [firstLon, 90 * Math.sign(lat)], ring[0]];
}

function cutAtAntimeridian(polygon: Polygon): Polygon[] {
  if (polygon[0].every(([lon]) => Math.abs(lon) <= 180)) return [polygon];
  return [-360, 0, 360].flatMap((middle) => {
    const [west, east] = [middle - 180, middle + 180];
    const world: Ring = [
      [west, -90],
      [east, -90],
      [east, 90],
      [west, 90],
    ];
    return clipping
      .intersection(polygon, [world])
      .map((rings) => rings.map((ring): Ring => ring.map(([lon, lat]) => [round(lon - middle, 6), round(lat, 6)])));
  });
}

export function regionOf(plane: Plane, outline: Outline): MultiPolygon {
  const polygons = outline.map((rings) => rings.map((ring) => unbroken(plane, ring)));
  return { type: "MultiPolygon", coordinates: polygons.flatMap(cutAtAntimeridian) };
}
