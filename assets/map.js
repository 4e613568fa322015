// Draws what /api/map lists, and again whenever something is logged. It follows the marks until someone moves it.
import { coastLayer } from "./coast.js";
import { addGraticule } from "./graticule.js";
import { placeLabels } from "./map-labels.js";

const LEAST_REFRESH_MS = 2000;
// The closest that each button goes: enough coast to know the place, or near enough to see a box of uncertainty.
const ZOOMS = { area: 9, close: 16 };

const element = document.getElementById("map");
const map = L.map(element, {
  attributionControl: false,
  zoomControl: false,
  minZoom: 1,
  maxZoom: 18,
  fadeAnimation: false,
});
map.setView([20, 0], 1);
L.control.zoom({ position: "bottomright" }).addTo(map);
L.control.scale({ imperial: false, maxWidth: 110 }).addTo(map);
addGraticule(map);
const drawn = L.featureGroup().addTo(map);
let inView = null;
let following = true;
let chosenZoom = null;
let framedCount = 0;
let labelled = [];
let touchedName = null;

/** The copy of a longitude that is nearest another, so that nothing is drawn the long way round the world. */
const near = ({ lat, lon }, otherLon) => L.latLng(lat, lon + 360 * Math.round((otherLon - lon) / 360));

// Leaflet takes a string for HTML, so names from the air go in as text nodes.
function labelOf({ lines, warning }) {
  const text = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const box = Object.assign(text("div", ""), { className: "label" });
  box.append(...lines.map((line) => text("div", line)), ...(warning ? [text("mark", warning)] : []));
  return box;
}

/** The mark that was last touched has first choice of room. */
function arrangeLabels() {
  const touched = labelled.filter(({ name }) => name === touchedName).map((entry) => ({ ...entry, vital: true }));
  placeLabels(element, [...touched, ...labelled.filter(({ name }) => name !== touchedName)]);
}

function touch(name) {
  touchedName = name;
  arrangeLabels();
}

function drawTrack({ kind, track }, end) {
  const points = [end];
  for (const position of track.toReversed()) points.push(near(position, points.at(-1).lng));
  return L.polyline(points, { className: `track ${kind}`, interactive: false });
}

function drawMark(mark, at, order) {
  const { kind, lines, withinDeg, track } = mark;
  const layers = track?.length > 1 ? [drawTrack(mark, at)] : [];
  if (withinDeg) {
    const corners = [-1, 1].map((side) => [at.lat + side * withinDeg, at.lng + side * withinDeg]);
    layers.push(L.rectangle(corners, { className: `box ${kind}`, interactive: false }));
  }
  const icon = L.divIcon({ className: `mark ${kind}`, iconSize: [22, 22] });
  const marker = L.marker(at, { icon, keyboard: false, zIndexOffset: -1000 * order });
  const label = labelOf(mark);
  const holder = L.divIcon({ className: "", iconSize: [0, 0], html: label });
  const caption = L.marker(at, { icon: holder, pane: "tooltipPane", keyboard: false, interactive: false });
  marker.on("click", () => touch(lines[0]));
  labelled[order] = { name: lines[0], marker, label, vital: order === 0 || kind === "distress" };
  return L.featureGroup([...layers, marker, caption]);
}

function fit() {
  const maxZoom = chosenZoom ?? (framedCount > 1 ? ZOOMS.close : ZOOMS.area);
  const padding = [Math.min(90, element.clientWidth / 8), 70];
  if (inView?.isValid()) map.fitBounds(inView, { padding, maxZoom, animate: false });
}

function draw({ marks }) {
  drawn.clearLayers();
  labelled = [];
  inView = L.latLngBounds([]);
  framedCount = marks.filter(({ framed }) => framed).length;
  const anchor = marks.find(({ framed }) => framed) ?? marks[0];
  const middleLon = following ? anchor?.lon : map.getCenter().lng;
  // The most urgent is first in the list, and is drawn last so that it lies on top.
  for (const [order, mark] of [...marks.entries()].reverse()) {
    const group = drawMark(mark, near(mark, near(anchor, middleLon).lng), order).addTo(drawn);
    if (mark.framed) inView.extend(group.getBounds());
  }
  if (following) fit();
  arrangeLabels();
}

let stale = true;
async function refresh() {
  if (!stale) return;
  stale = false;
  try {
    draw(await (await fetch(`/api/map${location.search}`)).json());
  } catch {
    // The page says by itself that its server is lost.
    stale = true;
  }
}

for (const name of ["pointerdown", "wheel", "keydown"]) {
  element.addEventListener(name, () => (following = false), { capture: true, passive: true });
}
for (const [name, zoom] of Object.entries(ZOOMS)) {
  document.getElementById(name).addEventListener("click", () => {
    following = true;
    chosenZoom = zoom;
    fit();
  });
}
map.on("moveend", arrangeLabels);
map.on("click", () => touch(null));
document.body.addEventListener("revised", () => (stale = true));
// A GPS position moves without anything being logged.
setInterval(() => (stale = true), 5 * LEAST_REFRESH_MS);
setInterval(() => document.body.classList.contains("lost") || refresh(), LEAST_REFRESH_MS);
// Banners come and go above the map.
new ResizeObserver(() => {
  map.invalidateSize();
  if (following) fit();
}).observe(element);

await refresh();
const { minZoom, maxZoom } = element.dataset;
if (maxZoom)
  L.tileLayer("/tiles/{z}/{x}/{y}", {
    zIndex: 2,
    minZoom: Number(minZoom),
    maxNativeZoom: Number(maxZoom),
    className: "detail",
  }).addTo(map);
(await coastLayer()).addTo(map);
