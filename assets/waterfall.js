// One waterfall for each band: frequency across, the newest line on top. A touch hunts the signal under it.
import { write } from "./dom.js";
import { decimal } from "./say.js";

const FULL_SCALE_DB = 40;
// Lightness rises steadily along it, so that it reads without colour too.
const RAMP = [
  [4, 6, 24],
  [48, 22, 104],
  [168, 40, 96],
  [244, 128, 32],
  [255, 250, 190],
];

function colourOf(db) {
  const at = Math.min(0.999, Math.max(0, db / FULL_SCALE_DB) ** 0.75) * (RAMP.length - 1);
  const [low, high] = RAMP.slice(Math.floor(at));
  return [...low.map((part, index) => part + (at % 1) * (high[index] - part)), 255];
}

const STALE_AFTER_MS = 3000;
const staleTimers = new Map();
// Half a fingertip.
const TOUCH_REACH_PX = 18;
// Noise stays under this. A burst is remembered for as long as it is on the waterfall.
const PLAIN_DB = 8;
const FADE_DB_PER_LINE = 0.15;
const recent = new Map();

const COLOURS = Array.from({ length: FULL_SCALE_DB + 1 }, (_, db) => Uint8ClampedArray.from(colourOf(db)));

document.body.addEventListener("spectrum", ({ detail: { band, binsDb, lowHz, highHz } }) => {
  const figure = [...document.querySelectorAll(".waterfall")].find(({ dataset }) => dataset.band === band);
  if (!figure) return;
  const canvas = figure.querySelector("canvas");
  const pen = canvas.getContext("2d");
  if (canvas.width !== binsDb.length) canvas.width = binsDb.length;
  const line = pen.createImageData(binsDb.length, 1);
  for (let bin = 0; bin < binsDb.length; bin++) line.data.set(COLOURS[Math.min(FULL_SCALE_DB, binsDb[bin])], 4 * bin);
  pen.drawImage(canvas, 0, 1);
  pen.putImageData(line, 0, 0);
  // A band that is no longer heard must not go on looking quiet.
  figure.classList.toggle("stale", false);
  clearTimeout(staleTimers.get(band));
  staleTimers.set(
    band,
    setTimeout(() => figure.classList.add("stale"), STALE_AFTER_MS),
  );
  const peaksDb = binsDb.map((db, bin) => Math.max(db, (recent.get(band)?.peaksDb[bin] ?? 0) - FADE_DB_PER_LINE));
  recent.set(band, { peaksDb, lowHz, highHz });
  const locked = document.getElementById("locked").dataset;
  figure.classList.toggle("locked", locked.band === band);
  figure.style.setProperty("--lock", (locked.hz - lowHz) / (highHz - lowHz));
  // A narrow recording covers less than the band.
  write(figure.querySelector(".low"), decimal(lowHz / 1e6, 3));
  write(figure.querySelector(".high"), decimal(highHz / 1e6, 3));
});

document.querySelector(".waterfalls").addEventListener("click", ({ target, offsetX }) => {
  const heard = target.matches("canvas") && recent.get(target.parentElement.dataset.band);
  if (!heard) return;
  const { peaksDb, lowHz, highHz } = heard;
  const pxPerBin = target.clientWidth / peaksDb.length;
  const touched = offsetX / pxPerBin - 0.5;
  // The nearest signal, and not the strongest, which is the one that a hunter is trying to get away from.
  const isPeak = (db, bin) =>
    db >= PLAIN_DB && peaksDb.slice(Math.max(0, bin - 5), bin + 6).every((other) => other <= db);
  const [bin = touched] = peaksDb
    .flatMap((db, each) => (isPeak(db, each) && Math.abs(each - touched) * pxPerBin < TOUCH_REACH_PX ? each : []))
    .sort((a, b) => Math.abs(a - touched) - Math.abs(b - touched));
  location.assign(`/hunt?hz=${Math.round(lowHz + ((bin + 0.5) * (highHz - lowHz)) / peaksDb.length)}`);
});
