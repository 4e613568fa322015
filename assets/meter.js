// The hunt's signal meter, its held peak and its rising tone.
import { audio, voice } from "./sound.js";

// The bar shows this much below its top, so that swinging a small Yagi moves it across most of its length.
const SPAN_DB = 40;
const STALE_AFTER_MS = 1500;
const LOWEST_PITCH_HZ = 220;
const OCTAVES = 3.5;

const meter = document.getElementById("meter");
const part = (name) => meter.querySelector(`.${name}`);
const toneButton = document.getElementById("tone");
// Readings count from the lowest noise seen. The noise of the moment would not do: it rises as the gain steps down.
let floorDb = Infinity;
let peakDb = -Infinity;
let tone = null;
let staleTimer;

function sing(share) {
  if (!tone) return;
  const nowS = audio().currentTime;
  const audible = share !== null && toneButton.ariaPressed === "true";
  tone.volume.gain.setTargetAtTime(audible ? 0.25 : 0, nowS, 0.02);
  if (audible) tone.oscillator.frequency.setTargetAtTime(LOWEST_PITCH_HZ * 2 ** (OCTAVES * share), nowS, 0.03);
}

function showNothing() {
  part("level").textContent = "–";
  part("frequency").textContent = "No reading: this band is not being heard";
  meter.style.setProperty("--level", 0);
  sing(null);
}

function show(spectrum) {
  floorDb = Math.min(floorDb, spectrum.floorDb);
  peakDb = Math.max(peakDb, spectrum.levelDb);
  const [level, peak] = [spectrum.levelDb, peakDb].map((db) => Math.max(0, db - floorDb));
  const bottom = Math.max(0, 10 * Math.ceil((peak + 2) / 10) - SPAN_DB);
  const shareOf = (db) => Math.max(0, (db - bottom) / SPAN_DB);
  part("level").textContent = level.toFixed(0);
  part("peak").textContent = peak.toFixed(0);
  part("frequency").textContent = `Strongest signal: ${(spectrum.peakHz / 1e6).toFixed(4)} MHz`;
  meter.querySelectorAll(".ticks span").forEach((tick, index) => {
    tick.textContent = bottom + 10 * index;
  });
  meter.style.setProperty("--level", shareOf(level));
  meter.style.setProperty("--peak", shareOf(peak));
  sing(shareOf(level));
  clearTimeout(staleTimer);
  staleTimer = setTimeout(showNothing, STALE_AFTER_MS);
}

document.body.addEventListener("spectrum", ({ detail }) => detail.band === meter.dataset.band && show(detail));
document.getElementById("reset-peak").addEventListener("click", () => {
  peakDb = -Infinity;
  part("peak").textContent = "–";
  meter.style.setProperty("--peak", 0);
});
toneButton.addEventListener("click", () => {
  tone ??= voice("triangle");
  toneButton.ariaPressed = String(toneButton.ariaPressed !== "true");
  sing(null);
});
