// Gives a phone's time to a case that has none, and offers to put right a doubtful time that it disagrees with.
import { keep, kept } from "./dom.js";

const LEAST_DIFFERENCE_MS = 60_000;

const { dataset } = document.getElementById("banners");
const differs = document.getElementById("time-differs");
let offered = false;

function offerTime() {
  if (offered || !("wantsTime" in dataset)) return;
  offered = true;
  fetch("/clock", { method: "POST", body: new URLSearchParams({ utcMs: Date.now() }) }).catch(() => {
    offered = false;
  });
}

// It may be the phone that is wrong, so a difference that was waved away is not offered on each page again.
let dismissedMs = Number(kept("time difference", "sessionStorage"));

const differenceMs = () => Date.now() - Date.parse(dataset.doubtfulTime);
const isFarFrom = (ms) => Math.abs(differenceMs() - ms) >= LEAST_DIFFERENCE_MS;

document.body.addEventListener("redrawn", () => {
  offerTime();
  differs.hidden = !(isFarFrom(0) && isFarFrom(dismissedMs)) || location.pathname === "/clock";
});

// The case may have been switched off, and lost its time.
document.body.addEventListener("lost", () => {
  offered = false;
});

differs.querySelector("button").addEventListener("click", () => {
  differs.hidden = true;
  dismissedMs = differenceMs();
  keep("time difference", String(dismissedMs), "sessionStorage");
});
