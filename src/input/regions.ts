// Named areas from GeoJSON (RFC 7946): the rescue regions, and the alarm area.
import * as v from "valibot";
import { attempt, UserError } from "../common/errors.ts";
import { encloses, type Ring } from "../common/polygon.ts";
import type { Position } from "../common/position.ts";
import { between } from "../signals/relayed.ts";

export interface Region {
  name: string;
  polygons: Ring[][];
}

const NAME_KEYS = [/^name$/i, /name/i, /^(title|label|srr|m?rcc|region)$/i, /./];

const rings = v.array(v.pipe(v.array(v.looseTuple([between(-360, 360), between(-90, 90)])), v.minLength(3)));

type Node = Record<string, unknown>;

const nodesIn = (list: unknown): Node[] => [list].flat().filter((each): each is Node => each instanceof Object);

function polygonsOf({ type, coordinates, geometry, geometries }: Node): Ring[][] {
  if (type !== "Polygon" && type !== "MultiPolygon") return nodesIn(geometry ?? geometries).flatMap(polygonsOf);
  const parsed = v.safeParse(v.array(rings), type === "Polygon" ? [coordinates] : coordinates);
  if (parsed.success) return parsed.output as Ring[][];
  throw new UserError("regions.notDegrees");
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
  const json: unknown = attempt(() => JSON.parse(text));
  if (json === null) throw new UserError("regions.notJson");
  const regions = nodesIn(json)
    .flatMap((root) => nodesIn(root.features ?? root))
    .map((feature, index) => ({ name: nameOf(feature, index), polygons: polygonsOf(feature) }))
    .filter(({ polygons }) => polygons.length > 0);
  if (regions.length === 0) throw new UserError("regions.none");
  return regions;
}

export function regionsAt(regions: readonly Region[], place: Position): string[] {
  const holding = regions.filter(({ polygons }) => polygons.some((polygon) => encloses(polygon, place)));
  return [...new Set(holding.map(({ name }) => name))];
}
