import type { MultiPolygon } from "geojson";
import { type Position, rangeAndBearing } from "../../common/position.ts";
import { type Hunt, lineOf } from "../../tracking/hunt/hunts.ts";
import { type Step, type Stretch, stretchesOf } from "../../tracking/hunt/trail.ts";

/** One target's hunt, as the map and the report draw it. */
export interface HuntDrawing {
  /** Each from its observer outwards. */
  bearings: Position[][];
  region: MultiPolygon | null;
  candidates: Position[];
  trail: Stretch[];
}

export function drawingOf(hunt: Hunt | undefined, trail: readonly Step[]): HuntDrawing {
  const estimate = hunt && "candidates" in hunt.located ? hunt.located : null;
  return {
    bearings: hunt?.counted.map((bearing) => lineOf(bearing, hunt.located)) ?? [],
    region: hunt?.located.region ?? null,
    candidates: estimate?.candidates ?? [],
    trail: stretchesOf(trail),
  };
}

// A region may run out to the horizon, which must not shrink the bearings to a dot.
const FRAMED_OVER_OBSERVERS = 1.1;

/** The observers, the likeliest place and the region near it. */
export function placesToFrame({ bearings, region, candidates }: HuntDrawing): Position[] {
  const observers = bearings.map(([from]) => from);
  const [likeliest] = candidates;
  if (!region || !likeliest) return [...observers, ...bearings.map((line) => line[1])];
  const apartM = (place: Position): number => rangeAndBearing(likeliest, place).rangeM;
  const mostM = FRAMED_OVER_OBSERVERS * Math.max(...observers.map(apartM));
  const edge = region.coordinates.flat(2).flatMap(([lon, lat], index) => (index % 4 === 0 ? { lat, lon } : []));
  return [...observers, likeliest, ...edge.filter((place) => apartM(place) < mostM)];
}
