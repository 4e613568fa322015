import type { Position } from "../../common/position.ts";
import { isoTime } from "../../tracking/moment.ts";
import { type ExportSource, kindOf, placemarkLines, titleOf } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { type HuntFeature, huntFeatures } from "./hunts.ts";
import { Tracks } from "./tracks.ts";

// GPX has no longitude 180, and no exponents.
function at({ lat, lon }: Position): string {
  return `lat="${lat.toFixed(6)}" lon="${(lon === 180 ? -180 : lon).toFixed(6)}"`;
}

/** GPX has no areas, so a region is a track around its edge. */
function huntElement({ name, lines, properties, shape }: HuntFeature): string {
  const about = element("name", name) + element("desc", lines.join("\n")) + element("type", properties.type);
  if ("point" in shape) return `<wpt ${at(shape.point)}>${about}</wpt>\n`;
  const runs =
    "line" in shape
      ? [shape.line]
      : shape.region.coordinates.flat().map((ring) => ring.map(([lon, lat]) => ({ lat, lon })));
  const segments = runs.map((run) => `<trkseg>${run.map((point) => `<trkpt ${at(point)}/>`).join("")}</trkseg>`);
  return `<trk>${about}${segments.join("")}</trk>\n`;
}

const GPX_OPENING = `${XML_DECLARATION}<gpx version="1.1" creator="SAFE-T" xmlns="http://www.topografix.com/GPX/1/1">\n`;

export const gpxOf = (feature: HuntFeature): string => `${GPX_OPENING}${huntElement(feature)}</gpx>\n`;

export function* writeGpx(source: ExportSource): Generator<string> {
  yield GPX_OPENING;
  const [tracks, names] = [new Tracks(source), new ListedNames(source.log)];
  for (const { event, fix } of tracks.events()) {
    const name = names.ofEvent(event);
    const about = element("name", titleOf(event, name)) + element("desc", placemarkLines(event, name).join("\n"));
    yield fix ? `<wpt ${at(fix)}>${element("time", event.time)}${about}${element("type", kindOf(event))}</wpt>\n` : "";
  }
  // Every waypoint must come before the first track, and a long trail is too much to hold meanwhile.
  for (const feature of huntFeatures(source)) yield feature && "point" in feature.shape ? huntElement(feature) : "";
  for (const track of tracks.lines()) {
    yield "";
    if (!track) continue;
    const { latest, points } = track;
    yield `<trk>${element("name", titleOf(latest, names.ofEvent(latest)))}<trkseg>\n`;
    for (const point of points) {
      const time = isoTime(point.utcMs);
      yield `<trkpt ${at(point)}>${element("time", time)}</trkpt>\n`;
    }
    yield "</trkseg></trk>\n";
  }
  for (const feature of huntFeatures(source)) yield feature && !("point" in feature.shape) ? huntElement(feature) : "";
  yield "</gpx>\n";
}
