import { type Coded, coded } from "../../../common/coded.ts";
import { encloses } from "../../../common/polygon.ts";
import { type Position, rangeAndBearing, turnDeg } from "../../../common/position.ts";

/** Closed, of longitude and latitude. One that crosses 180° runs on past it. */
type Ring = number[][];

export interface Circle extends Position {
  /** 0 marks a point, such as an epicentre, and says nothing of who is affected. */
  radiusKm: number;
}

export interface Area {
  areaDesc: string | null;
  /** As GeoJSON has them: each an outline, then its holes. */
  polygons: Ring[][];
  circles: Circle[];
  /** Its shapes are all of it: it has one that encloses something, and none that could not be read. */
  drawn: boolean;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_RADIUS_KM = 20_040;

/** Groups of numbers that commas join. One bad number spoils them all, since half a shape is another shape. */
function groupsIn(text: string): number[][] | null {
  const words = text.split(/[\s;]+/).filter(Boolean);
  // A comma may stray after a pair, or a space inside one.
  const joined = words.map((word) => (/,.+,$/.test(word.slice(-60)) ? word.slice(0, -1) : word)).join(" ");
  const groups = joined
    .replace(/ ?, ?/g, ",")
    .split(" ")
    .map((group) => group.split(","));
  return groups.flat().every((word) => word.length < 40 && NUMBER.test(word))
    ? groups.map((group) => group.map(Number))
    : null;
}

// A third number is a height.
const isPlace = ([lat, lon, ...more]: number[]): boolean =>
  Math.abs(lat) <= 90 && Math.abs(lon) <= 360 && more.length <= 1;

/** Each edge takes the short way round, unless that leaves the ring open or flat, as with a band about the world. */
function unwrapped(ring: Ring): Ring {
  let turns = 0;
  const run = ring.map(([lon, lat], n) => {
    if (n > 0) turns += Math.round((ring[n - 1][0] - lon) / 360);
    return [lon + 360 * turns, lat];
  });
  return turns !== 0 || run.every(([lon]) => lon === run[0][0]) ? ring : run;
}

function readRing(text: string, cautions: Coded[]): Ring | null {
  let pairs = groupsIn(text) ?? [];
  if (pairs.length > 0 && pairs.every(([first, second]) => Math.abs(first) > 90 && isPlace([second, first]))) {
    pairs = pairs.map(([lon, lat]) => [lat, lon]);
    cautions.push(coded("cap.swapped"));
  }
  if (!pairs.every(isPlace) || new Set(pairs.map(String)).size < 3) return null;
  const ring = pairs.map(([lat, lon]) => [lon, lat]);
  return unwrapped(String(ring[0]) === String(ring.at(-1)) ? ring : [...ring, ring[0]]);
}

function readCircle(text: string): Circle | null {
  const [center = [], [radiusKm, ...decimals] = [], ...rest] = groupsIn(text.replace(/km$/i, "")) ?? [];
  const isGood =
    isPlace(center) && radiusKm >= 0 && radiusKm <= LONGEST_RADIUS_KM && decimals.length + rest.length === 0;
  return isGood
    ? { lat: center[0], lon: Math.abs(center[1]) > 180 ? turnDeg(0, center[1]) : center[1], radiusKm }
    : null;
}

/** From the texts of CAP's elements. What is mended or left out is added to `cautions`. */
export function readArea(
  texts: { areaDesc: string | null; polygons: string[]; holes: string[]; circles: string[] },
  cautions: Coded[],
): Area {
  const outlines = texts.polygons.flatMap((text) => [readRing(text, cautions)].filter((ring) => ring !== null));
  const circles = texts.circles.flatMap((text) => readCircle(text) ?? []);
  const polygons = outlines.map((outline) => [outline]);
  for (const hole of texts.holes.map((text) => readRing(text, cautions))) {
    // A hole may touch its outline, so it is known by the middle of its first corner.
    const [lon, lat] = [0, 1].map((axis) => hole?.slice(0, 3).reduce((sum, point) => sum + point[axis] / 3, 0) ?? 0);
    if (hole) polygons.find(([outline]) => encloses([outline], { lat, lon }))?.push(hole);
  }
  const isWhole = outlines.length + circles.length === texts.polygons.length + texts.circles.length;
  if (!isWhole) cautions.push(coded("cap.badArea"));
  const hasExtent = polygons.length > 0 || circles.some(({ radiusKm }) => radiusKm > 0);
  return { areaDesc: texts.areaDesc, polygons, circles, drawn: isWhole && hasExtent };
}

export function holds({ polygons, circles }: Area, place: Position): boolean {
  return (
    polygons.some((rings) => encloses(rings, place)) ||
    circles.some((circle) => rangeAndBearing(circle, place).rangeM <= 1000 * circle.radiusKm)
  );
}
