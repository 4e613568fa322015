// The compass dial, and the form that it fills in.
import "./standing-place.ts";
import { byId, field, keep, kept } from "./dom.ts";

const AIM_EVERY_MS = 120;
// A touch this near the middle, as a share of the radius, points nowhere in particular.
const HUB_SHARE = 0.15;

const form = byId<HTMLFormElement>("bearing");
const dial = form.querySelector(".dial") as SVGSVGElement;
const needle = dial.querySelector(".needle") as SVGPathElement;
const [bearing, north] = [field(form, "bearing"), field(form, "north")];
let aimed: URLSearchParams | null = null;

/** In the drill's hunt, the dial or the phone is the antenna. */
export function aim(degrees: number, from: string): void {
  if (!("aims" in form.dataset && degrees >= 0 && degrees <= 360)) return;
  const isWaiting = aimed !== null;
  aimed = new URLSearchParams({ bearing: degrees.toFixed(1), north: from });
  if (isWaiting) return;
  setTimeout(() => {
    fetch("/drill/aim", { method: "POST", body: aimed }).catch(() => {});
    aimed = null;
  }, AIM_EVERY_MS);
}

export function showNeedle(degrees: number): void {
  needle.setAttribute("visibility", Number.isFinite(degrees) ? "visible" : "hidden");
  if (Number.isFinite(degrees)) needle.setAttribute("transform", `rotate(${degrees})`);
}

function showTyped(): void {
  const degrees = Number.parseFloat(bearing.value.replace(",", "."));
  showNeedle(degrees);
  aim(degrees, north.value);
}

/** Null empties it. */
export function setBearing(degrees: number | null): void {
  bearing.value = degrees === null ? "" : String((Math.round(degrees) + 360) % 360).padStart(3, "0");
  bearing.dispatchEvent(new Event("input"));
}

function point({ clientX, clientY }: PointerEvent): void {
  const { left, top, width, height } = dial.getBoundingClientRect();
  const [east, up] = [clientX - left - width / 2, top + height / 2 - clientY];
  if ("sweeping" in form.dataset || Math.hypot(east, up) < (HUB_SHARE * Math.min(width, height)) / 2) return;
  setBearing((Math.atan2(east, up) * 180) / Math.PI);
}

dial.addEventListener("pointerdown", (event) => {
  dial.setPointerCapture(event.pointerId);
  point(event);
});
dial.addEventListener("pointermove", (event) => dial.hasPointerCapture(event.pointerId) && point(event));
bearing.addEventListener("input", showTyped);
form.addEventListener("posted", () => {
  setBearing(null);
  bearing.blur();
});

for (const choice of form.querySelectorAll("select")) {
  const key = `bearing ${choice.name}`;
  if ([...choice.options].some(({ value }) => value === kept(key))) choice.value = kept(key);
  choice.addEventListener("change", () => keep(key, choice.value));
}
