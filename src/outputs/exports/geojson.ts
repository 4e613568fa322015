import type { Geometry } from "geojson";
import type { Position } from "../../common/position.ts";
import { claimOf } from "../../tracking/observation.ts";
import { say } from "../../words/say.ts";
import { type ExportSource, kindOf, titleOf } from "../describe.ts";
import { called, ListedNames } from "../names.ts";
import { flatEvent } from "./csv.ts";
import { type HuntFeature, huntFeatures } from "./hunts.ts";
import { Tracks } from "./tracks.ts";

/** RFC 7946 3.1.9: a line that crosses the antimeridian is cut there. */
function lineThrough(points: Position[]): Geometry {
  const parts: number[][][] = [[]];
  points.forEach(({ lat, lon }, index) => {
    const before = points[index - 1];
    if (before && Math.abs(lon - before.lon) > 180) {
      const edge = 180 * Math.sign(before.lon);
      const share = (edge - before.lon) / (lon + 2 * edge - before.lon) || 0;
      const crossingLat = before.lat + share * (lat - before.lat);
      parts[parts.length - 1].push([edge, crossingLat]);
      parts.push([[-edge, crossingLat]]);
    }
    parts[parts.length - 1].push([lon, lat]);
  });
  return parts.length === 1
    ? { type: "LineString", coordinates: parts[0] }
    : { type: "MultiLineString", coordinates: parts };
}

export function geometryOf(shape: HuntFeature["shape"], drawLine = lineThrough): Geometry {
  if ("point" in shape) return { type: "Point", coordinates: [shape.point.lon, shape.point.lat] };
  return "line" in shape ? drawLine(shape.line) : shape.region;
}

export function* writeGeoJson(source: ExportSource): Generator<string> {
  let separator = "";
  const feature = (geometry: Geometry | null, properties: object): string => {
    const text = `${separator}\n${JSON.stringify({ type: "Feature", geometry, properties })}`;
    separator = ",";
    return text;
  };
  yield '{"type":"FeatureCollection","features":[';
  const [tracks, names] = [new Tracks(source), new ListedNames(source.log)];
  for (const { event, fix } of tracks.events()) {
    const listedAs = names.ofEvent(event);
    const properties = { name: titleOf(event, listedAs), ...flatEvent(event, source.station, listedAs) };
    yield feature(fix && { type: "Point", coordinates: [fix.lon, fix.lat] }, properties);
  }
  for (const track of tracks.lines()) {
    yield "";
    if (!track) continue;
    const { latest, points } = track;
    const { identity, identityKey } = claimOf(latest);
    const listedAs = names.ofEvent(latest) ?? undefined;
    const properties = {
      name: say("export.track", { who: called(identity, listedAs) }),
      type: "track",
      kind: kindOf(latest),
      [identityKey]: identity,
      listedAs,
    };
    yield feature(lineThrough(points), properties);
  }
  for (const found of huntFeatures(source)) {
    yield found ? feature(geometryOf(found.shape), { name: found.name, ...found.properties }) : "";
  }
  yield "\n]}\n";
}
