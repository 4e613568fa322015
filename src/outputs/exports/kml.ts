import { toKML } from "@placemarkio/tokml";
import type { Geometry } from "geojson";
import type { Position } from "../../common/position.ts";
import type { BeaconEvent, HomerEvent } from "../../tracking/events.ts";
import { claimOf } from "../../tracking/observation.ts";
import { say } from "../../words/say.ts";
import { type ExportSource, homerLine, kindOf, type Label, placemarkLines, titleOf } from "../describe.ts";
import { called, ListedNames } from "../names.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { geometryOf } from "./geojson.ts";
import { type HuntFeature, type HuntStyle, huntFeatures } from "./hunts.ts";
import { Tracks } from "./tracks.ts";

// KML colours run alpha, blue, green, red. No icon is named, since Google Earth would fetch it.
const COLOURS: Record<Label | HuntStyle, string> = {
  distress: "ff1e1eff",
  cancellation: "ff50b400",
  test: "ffffa000",
  "self-test": "ffffa000",
  system: "ff969696",
  drill: "ffff50c8",
  replay: "ffff50c8",
  training: "ffff50c8",
  ship: "ffffffff",
  bearing: "ff00d7ff",
  estimate: "ff00d7ff",
  region: "ff00d7ff",
  destination: "ff00c850",
  unheard: "ff969696",
  cold: "ffc85a1e",
  cool: "ffdcbe64",
  warm: "ff3ca0ff",
  hot: "ff0046e6",
};

type Placemark = Partial<Omit<HuntFeature, "style">> & { name: string; style?: Label | HuntStyle };

const KML_OPENING = `${XML_DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n`;

// Google Earth takes the short way across the antimeridian, so a line needs no cut.
const wholeLine = (points: Position[]): Geometry => ({
  type: "LineString",
  coordinates: points.map(({ lat, lon }) => [lon, lat]),
});

function geometry(shape: HuntFeature["shape"]): string {
  // Nearly all are points, and tokml's tree would be a fifth of an export's time.
  if ("point" in shape) return `<Point><coordinates>${shape.point.lon},${shape.point.lat}</coordinates></Point>`;
  const feature = { type: "Feature", properties: {}, geometry: geometryOf(shape, wholeLine) } as const;
  const whole = toKML({ type: "FeatureCollection", features: [feature] });
  return whole.slice(whole.search(/<(LineString|MultiGeometry|Polygon)>/), whole.lastIndexOf("</Placemark>"));
}

function placemark({ name, lines = [], style, time = null, shape }: Placemark): string {
  // A description is HTML to Google Earth, so its text is escaped for that and then for XML.
  const description = lines.map((line) => Bun.escapeHTML(line)).join("<br/>\n");
  const about = element("name", name) + element("description", description || null);
  const stamp = time === null ? "" : `<TimeStamp>${element("when", time)}</TimeStamp>`;
  const styleUrl = style ? element("styleUrl", `#${style}`) : "";
  return `<Placemark>${about}${stamp}${styleUrl}${shape ? geometry(shape) : ""}</Placemark>\n`;
}

/** An empty folder is left out. A null only lets a caller pause. */
function* folder(name: string, placemarks: Iterable<Placemark | null>): Generator<string> {
  let opened = false;
  for (const each of placemarks) {
    if (each && !opened) yield `<Folder>${element("name", name)}\n`;
    opened ||= each !== null;
    yield each ? placemark(each) : "";
  }
  if (opened) yield "</Folder>\n";
}

export function* writeKml(source: ExportSource): Generator<string> {
  yield `${KML_OPENING}<Document>${element("name", say("export.history", { station: source.station }))}\n`;
  for (const [kind, colour] of Object.entries(COLOURS)) {
    const color = element("color", colour);
    // An estimate is a name with no pin, which would pass for a position.
    const icon = `<IconStyle>${color}${kind === "estimate" ? "<scale>0</scale>" : ""}</IconStyle>`;
    const fill = kind === "region" ? `<PolyStyle>${element("color", `40${colour.slice(2)}`)}</PolyStyle>` : "";
    yield `<Style id="${kind}">${icon}<LineStyle>${color}<width>3</width></LineStyle>${fill}</Style>\n`;
  }
  const [tracks, names] = [new Tracks(source), new ListedNames(source.log)];
  const message = (event: BeaconEvent, shape?: Placemark["shape"]): Placemark => {
    const listedAs = names.ofEvent(event);
    const [name, lines] = [titleOf(event, listedAs), placemarkLines(event, listedAs)];
    return { name, lines, style: kindOf(event), time: event.time, shape };
  };
  const positions = tracks.events().map(({ event, fix }) => fix && message(event, { point: fix }));
  const lines = tracks.lines().map((track) => {
    if (!track) return null;
    const { latest, points } = track;
    const who = called(claimOf(latest).identity, names.ofEvent(latest));
    return { name: say("export.track", { who }), style: kindOf(latest), shape: { line: points } };
  });
  const unlocated = tracks.unlocated().map((event) => message(event));
  const types = ["homer"].filter((type) => source.filter.types?.includes(type) ?? true);
  const homers = Iterator.from(source.log.each({ ...source.filter, types }) as Iterable<HomerEvent>).map((event) => ({
    name: homerLine(event, names.ofEvent(event)),
  }));
  yield* folder(say("export.positions"), positions);
  yield* folder(say("export.tracks"), lines);
  yield* folder(say("export.unlocated"), unlocated);
  yield* folder(say("export.homers"), homers);
  yield* folder(say("export.hunts"), huntFeatures(source));
  yield "</Document>\n</kml>\n";
}

export const kmlOf = ({ name, lines, shape }: HuntFeature): string =>
  `${KML_OPENING}<Document>${placemark({ name, lines, shape })}</Document>\n</kml>\n`;

const REFRESH_S = 10;

/** A network link that makes Google Earth fetch the history again and again. */
export function liveKml(historyUrl: string): string {
  const refresh = element("refreshMode", "onInterval") + element("refreshInterval", REFRESH_S);
  const link = `<NetworkLink>${element("name", say("export.live"))}<Link>${element("href", historyUrl)}${refresh}</Link></NetworkLink>`;
  return `${KML_OPENING}<Document>${link}</Document>\n</kml>\n`;
}
