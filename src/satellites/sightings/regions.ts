// Named areas from GeoJSON (RFC 7946): the rescue regions, and where a satellite's messages may raise the alarm.
import * as v from "valibot";
import { UserError } from "../../common/errors.ts";
import { encloses, type Ring } from "../../common/polygon.ts";
import { type Position, rangeAndBearing, travel } from "../../common/position.ts";
import { between } from "../../signals/relayed.ts";

export interface Region {
  name: string;
  polygons: Ring[][];
}

/** A place, and how far from it the beacon may be. */
export interface Place extends Position {
  radiusM: number;
}

export type AlarmArea = (place: Place) => boolean;

// A poor pass must not raise the alarm from the other side of an ocean.
const MOST_MARGIN_M = 50_000;
const NAME_KEYS = [/^name$/i, /name/i, /^(title|label|srr|m?rcc|region)$/i, /./];

const rings = v.array(v.pipe(v.array(v.looseTuple([between(-360, 360), between(-90, 90)])), v.minLength(3)));

type Node = Record<string, unknown>;

const nodesIn = (list: unknown): Node[] => [list].flat().filter((each): each is Node => each instanceof Object);

function polygonsOf({ type, coordinates, geometry, geometries }: Node): Ring[][] {
  if (type !== "Polygon" && type !== "MultiPolygon") return nodesIn(geometry ?? geometries).flatMap(polygonsOf);
  const parsed = v.safeParse(v.array(rings), type === "Polygon" ? [coordinates] : coordinates);
  if (parsed.success) return parsed.output as Ring[][];
  throw new UserError("a polygon in it is not rings of longitude and latitude. Save it in WGS 84 (EPSG:4326).");
}

function nameOf({ properties, id }: Node, index: number): string {
  const texts = Object.entries(properties ?? {}).filter(([, value]) => typeof value === "string" && value.trim());
  const [name = id ?? `Region ${index + 1}`] = NAME_KEYS.flatMap(
    (form) => texts.find(([key]) => form.test(key))?.[1] ?? [],
  );
  return String(name)
    .replace(/[\p{C}\s]+/gu, " ")
    .trim()
    .slice(0, 80);
}

/** Throws a UserError, whose words follow "Cannot read FILE: ". */
export function readRegions(text: string): Region[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new UserError("it is not JSON, or is cut short. Save it as GeoJSON.");
  }
  const regions = nodesIn(json)
    .flatMap((root) => nodesIn(root.features ?? root))
    .map((feature, index) => ({ name: nameOf(feature, index), polygons: polygonsOf(feature) }))
    .filter(({ polygons }) => polygons.length > 0);
  if (regions.length === 0) throw new UserError("it holds no polygon. Draw areas, not lines or points.");
  return regions;
}

export function regionsAt(regions: readonly Region[], place: Position): string[] {
  const holding = regions.filter(({ polygons }) => polygons.some((polygon) => encloses(polygon, place)));
  return [...new Set(holding.map(({ name }) => name))];
}

/** In doubt it alarms: a place counts if the beacon may be inside. `centre` may move, and is null while unknown. */
export function alarmArea(
  regions: readonly Region[],
  radiusM: number | null,
  centre: () => Position | null,
): AlarmArea {
  const known = new WeakMap<Place, boolean>();
  return (place) => {
    const marginM = Math.min(MOST_MARGIN_M, place.radiusM);
    const here = centre();
    if (radiusM !== null && here && rangeAndBearing(here, place).rangeM <= radiusM + marginM) return true;
    if (regions.length > 0 && !known.has(place)) {
      const around = [place, ...[0, 90, 180, 270].map((bearingDeg) => travel(place, bearingDeg, marginM))];
      known.set(
        place,
        around.some((each) => regionsAt(regions, each).length > 0),
      );
    }
    return known.get(place) ?? false;
  };
}
