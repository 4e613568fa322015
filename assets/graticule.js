// Lines of latitude and longitude, labelled along the edges of the view.
import { decimal, say } from "./say.js";

const [NORTH, EAST, SOUTH, WEST] = say("script.cardinals");
const STEPS_ARCMIN = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600];
const LEAST_APART_PX = 110;

function angleText(arcmin, stepArcmin, hemispheres) {
  const size = Math.round(Math.abs(arcmin) * 100) / 100;
  const decimals = stepArcmin < 0.1 ? 2 : stepArcmin < 1 ? 1 : 0;
  const minutes = stepArcmin < 60 ? `${decimal(size % 60, decimals).padStart(decimals ? 3 + decimals : 2, "0")}′` : "";
  return `${Math.floor(size / 60)}°${minutes}${size % 10_800 === 0 ? "" : hemispheres[arcmin < 0 ? 1 : 0]}`;
}

function* multiples(stepArcmin, fromDeg, toDeg) {
  for (let n = Math.ceil((60 * fromDeg) / stepArcmin); n * stepArcmin <= 60 * toDeg; n++) yield n * stepArcmin;
}

export function addGraticule(map) {
  const pane = map.createPane("graticule");
  pane.style.zIndex = 300;
  const group = L.layerGroup().addTo(map);
  const add = (ends, text, className) => {
    L.polyline(ends, { pane: "graticule", className: "graticule", interactive: false }).addTo(group);
    const icon = L.divIcon({ className, html: text, iconSize: null });
    L.marker(ends[0], { pane: "graticule", icon, interactive: false, keyboard: false }).addTo(group);
  };
  const draw = () => {
    group.clearLayers();
    const view = map.getBounds();
    const [west, east] = [view.getWest(), view.getEast()];
    const [south, north] = [Math.max(-85, view.getSouth()), Math.min(85, view.getNorth())];
    const leastArcmin = (60 * (east - west) * LEAST_APART_PX) / map.getSize().x;
    const step = STEPS_ARCMIN.find((arcmin) => arcmin >= leastArcmin) ?? STEPS_ARCMIN.at(-1);
    for (const lat of multiples(step, south, north)) {
      add(
        [L.latLng(lat / 60, west), L.latLng(lat / 60, east)],
        angleText(lat, step, NORTH + SOUTH),
        "degrees parallel",
      );
    }
    for (const lon of multiples(step, west, east)) {
      const text = angleText(lon - 21_600 * Math.round(lon / 21_600), step, EAST + WEST);
      add([L.latLng(north, lon / 60), L.latLng(south, lon / 60)], text, "degrees meridian");
    }
  };
  map.on("moveend", draw);
  draw();
}
