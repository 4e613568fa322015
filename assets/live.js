// Watches the page's event stream: says when it has stopped, and opens it again.
import { askPin } from "./pin.js";
import { say } from "./say.js";

const LOST_AFTER_MS = 3500;
const RETRY_EVERY_MS = 2500;
// Pages fetch their longer parts again on hearing "revised", so a flood of events is passed on no faster than this.
const LEAST_REVISION_GAP_MS = 1500;

const { body } = document;
const lost = document.getElementById("lost");
const banners = document.getElementById("banners");
const address = document.getElementById("stream").getAttribute("sse-connect");
const isDrill = () => document.getElementById("drill") !== null;
const openedInDrill = isDrill();
let { revision } = banners.dataset;
let heardMs = Date.now();
let triedMs = 0;
let revisedMs = -Infinity;
let source = null;
let pinAsked = false;

function tell(name) {
  body.dispatchEvent(new Event(name));
}

// A link that died in silence raises no error, so the browser would never try again by itself.
function reconnect() {
  triedMs = Date.now();
  const stream = document.createElement("div");
  Object.assign(stream, { id: "stream", hidden: true });
  stream.setAttribute("sse-connect", address);
  stream.setAttribute("sse-swap", "screen");
  stream.setAttribute("hx-swap", "none");
  htmx.swap("#stream", stream.outerHTML, { swapStyle: "outerHTML", settleDelay: 0 });
}

// The time of day goes on while a phone sleeps, which performance.now() may not. It may also be set back.
function check() {
  const silentMs = Math.abs(Date.now() - heardMs);
  if (silentMs < LOST_AFTER_MS) return;
  if (!body.classList.contains("lost")) {
    body.classList.add("lost");
    const part = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    lost.append(part("strong", say("script.lost")), " ", part("span", say("script.outOfDate")));
    tell("lost");
  }
  if (Math.abs(Date.now() - triedMs) > RETRY_EVERY_MS) reconnect();
}

// What a page took from the drill's log must not stay up without the banner, nor a real page under it.
function leaveIfDrillChanged() {
  if (isDrill() !== openedInDrill && !document.querySelector("#board, main :is(textarea, .field input)"))
    location.assign("/");
}

// From afar even the stream needs the PIN, and a restart has changed it. An event source does not tell why it failed.
async function askPinIfWanted() {
  const response = await fetch("/stream", { method: "HEAD" }).catch(() => null);
  if (pinAsked || !body.classList.contains("lost") || !response?.headers.has("x-pin-wanted")) return;
  pinAsked = true;
  lost.lastElementChild.textContent = say("script.locked");
  if (await askPin()) reconnect();
}

lost.addEventListener("click", () => pinAsked && askPin());

body.addEventListener("htmx:sseMessage", () => {
  heardMs = Date.now();
  if (body.classList.contains("lost")) {
    body.classList.remove("lost");
    lost.replaceChildren();
    pinAsked = false;
  }
  leaveIfDrillChanged();
  tell("redrawn");
  if (revision === banners.dataset.revision || performance.now() - revisedMs < LEAST_REVISION_GAP_MS) return;
  revisedMs = performance.now();
  revision = banners.dataset.revision;
  tell("revised");
});

htmx.createEventSource = (url) => {
  source = new EventSource(url);
  // htmx would try again on its own, at gaps that grow to a minute.
  source.addEventListener("error", (event) => {
    event.stopImmediatePropagation();
    // It is closed only by an answer that is no stream.
    if (event.target.readyState === EventSource.CLOSED) askPinIfWanted();
  });

  for (const name of ["spectrum", "reading"]) {
    source.addEventListener(name, ({ data }) =>
      body.dispatchEvent(new CustomEvent(name, { detail: JSON.parse(data) })),
    );
  }
  return source;
};

setInterval(check, 250);
document.addEventListener("visibilitychange", check);
// A page kept for the back button must not hold one of the six connections that a browser allows.
addEventListener("pagehide", () => source?.close());
addEventListener("pageshow", ({ persisted }) => persisted && reconnect());
