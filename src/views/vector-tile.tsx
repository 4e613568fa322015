import { gunzipSync } from "node:zlib";
import { VectorTile, type VectorTileFeature, type VectorTileLayer } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";

const SIZE = 256;
const MOST_BYTES = 8 * 1024 * 1024;
const MOST_NAMES = 6;
const [POINT, LINE] = [1, 2];

// By the layer names of OpenMapTiles, Shortbread and Protomaps, lowest first. Any other layer is drawn in outline.
const STYLES = [
  { layers: /^(earth)$/, fill: "#f7f3e3", stroke: "none" },
  { layers: /^(land|landcover|landuse|natural|park|sites)$/, fill: "#dfe8cc", stroke: "none" },
  { layers: /^(water|ocean)/, fill: "#cfe4f3", stroke: "#7fb0d4" },
  { layers: /^building/, fill: "#d5cdbd", stroke: "none" },
  { layers: /^(transportation|streets?|roads)$/, fill: "none", stroke: "#9a7b52" },
  { layers: /^boundar/, fill: "none", stroke: "#9a86ad" },
  { layers: /./, fill: "none", stroke: "#6b7683" },
];
// Past a file's deepest zoom the map stretches its tiles. Shapes grow with them, but lines and names keep their size.
const THIN = { "vector-effect": "non-scaling-stroke" };
const share = (units: number): string => `${((100 * units) / SIZE).toFixed(2)}%`;
// OpenMapTiles and Shortbread draw the sea on an implied land. A file of lakes alone, or of roads alone, implies none.
const BASE_MAPS = [
  ["water", "transportation"],
  ["ocean", "streets"],
];
const UNDRAWN = /^(poi|housenumber|address|ferries)|_(name|label)s?/;

// Drawn as the roads among which they lie, they would bridge open water.
const isFerry = ({ properties }: VectorTileFeature): boolean =>
  [properties.kind, properties["pmap:kind"], properties.class].includes("ferry");

function featuresOf(layer: VectorTileLayer): VectorTileFeature[] {
  return Array.from({ length: layer.length }, (_, index) => layer.feature(index));
}

function outline(feature: VectorTileFeature): string {
  return feature
    .loadGeometry()
    .map((ring) => `M${ring.map(({ x, y }) => `${x} ${y}`).join(" ")}`)
    .join("");
}

function Shapes({ layer, fill, stroke }: { layer: VectorTileLayer; fill: string; stroke: string }) {
  const shapes = featuresOf(layer).filter((feature) => feature.type !== POINT && !isFerry(feature));
  const { areas = [], lines = [] } = Object.groupBy(shapes, ({ type }) => (type === LINE ? "lines" : "areas"));
  return (
    <g transform={`scale(${SIZE / layer.extent})`}>
      <path d={areas.map(outline).join("")} fill={fill} stroke={fill === "none" ? stroke : "none"} {...THIN} />
      <path d={lines.map(outline).join("")} fill="none" stroke={stroke} {...THIN} />
    </g>
  );
}

function Names({ layers }: { layers: VectorTileLayer[] }) {
  const rows = new Map<number, { x: number; y: number; name: string }>();
  for (const feature of layers.flatMap(featuresOf)) {
    const { name } = feature.properties;
    if (feature.type !== POINT || typeof name !== "string") continue;
    const [x, y] = feature.bbox().map((unit) => (unit * SIZE) / feature.extent);
    // One name to a strip keeps them off each other. Tiles list the larger places first.
    const row = Math.floor((y * MOST_NAMES) / SIZE);
    if (x >= 0 && x < SIZE && y >= 0 && y < SIZE && !rows.has(row)) rows.set(row, { x, y, name });
  }
  return (
    <g font-family="sans-serif" font-size="12" stroke="#fff" stroke-width="3" paint-order="stroke">
      {[...rows.values()].map(({ x, y, name }) => (
        <text
          x={share(x)}
          y={share(y)}
          dominant-baseline={y < 12 ? "hanging" : undefined}
          text-anchor={x < SIZE / 2 ? "start" : "end"}
        >
          {name.replace(/\p{Cc}/gu, "")}
        </text>
      ))}
    </g>
  );
}

/** A Mapbox vector tile as a plain picture, so that the map treats it like any other. `fileLayers` are those of its whole file. */
export function vectorTileSvg(bytes: Uint8Array, fileLayers: readonly unknown[]): string {
  const plain = bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: MOST_BYTES }) : bytes;
  const layers = Object.values(new VectorTile(new PbfReader(plain)).layers);
  const drawn = layers
    .filter(({ name }) => name && !UNDRAWN.test(name))
    .map((layer) => ({ layer, order: STYLES.findIndex((style) => style.layers.test(layer.name)) }))
    .sort((a, b) => a.order - b.order);
  // The land then hides the coarser embedded coast.
  const impliesLand =
    BASE_MAPS.some((names) => names.every((name) => fileLayers.includes(name))) ||
    layers.some(
      (layer) =>
        layer.name === "ocean" ||
        (layer.name === "water" && featuresOf(layer).some(({ properties }) => properties.class === "ocean")),
    );
  return String(
    <svg xmlns="http://www.w3.org/2000/svg" width="100%" height="100%">
      <title>Map tile</title>
      {/* biome-ignore lint/a11y/noSvgWithoutTitle: it is a part of the one above */}
      <svg viewBox={`0 0 ${SIZE} ${SIZE}`}>
        {impliesLand && <rect width={SIZE} height={SIZE} fill={STYLES[0].fill} />}
        {drawn.map(({ layer, order }) => (
          <Shapes layer={layer} fill={STYLES[order].fill} stroke={STYLES[order].stroke} />
        ))}
      </svg>
      <Names layers={layers.filter(({ name }) => name === "place_labels" || !UNDRAWN.test(name))} />
    </svg>,
  );
}
