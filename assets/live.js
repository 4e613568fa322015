// The page's event stream: draws what it brings, says when it has stopped, and opens it again.
import { askPin } from "./pin.js";
import { say } from "./say.js";

const LOST_AFTER_MS = 3500;
// Longer than the gap between redraws, so that it wakes no page that is being fed.
const CHECK_EVERY_MS = 1250;
const RETRY_EVERY_MS = 2500;
// Pages fetch their longer parts again on hearing "revised", so a flood of events is passed on no faster than this.
const LEAST_REVISION_GAP_MS = 1500;

const { body } = document;
const lost = document.getElementById("lost");
const banners = document.getElementById("banners");
/** Undefined outside a drill. Each drill has a search of its own. */
const drillSearch = () => document.getElementById("drill")?.dataset.search;
const openedInDrill = drillSearch();
let { revision } = banners.dataset;
let heardMs = Date.now();
let revisedMs = -Infinity;
let source = null;
let watchdog;
let pinAsked = false;

function tell(name) {
  body.dispatchEvent(new Event(name));
}

function checkIn(waitMs) {
  clearTimeout(watchdog);
  watchdog = setTimeout(check, waitMs);
}

// The time of day goes on while a phone sleeps, which its timers may not. It may also be set back.
function check() {
  const silentMs = Math.abs(Date.now() - heardMs);
  if (silentMs < LOST_AFTER_MS) return checkIn(Math.min(CHECK_EVERY_MS, LOST_AFTER_MS - silentMs));
  if (!body.classList.contains("lost")) {
    body.classList.add("lost");
    const part = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    lost.append(part("strong", say("script.lost")), " ", part("span", say("script.outOfDate")));
    tell("lost");
  }
  // A link that died in silence raises no error, so the browser would never try again by itself.
  connect();
  checkIn(RETRY_EVERY_MS);
}

// What a page took from the drill's log must not stay up without the banner, nor a real page or an earlier drill's under it.
function leaveIfDrillChanged() {
  if (drillSearch() !== openedInDrill && !document.querySelector("#board, main :is(textarea, .field input)"))
    location.assign("/");
}

// From afar even the stream needs the PIN, and a restart has changed it. An event source does not tell why it failed.
async function askPinIfWanted() {
  const response = await fetch("/stream", { method: "HEAD" }).catch(() => null);
  if (pinAsked || !body.classList.contains("lost") || !response?.headers.has("x-pin-wanted")) return;
  pinAsked = true;
  lost.lastElementChild.textContent = say("script.locked");
  if (await askPin()) connect();
}

lost.addEventListener("click", () => pinAsked && askPin());

/** Each part takes the place of the one with its id. Only what differs is touched, since layout is what costs. */
function redraw(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const callbacks = { beforeNodeMorphed: (shown, drawn) => !shown.isEqualNode(drawn) };
  for (const drawn of [...template.content.children]) {
    const shown = document.getElementById(drawn.id);
    if (shown && !shown.isEqualNode(drawn)) Idiomorph.morph(shown, drawn, { callbacks });
  }
}

function hearScreen({ data }) {
  redraw(data);
  heardMs = Date.now();
  checkIn(CHECK_EVERY_MS);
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
}

function connect() {
  source?.close();
  source = new EventSource(body.dataset.stream);
  source.addEventListener("screen", hearScreen);
  // It is closed only by an answer that is no stream.
  source.addEventListener("error", ({ target }) => target.readyState === EventSource.CLOSED && askPinIfWanted());
  for (const name of ["spectrum", "reading"]) {
    source.addEventListener(name, ({ data }) =>
      body.dispatchEvent(new CustomEvent(name, { detail: JSON.parse(data) })),
    );
  }
}

// The server may open what is folded, but only the reader closes it.
Idiomorph.defaults.callbacks.beforeAttributeUpdated = (name, element) =>
  name !== "open" || !element.matches(".folded[open]");
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll(".folded")) folded.open = true;
});

connect();
check();
document.addEventListener("visibilitychange", check);
// A page kept for the back button must not hold one of the six connections that a browser allows.
addEventListener("pagehide", () => source.close());
addEventListener("pageshow", ({ persisted }) => persisted && connect());
