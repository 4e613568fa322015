// What a touch on the map offers: to place the case there, or to take a bearing from there.
import { say } from "./say.js";
import "./bearing.js";
import { map, view } from "./map.js";

const [here, taking, form, confirmed] = ["here", "taking", "bearing", "confirmed"].map((id) =>
  document.getElementById(id),
);
const fromHere = document.getElementById("bearing-from-here");
const spot = L.marker([0, 0], {
  icon: L.divIcon({ className: "touched", iconSize: [28, 28] }),
  interactive: false,
  keyboard: false,
});

/** Shows one panel, or none. */
function open(panel) {
  for (const each of [here, taking]) {
    each.hidden = each !== panel;
    each.querySelector(".said").textContent = "";
  }
  confirmed.textContent = "";
  view.paused = panel !== null;
  if (!panel) spot.remove();
}

function takeBearing(from) {
  form.elements.from.value = from;
  form.elements.target.value = view.target;
  const target = view.target.includes(".") ? `${view.target} MHz` : view.target;
  taking.querySelector(".help").textContent = from
    ? say("script.fromTouch", { target })
    : say("script.fromCase", { target });
  open(taking);
}

map.on("click", ({ latlng, containerPoint }) => {
  const { lat, lng } = latlng.wrap();
  here.elements.position.value = `${lat.toFixed(6)}, ${lng.toFixed(6)}`;
  spot.setLatLng(latlng).addTo(map);
  if (!taking.hidden) return takeBearing(here.elements.position.value);
  fromHere.hidden = view.target === undefined;
  here.classList.toggle("below", containerPoint.y < map.getSize().y / 2);
  open(here);
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-dismiss]")) open(null);
  else if (target === fromHere) takeBearing(here.elements.position.value);
  else if (target.id === "take-bearing") {
    spot.remove();
    takeBearing("");
  }
});

document.querySelector("main").addEventListener("posted", ({ target }) => {
  // That a setting could not be saved is worth reading.
  if (!("unsaved" in target.dataset)) {
    const answer = target.querySelector(".said").textContent;
    open(null);
    confirmed.textContent = answer;
  }
  view.refresh();
});
