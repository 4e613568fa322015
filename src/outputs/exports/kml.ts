import { toKML } from "@placemarkio/tokml";
import type { Geometry } from "geojson";
import type { BeaconEvent, HomerEvent } from "../../tracking/events.ts";
import { claimOf } from "../../tracking/observation.ts";
import { type ExportSource, homerLine, kindOf, type Label, messageLines, titleOf } from "../describe.ts";
import { called, ListedNames } from "../names.ts";
import { element, escapeXml, XML_DECLARATION } from "../xml.ts";
import { type HuntStyle, huntFeatures } from "./hunts.ts";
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
  unheard: "ff969696",
  cold: "ffc85a1e",
  cool: "ffdcbe64",
  warm: "ff3ca0ff",
  hot: "ff0046e6",
};

interface Placemark {
  name: string;
  lines?: string[];
  kind?: Label | HuntStyle;
  time?: string | null;
  geometry?: Geometry;
}

export const KML_OPENING = `${XML_DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n`;

function placemark({ name, lines = [], kind, time = null, geometry }: Placemark): string {
  // A description is HTML to Google Earth, so its text is escaped for that before tokml escapes it for XML.
  const properties = { name, description: lines.map(escapeXml).join("<br/>\n") };
  const whole = toKML({
    type: "FeatureCollection",
    features: [{ type: "Feature", properties, geometry: geometry ?? null }],
  });
  // tokml knows neither time stamps nor styles. The schema wants them where it puts its empty ExtendedData.
  const stamp = time === null ? "" : `<TimeStamp>${element("when", time)}</TimeStamp>`;
  const style = kind ? element("styleUrl", `#${kind}`) : "";
  return `${whole.slice(whole.indexOf("<Placemark"), whole.lastIndexOf("</Document>"))}\n`
    .replace(/<ExtendedData(?:\/>|><\/ExtendedData>)/, stamp + style)
    .replaceAll("]]>", "]]&gt;");
}

/** An empty folder is left out. An empty piece only lets a caller pause. */
function* folder(name: string, placemarks: Iterable<string>): Generator<string> {
  let opened = false;
  for (const piece of placemarks) {
    if (piece && !opened) yield `<Folder>${element("name", name)}\n`;
    opened ||= piece !== "";
    yield piece;
  }
  if (opened) yield "</Folder>\n";
}

function burst(event: BeaconEvent, name: string | null, geometry?: Geometry): string {
  return placemark({
    name: titleOf(event, name),
    lines: messageLines(event, name),
    kind: kindOf(event),
    time: event.time,
    geometry,
  });
}

function* positions(tracks: Tracks, names: ListedNames): Generator<string> {
  for (const { event, fix } of tracks.events()) {
    yield fix ? burst(event, names.ofEvent(event), { type: "Point", coordinates: [fix.lon, fix.lat] }) : "";
  }
}

function* lines(tracks: Tracks, names: ListedNames): Generator<string> {
  for (const { latest, points } of tracks.lines()) {
    yield placemark({
      name: `Track of ${called(claimOf(latest).identity, names.ofEvent(latest))}`,
      kind: kindOf(latest),
      geometry: { type: "LineString", coordinates: points.map(({ lat, lon }) => [lon, lat]) },
    });
  }
}

function* unlocated(tracks: Tracks, names: ListedNames): Generator<string> {
  for (const event of tracks.unlocated()) yield burst(event, names.ofEvent(event));
}

function* homers({ log, filter }: ExportSource, names: ListedNames): Generator<string> {
  if (filter.types && !filter.types.includes("homer")) return;
  for (const event of log.each({ ...filter, types: ["homer"] })) {
    yield placemark({ name: homerLine(event as HomerEvent, names.ofEvent(event)) });
  }
}

function* hunts(source: ExportSource): Generator<string> {
  for (const feature of huntFeatures(source)) {
    if (!feature) {
      yield "";
      continue;
    }
    const { name, lines, style, time, shape } = feature;
    const geometry: Geometry =
      "region" in shape
        ? shape.region
        : "point" in shape
          ? { type: "Point", coordinates: [shape.point.lon, shape.point.lat] }
          : { type: "LineString", coordinates: shape.line.map(({ lat, lon }) => [lon, lat]) };
    yield placemark({ name, lines, kind: style, time, geometry });
  }
}

export function* writeKml(source: ExportSource): Generator<string> {
  yield `${KML_OPENING}<Document>${element("name", `SAFE-T history, ${source.station}`)}\n`;
  for (const [kind, colour] of Object.entries(COLOURS)) {
    const color = element("color", colour);
    // An estimate is a name with no pin, which would pass for a position.
    const icon = `<IconStyle>${color}${kind === "estimate" ? "<scale>0</scale>" : ""}</IconStyle>`;
    const fill = kind === "region" ? `<PolyStyle>${element("color", `40${colour.slice(2)}`)}</PolyStyle>` : "";
    yield `<Style id="${kind}">${icon}<LineStyle>${color}<width>3</width></LineStyle>${fill}</Style>\n`;
  }
  const [tracks, names] = [new Tracks(source), new ListedNames(source.log)];
  yield* folder("Positions", positions(tracks, names));
  yield* folder("Tracks", lines(tracks, names));
  yield* folder("Bursts with no position", unlocated(tracks, names));
  yield* folder("Homer", homers(source, names));
  yield* folder("Hunts: bearings, estimates and trails", hunts(source));
  yield "</Document>\n</kml>\n";
}

const REFRESH_S = 10;

/** A network link that makes Google Earth fetch the history again and again. */
export function liveKml(historyUrl: string): string {
  const refresh = element("refreshMode", "onInterval") + element("refreshInterval", REFRESH_S);
  const link = `<NetworkLink><name>SAFE-T live</name><Link>${element("href", historyUrl)}${refresh}</Link></NetworkLink>`;
  return `${KML_OPENING}<Document>${link}</Document>\n</kml>\n`;
}
