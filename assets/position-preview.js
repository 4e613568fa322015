// Shows what the case makes of a position while it is typed: in words, and on a small map.
import { say } from "./say.js";

const PAUSE_MS = 150;
// Enough coast and towns to know the place.
const ZOOM = 7;

async function openMap(element) {
  await Promise.all([import("./leaflet.js"), import("./topojson.js")]);
  const [{ coastLayer }, { addTowns }] = await Promise.all([import("./coast.js"), import("./towns.js")]);
  // A finger that scrolls the form must not drag the map instead.
  const still = { dragging: false, scrollWheelZoom: false, keyboard: false, fadeAnimation: false };
  const map = L.map(element, { ...still, attributionControl: false, zoomControl: false, minZoom: 1, maxZoom: 12 });
  map.setView([0, 0], ZOOM);
  L.control
    .zoom({ position: "bottomright", zoomInTitle: say("script.zoomIn"), zoomOutTitle: say("script.zoomOut") })
    .addTo(map);
  const icon = L.divIcon({ className: "touched", iconSize: [22, 22] });
  const marker = L.marker([0, 0], { icon, interactive: false, keyboard: false }).addTo(map);
  coastLayer().then((layer) => layer.addTo(map));
  addTowns(map);
  return (place) => {
    marker.setLatLng(place);
    map.invalidateSize().setView(place, map.getZoom(), { animate: false });
  };
}

for (const preview of document.querySelectorAll(".position-preview")) {
  const field = document.getElementById(preview.dataset.field);
  const [words, chart] = preview.children;
  let opening = null;
  let timer = 0;

  async function drawMap() {
    const place = words.querySelector("[data-lat]")?.dataset;
    // Once shown, it keeps its room, so that the Save button does not jump about under a finger.
    chart.classList.toggle("blank", !place);
    if (!place) return;
    chart.hidden = false;
    opening ??= openMap(chart);
    (await opening)([Number(place.lat), Number(place.lon)]);
  }

  async function ask() {
    const text = field.value;
    const response = await fetch(`/position/understood?${new URLSearchParams({ text })}`).catch(() => null);
    const html = response?.ok ? await response.text() : say("script.unchecked");
    if (text !== field.value) return;
    words.innerHTML = html;
    drawMap();
    // A keyboard leaves little of the screen.
    if (document.activeElement === field) for (const part of [words, field]) part.scrollIntoView({ block: "nearest" });
  }

  field.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE_MS);
  });
  drawMap();
}
