import type { Position } from "../../common/position.ts";
import { type ExportSource, kindOf, messageLines, titleOf } from "../describe.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { Tracks } from "./tracks.ts";

// GPX has no longitude 180, and no exponents.
function at({ lat, lon }: Position): string {
  return `lat="${lat.toFixed(6)}" lon="${(lon === 180 ? -180 : lon).toFixed(6)}"`;
}

export function* writeGpx(source: ExportSource): Generator<string> {
  yield `${XML_DECLARATION}<gpx version="1.1" creator="SAFE-T" xmlns="http://www.topografix.com/GPX/1/1">\n`;
  const tracks = new Tracks(source);
  for (const { event, fix } of tracks.events()) {
    const about = element("name", titleOf(event)) + element("desc", messageLines(event).join("\n"));
    yield fix ? `<wpt ${at(fix)}>${element("time", event.time)}${about}${element("type", kindOf(event))}</wpt>\n` : "";
  }
  for (const { latest, points } of tracks.lines()) {
    yield `<trk>${element("name", titleOf(latest))}<trkseg>\n`;
    for (const point of points) {
      const time = point.utcMs === null ? null : new Date(point.utcMs).toISOString();
      yield `<trkpt ${at(point)}>${element("time", time)}</trkpt>\n`;
    }
    yield "</trkseg></trk>\n";
  }
  yield "</gpx>\n";
}
