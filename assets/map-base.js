// What the large map and the small one share.
import "./leaflet.js";
import "./topojson.js";
import { coastLayer } from "./coast.js";
import { say } from "./say.js";
import { addTowns } from "./towns.js";

export function bareMap(element, options) {
  const plain = { attributionControl: false, zoomControl: false, fadeAnimation: false, minZoom: 1 };
  const titles = { zoomInTitle: say("script.zoomIn"), zoomOutTitle: say("script.zoomOut") };
  return L.map(element, { ...plain, ...options }).addControl(L.control.zoom({ position: "bottomright", ...titles }));
}

export function addLand(map) {
  coastLayer().then((layer) => layer.addTo(map));
  addTowns(map);
}
