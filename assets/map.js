// Draws what /api/map lists, and again whenever something is logged. It follows the marks until someone moves it.
import { make } from "./dom.js";
import { addGraticule } from "./graticule.js";
import { addLand, bareMap } from "./map-base.js";
import { huntLayers } from "./map-hunt.js";
import { placeLabels } from "./map-labels.js";
import { outlineLayers } from "./map-outlines.js";
import { say } from "./say.js";

const LEAST_REFRESH_MS = 2000;
// The closest that each button goes: enough coast to know the place, or near enough to see a box of uncertainty.
const ZOOMS = { area: 9, close: 16 };
// With nothing yet to frame but the case, a hunter sees about as far as they could walk.
const ON_FOOT_ZOOM = 13;

const element = document.getElementById("map");
export const map = bareMap(element, { maxZoom: 18 }).setView([20, 0], 1);
L.control.scale({ imperial: false, maxWidth: 110 }).addTo(map);
addGraticule(map);
const drawn = L.featureGroup().addTo(map);
/** For the page's own controls: the hunted target, and whether they need the map to hold still. */
export const view = { target: undefined, paused: false, refresh };
let inView = null;
let fitting = false;
let onFoot = false;
let following = true;
let chosenZoom = null;
let framedCount = 0;
let labelled = [];
let touchedName = null;
/** The map file's layer and version. The version is undefined until the first answer, and null with no file. */
let detail = {};

/** The copy of a longitude that is nearest another, so that nothing is drawn the long way round the world. */
const near = ({ lat, lon }, otherLon) => L.latLng(lat, lon + 360 * Math.round((otherLon - lon) / 360));

// Leaflet takes a string for HTML, so names from the air go in as text nodes.
function labelOf({ lines, warning }) {
  const text = (tag, textContent) => make(tag, { textContent });
  const box = make("div", { className: "label" });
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
  // An estimate is a place that one walks to, so a touch on it is also a touch on the map.
  const marker = L.marker(at, {
    icon,
    keyboard: false,
    bubblingMouseEvents: kind === "estimate",
    zIndexOffset: -1000 * order,
  });
  const label = labelOf(mark);
  const holder = L.divIcon({ className: "", iconSize: [0, 0], html: label });
  const caption = L.marker(at, { icon: holder, pane: "tooltipPane", keyboard: false, interactive: false });
  marker.on("click", () => touch(lines[0]));
  labelled[order] = { name: lines[0], marker, label, vital: order === 0 || kind === "distress" };
  return L.featureGroup([...layers, marker, caption]);
}

function fit() {
  const maxZoom = chosenZoom ?? (framedCount > 1 ? ZOOMS.close : onFoot ? ON_FOOT_ZOOM : ZOOMS.area);
  const padding = [Math.min(90, element.clientWidth / 8), Math.min(70, element.clientHeight / 8)];
  fitting = true;
  if (inView?.isValid() && !view.paused) map.fitBounds(inView, { padding, maxZoom, animate: false });
  fitting = false;
}

/** A file that is new is zoomed to, unless the view holds more than the case or has been moved. */
function showFile(file, marks) {
  const version = file?.version ?? null;
  if (version === detail.version) return;
  const isNew = detail.version !== undefined;
  detail.layer?.remove();
  detail = { version };
  document.getElementById("credit").textContent = file ? file.credit || say("script.maps") : say("script.addMap");
  if (!file) return;
  const levels = { minZoom: file.minZoom, maxNativeZoom: file.maxZoom };
  detail.layer = L.tileLayer(`/tiles/{z}/{x}/{y}?${version}`, { zIndex: 2, className: "detail", ...levels }).addTo(map);
  const isIdle = following && framedCount === marks.filter(({ kind }) => kind === "own").length;
  const isAsked = !isNew && new URLSearchParams(location.search).get("show") === "file";
  if (!isAsked && !(isIdle && (isNew || !inView.isValid()))) return;
  // With nothing to follow yet, it still goes to the first thing that is heard.
  fitting = !inView.isValid();
  following &&= fitting;
  const bounds = L.latLngBounds(file.corners);
  map.setView(bounds.getCenter(), Math.max(file.minZoom, map.getBoundsZoom(bounds)), { animate: false });
  fitting = false;
}

function draw({ marks, hunt, outlines, file, ...hints }) {
  marks.push(...outlines.map(({ mark }) => mark));
  view.target = hunt.target;
  onFoot = hints.onFoot;
  drawn.clearLayers();
  labelled = [];
  inView = L.latLngBounds([]);
  framedCount = marks.filter(({ framed }) => framed).length + hunt.framed.length;
  const anchor =
    marks.find(({ framed }) => framed) ?? hunt.framed[0] ?? marks[0] ?? hunt.trail[0]?.points[0] ?? hunt.destination;
  const middleLon = following ? anchor?.lon : map.getCenter().lng;
  const place = (position) => near(position, near(anchor, middleLon).lng);
  const areas = outlineLayers(outlines, place);
  for (const { layer, bounds } of areas) {
    layer.addTo(drawn);
    if (framedCount === 0) inView.extend(bounds);
  }
  for (const layer of huntLayers(hunt, place)) layer.addTo(drawn);
  for (const position of hunt.framed) inView.extend(place(position));
  // The most urgent is first in the list, and is drawn last so that it lies on top.
  for (const [order, mark] of [...marks.entries()].reverse()) {
    const group = drawMark(mark, place(mark), order).addTo(drawn);
    if (mark.framed) inView.extend(group.getBounds());
  }
  inView = areas.find(({ isAsked }) => isAsked)?.bounds ?? inView;
  if (following) fit();
  showFile(file, marks);
  arrangeLabels();
}

let stale = true;
let asked = 0;
async function refresh() {
  stale = false;
  const mine = ++asked;
  try {
    const query = new URLSearchParams(location.search);
    const own = document.getElementById("map-readout")?.dataset.own;
    if (own) query.set("own", own);
    const answer = await (await fetch(`/api/map?${query}`)).json();
    if (mine === asked) draw(answer);
  } catch {
    // The page says by itself that its server is lost.
    stale = true;
  }
}

map.on("movestart", () => (following &&= fitting));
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
setInterval(() => stale && !document.body.classList.contains("lost") && refresh(), LEAST_REFRESH_MS);
// A bearing does not wait for that.
const newsNow = () => document.getElementById("map-readout")?.dataset.news;
let news = newsNow();
document.body.addEventListener("redrawn", () => {
  if (news !== newsNow()) refresh();
  news = newsNow();
});
// Banners come and go above the map.
new ResizeObserver(() => {
  map.invalidateSize();
  if (following) fit();
}).observe(element);

await refresh();
addLand(map);
