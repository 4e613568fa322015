// The embedded coasts, lakes, rivers and borders as a layer of canvas tiles, which Leaflet repeats across the antimeridian by itself.
import { make } from "./dom.js";

const TILE = 256;
const MARGIN = 2;
// Where the square Mercator map ends.
const MOST_LAT = 85.0511;
// All but the coasts may be a kilometre or two out. Closer than this, a river on the wrong side of the case would mislead.
const INLAND_MOST_ZOOM = 11;

/** A ring on the unit square of the world, unbroken where it crosses 180°, with its bounds. */
function project(ring) {
  const points = new Float64Array(2 * ring.length + 4);
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  let length = 0;
  const add = (x, y) => {
    points[length++] = x;
    points[length++] = y;
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  };
  let x = ring[0][0] / 360 + 0.5;
  for (const [lon, lat] of ring) {
    x = lon / 360 + 0.5 + Math.round(x - lon / 360 - 0.5);
    const sine = Math.sin((Math.max(-MOST_LAT, Math.min(MOST_LAT, lat)) * Math.PI) / 180);
    add(x, 0.5 - Math.atanh(sine) / (2 * Math.PI));
  }
  // Antarctica goes round the world, and is closed through the pole.
  if (Math.abs(x - points[0]) > 0.5) for (const edge of [x, points[0]]) add(edge, 1.01);
  return { points: points.subarray(0, length), ...box };
}

/** Adds a ring to a tile's path, without the points that are too close together or too far outside to matter. */
function trace(pen, points, scale, left, top) {
  const side = (value) => (value < -MARGIN ? 1 : value > TILE + MARGIN ? 2 : 0);
  let [lastX, lastY] = [points[0] * scale - left, points[1] * scale - top];
  let lastSides = -1;
  let skipped = false;
  pen.moveTo(lastX, lastY);
  for (let at = 2; at < points.length; at += 2) {
    const x = points[at] * scale - left;
    const y = points[at + 1] * scale - top;
    const sides = side(x) + 4 * side(y);
    if (sides === 0 && lastSides === 0 && Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
    const outsideAgain = sides !== 0 && sides === lastSides;
    if (!outsideAgain && skipped) pen.lineTo(lastX, lastY);
    if (!outsideAgain) pen.lineTo(x, y);
    skipped = outsideAgain;
    lastX = x;
    lastY = y;
    lastSides = sides;
  }
  if (skipped) pen.lineTo(lastX, lastY);
}

function drawTile(themes, { x, y, z }) {
  const canvas = make("canvas", { width: TILE, height: TILE });
  const pen = canvas.getContext("2d");
  const colours = getComputedStyle(document.documentElement);
  const scale = TILE * 2 ** z;
  const top = y * TILE;
  for (const { rings, fill, stroke, dashes = [] } of z > INLAND_MOST_ZOOM ? themes.slice(0, 1) : themes) {
    pen.beginPath();
    for (const left of [-scale, 0, scale].map((turn) => x * TILE + turn)) {
      for (const ring of rings) {
        const across = ring.right * scale > left - MARGIN && ring.left * scale < left + TILE + MARGIN;
        const down = ring.bottom * scale > top - MARGIN && ring.top * scale < top + TILE + MARGIN;
        if (!across || !down) continue;
        trace(pen, ring.points, scale, left, top);
        if (fill) pen.closePath();
      }
    }
    if (fill) {
      pen.fillStyle = colours.getPropertyValue(fill);
      pen.fill("evenodd");
    }
    pen.strokeStyle = colours.getPropertyValue(stroke);
    pen.setLineDash(dashes);
    pen.stroke();
  }
  return canvas;
}

const LEVELS = { LineString: 0, MultiLineString: 1, Polygon: 1, MultiPolygon: 2 };

function ringsOf(geometries) {
  return geometries.flatMap((each) => (each ? [each.coordinates].flat(LEVELS[each.type]) : [])).map(project);
}

export async function coastLayer() {
  const [world, inland] = await Promise.all(
    ["land", "inland"].map(async (name) => (await fetch(`/assets/${name}.json`)).json()),
  );
  const shapes = (file, name) =>
    ringsOf(topojson.feature(file, file.objects[name]).features.map(({ geometry }) => geometry));
  const borders = (name) => ringsOf([topojson.mesh(inland, inland.objects[name], (a, b) => a !== b)]);
  const themes = [
    { rings: shapes(world, "land"), fill: "--land", stroke: "--coast" },
    { rings: shapes(inland, "rivers"), stroke: "--river" },
    { rings: shapes(inland, "lakes"), fill: "--sea", stroke: "--river" },
    { rings: borders("subunits"), stroke: "--border", dashes: [2, 3] },
    { rings: borders("countries"), stroke: "--border", dashes: [8, 3] },
  ];
  const layer = L.gridLayer({ zIndex: 1 });
  layer.createTile = (coordinates) => drawTile(themes, coordinates);
  document.addEventListener("themed", () => layer.redraw());
  return layer;
}
