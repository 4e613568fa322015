import { distinct } from "../common/distinct.ts";
import { type Position, travel, turnDeg } from "../common/position.ts";
import type { Circle } from "../signals/cubesat/bulletin/area.ts";
import { headlineOf, inBrief } from "../signals/cubesat/bulletin/bulletin.ts";
import type { MapOutline } from "../views/map-marks.ts";
import { joined } from "../words/format.ts";
import { say } from "../words/say.ts";
import type { Posted } from "./board.ts";
import { currentInfo, isInArea } from "./standing.ts";
import { type Reader, unrealWords } from "./words.ts";

const CIRCLE_STEP_DEG = 5;

function ringOf(circle: Circle): number[][] {
  const at = (bearingDeg: number): Position => travel(circle, bearingDeg, 1000 * circle.radiusKm);
  // One that holds a pole is cut open there, and closed along the map's edge.
  const poleLat = [0, 180].flatMap((deg) => (Math.abs(turnDeg(circle.lon, at(deg).lon)) > 90 ? 90 - deg : []))[0];
  const edge = Array.from({ length: 360 / CIRCLE_STEP_DEG }, (_, n) => at((n + 0.5) * CIRCLE_STEP_DEG));
  const ring = edge.map(({ lat, lon }) => [circle.lon + turnDeg(circle.lon, lon), lat]);
  if (poleLat === undefined) return ring;
  return [...ring.sort(([a], [b]) => a - b), [circle.lon + 180, poleLat], [circle.lon - 180, poleLat]];
}

function legendOf(around: Posted[], { languages, nowUtcMs }: Reader): MapOutline["legend"] {
  if (around.length === 0) return { href: "/bulletins", textContent: say("bulletins.legend"), className: "" };
  const [{ key, event }] = around;
  const headline = joined(unrealWords(event), headlineOf(currentInfo(event, nowUtcMs), languages));
  const textContent = say("bulletins.inside", { count: around.length, headline: inBrief(headline, 60) });
  return { href: `/bulletins?open=${key}#b${key}`, textContent, className: "inside" };
}

/** Those in force, each labelled at its point, or else at the top of its area. */
export function outlinesOf(list: Posted[], reader: Reader, here: Position | null, asked?: string): MapOutline[] {
  const { languages, nowUtcMs } = reader;
  const inForce = list.filter(({ state }) => state === "in force");
  const legend = legendOf(
    inForce.filter(({ event }) => isInArea(currentInfo(event, nowUtcMs), here)),
    reader,
  );
  return inForce.flatMap(({ key, event }) => {
    const info = currentInfo(event, nowUtcMs);
    const areas = info.flatMap((each) => each.areas);
    // Every language repeats the shapes.
    const circles = distinct(areas.flatMap((area) => area.circles));
    const polygons = [
      ...distinct(areas.flatMap((area) => area.polygons)),
      ...circles.flatMap((circle) => (circle.radiusKm > 0 ? [[ringOf(circle)]] : [])),
    ];
    const corners = polygons.flatMap(([outline]) => outline);
    const [lon, lat] = corners.reduce((top, corner) => (corner[1] > top[1] ? corner : top), corners[0] ?? []);
    const place = circles.find(({ radiusKm }) => radiusKm === 0) ?? (corners.length > 0 && { lat, lon });
    if (!place) return [];
    const warning = unrealWords(event) || undefined;
    const headline = inBrief(headlineOf(info, languages) ?? say("bulletin.noHeadline"), 32);
    const lines = [say("bulletin.mark", { headline }), say("bulletin.unauthenticated")];
    const mark = { lat: place.lat, lon: place.lon, kind: "bulletin", lines, warning, framed: false };
    return { polygons, mark, isAsked: key === asked, legend };
  });
}
