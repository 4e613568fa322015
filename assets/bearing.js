// The compass dial, and the form that it fills in.
const AIM_EVERY_MS = 120;
// A touch this near the middle, as a share of the radius, points nowhere in particular.
const HUB_SHARE = 0.15;

const form = document.getElementById("bearing");
const dial = form.querySelector(".dial");
const needle = dial.querySelector(".needle");
const { bearing, north, method } = form.elements;
let aimTimer = null;

const typedDeg = () => Number.parseFloat(bearing.value.replace(",", "."));

/** In the drill's hunt, the dial is the antenna. */
function aim() {
  aimTimer = null;
  if (!(typedDeg() >= 0 && typedDeg() <= 360)) return;
  const body = new URLSearchParams({ bearing: typedDeg(), north: north.value });
  fetch("/drill/aim", { method: "POST", body }).catch(() => {});
}

function showNeedle() {
  const isSet = Number.isFinite(typedDeg());
  needle.setAttribute("visibility", isSet ? "visible" : "hidden");
  if (!isSet) return;
  needle.setAttribute("transform", `rotate(${typedDeg()})`);
  if ("aims" in form.dataset && aimTimer === null) aimTimer = setTimeout(aim, AIM_EVERY_MS);
}

function point({ clientX, clientY }) {
  const { left, top, width, height } = dial.getBoundingClientRect();
  const [east, up] = [clientX - left - width / 2, top + height / 2 - clientY];
  if (Math.hypot(east, up) < (HUB_SHARE * Math.min(width, height)) / 2) return;
  bearing.value = String((Math.round((Math.atan2(east, up) * 180) / Math.PI) + 360) % 360).padStart(3, "0");
  showNeedle();
}

dial.addEventListener("pointerdown", (event) => {
  dial.setPointerCapture(event.pointerId);
  point(event);
});
dial.addEventListener("pointermove", (event) => dial.hasPointerCapture(event.pointerId) && point(event));
bearing.addEventListener("input", showNeedle);
form.addEventListener("posted", () => {
  bearing.value = "";
  bearing.blur();
  showNeedle();
});

for (const choice of [north, method]) {
  const key = `bearing ${choice.name}`;
  try {
    const kept = localStorage.getItem(key);
    if ([...choice.options].some(({ value }) => value === kept)) choice.value = kept;
    choice.addEventListener("change", () => localStorage.setItem(key, choice.value));
  } catch {
    // A browser that blocks storage starts from the usual choices on each page.
  }
}
