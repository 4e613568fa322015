// Shows what the case makes of a position while it is typed: in words, and on a small map.
import { say } from "./say.js";

const PAUSE_MS = 150;
// Enough coast and towns to know the place.
const ZOOM = 7;

async function openMap(element) {
  const { addLand, bareMap } = await import("./map-base.js");
  // A finger that scrolls the form must not drag the map instead.
  const still = { dragging: false, scrollWheelZoom: false, keyboard: false };
  const map = bareMap(element, { ...still, maxZoom: 12 }).setView([0, 0], ZOOM);
  const icon = L.divIcon({ className: "touched", iconSize: [22, 22] });
  const marker = L.marker([0, 0], { icon, interactive: false, keyboard: false }).addTo(map);
  addLand(map);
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
