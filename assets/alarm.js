// Flashes and sounds whatever the alarm banner shows, until someone acknowledges it on any screen.
import { isAudible, play, wake } from "./sound.js";

const LOUD = { gain: 0.5, type: "square", everyMs: 1900 };
const TUNES = {
  distress: { ...LOUD, pitchesHz: [960, 720, 960, 720, 960, 720], stepS: 0.22 },
  cancellation: { ...LOUD, pitchesHz: [880, 0, 660, 0, 440], stepS: 0.15 },
  "homer on": { ...LOUD, pitchesHz: [520, 660, 880, 0, 520, 660, 880], stepS: 0.12 },
  silent: { ...LOUD, pitchesHz: [660, 0, 660, 0, 440, 440], stepS: 0.2 },
  "homer off": { ...LOUD, pitchesHz: [880, 660, 440, 440], stepS: 0.25 },
  unreadable: { ...LOUD, pitchesHz: [960, 720, 0, 960, 720, 0, 1200], stepS: 0.18 },
  deaf: { ...LOUD, pitchesHz: [392, 370, 0, 392, 370, 0, 262, 262], stepS: 0.2 },
};
// Once, and softly.
const NOTICE = { gain: 0.12, type: "sine", everyMs: Infinity, pitchesHz: [660, 0, 880], stepS: 0.12 };
const LOST = { gain: 0.3, type: "triangle", pitchesHz: [330, 0, 330, 0, 220, 220], stepS: 0.15 };
const FLASH_MS = { usual: 500, calm: 1500 };

// The kiosk opens its page behind the console, which has the sound card until the kiosk takes this mark away.
if (location.hash === "#behind") await new Promise((resolve) => addEventListener("hashchange", resolve));

const { body } = document;
const calmly = matchMedia("(prefers-reduced-motion: reduce)");
let flashTimer = null;
let played = { keys: "", atMs: 0 };

// A CSS animation, even one of two steps, would have the browser work out 60 frames a second.
function flash() {
  const isAlarm = document.querySelector('#alarm[data-level="alarm"]') !== null;
  body.classList.toggle("flash", isAlarm && !body.classList.contains("flash"));
  flashTimer = isAlarm ? setTimeout(flash, calmly.matches ? FLASH_MS.calm : FLASH_MS.usual) : null;
}

function sound() {
  const alarm = document.getElementById("alarm");
  if (!alarm) return;
  const tune = alarm.dataset.level === "alarm" ? TUNES[alarm.dataset.cause] : NOTICE;
  const keys = alarm.elements.keys.value;
  if (keys === played.keys && performance.now() - played.atMs < tune.everyMs) return;
  if (isAudible()) played = { keys, atMs: performance.now() };
  play(tune);
}

// Someone who counts on the alarm must know when it cannot sound.
const button = document.getElementById("sound");
const showMuted = () => button.classList.toggle("blocked", !isAudible());
button.addEventListener("click", () => wake().then(() => play(NOTICE)));
document.addEventListener("click", () => wake().then(showMuted));
wake();
setTimeout(() => {
  showMuted();
  body.addEventListener("redrawn", showMuted);
}, 1000);

body.addEventListener("redrawn", sound);
body.addEventListener("redrawn", () => flashTimer ?? flash());
body.addEventListener("lost", () => play(LOST));
