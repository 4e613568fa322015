// The hunt's signal meter, its held peak and its rising tone.
import { write } from "./dom.js";
import { say } from "./say.js";
import { audio, voice } from "./sound.js";

// The bar shows this much below its top, so that swinging a small Yagi moves it across most of its length.
const SPAN_DB = 40;
const EDGE_DB = 2;
// A shared tuner stays away for this long while a burst is due.
const STALE_AFTER_MS = 3000;
const ONLY_NOISE_WITHIN_DB = 3;
const LOWEST_PITCH_HZ = 220;
const OCTAVES = 3.5;

const meter = document.getElementById("meter");
const part = (name) => meter.querySelector(`.${name}`);
const toneButton = document.getElementById("tone");
const pulsed = "pulsed" in meter.dataset;
let peakDb = -Infinity;
let bottomDb = -Infinity;
let tone = null;
let staleTimer;
/** What is shown again when a beacon's band is heard again. */
let held = null;

function sing(share) {
  if (!tone) return;
  const nowS = audio().currentTime;
  const audible = share !== null && toneButton.ariaPressed === "true";
  tone.volume.gain.setTargetAtTime(audible ? 0.25 : 0, nowS, 0.02);
  if (audible) tone.oscillator.frequency.setTargetAtTime(LOWEST_PITCH_HZ * 2 ** (OCTAVES * share), nowS, 0.03);
}

function remark(words, warns = false) {
  write(part("remark"), words);
  part("remark").classList.toggle("warns", warns);
}

function showNothing() {
  write(part("level"), "–");
  remark(say("script.noReading"), true);
  part("bar").style.setProperty("--level", 0);
  sing(null);
}

function stayFresh() {
  clearTimeout(staleTimer);
  staleTimer = setTimeout(showNothing, STALE_AFTER_MS);
}

/** A `rough` level is the decoder's, from before the page was opened, and is not quite on the meter's scale. */
function show({ levelDb, noiseDb, saturated, rough }) {
  if (!rough) peakDb = Math.max(peakDb, levelDb);
  // The scale holds still while the antenna swings, and moves only when the level leaves it.
  if (levelDb < bottomDb + EDGE_DB || levelDb > bottomDb + SPAN_DB - EDGE_DB)
    bottomDb = Math.max(0, 10 * Math.ceil((levelDb + EDGE_DB) / 10) - SPAN_DB);
  const shareOf = (db) => Math.min(1, Math.max(0, (db - bottomDb) / SPAN_DB));
  write(part("level"), `${saturated ? ">" : rough ? "~" : ""}${levelDb.toFixed(0)}`);
  if (!rough) write(part("peak"), peakDb.toFixed(0));
  // The gain is cut only once a burst has clipped.
  if (saturated) remark(pulsed ? say("script.burstSaturated") : say("script.saturated"), true);
  else remark(pulsed ? say("script.held") : levelDb < noiseDb + ONLY_NOISE_WITHIN_DB ? say("script.onlyNoise") : "");
  meter.querySelectorAll(".ticks span").forEach((tick, index) => {
    write(tick, String(bottomDb + 10 * index));
  });
  part("bar").style.setProperty("--level", shareOf(levelDb));
  part("bar").style.setProperty("--peak", shareOf(peakDb));
  sing(shareOf(levelDb));
}

document.body.addEventListener("reading", ({ detail }) => {
  held = detail;
  show(held);
  stayFresh();
});
// Between bursts, only its waterfall says that a beacon's band is still being heard.
document.body.addEventListener("spectrum", ({ detail }) => {
  if (!pulsed || detail.band !== document.getElementById("locked").dataset.band) return;
  if (held) show(held);
  else remark(say("script.waitingBurst"));
  stayFresh();
});
document.getElementById("reset-peak").addEventListener("click", () => {
  peakDb = bottomDb = -Infinity;
  write(part("peak"), "–");
  part("bar").style.setProperty("--peak", 0);
});
toneButton.addEventListener("click", () => {
  tone ??= voice("triangle");
  toneButton.ariaPressed = String(toneButton.ariaPressed !== "true");
  sing(null);
});

if (meter.dataset.lastDb) held = { levelDb: Number(meter.dataset.lastDb), rough: true };
stayFresh();
