// Sweep: draws level against heading on the dial while the antenna goes round, and puts the fitted bearing in the form.
import type { Turn } from "../tracking/locate/turn.ts";
import { aim, setBearing, showNeedle } from "./bearing.ts";
import { type CompassNews, watchCompass } from "./compass.ts";
import { byId, field, write } from "./dom.ts";
import { say } from "./say.ts";
import { holdPlace } from "./standing-place.ts";
import { type Reading, TurnRecord } from "./turn-record.ts";

interface Answer {
  words: string;
  bearingDeg?: number;
  sigmaDeg?: number;
  /** More turning may mend it. */
  mayGoOn?: boolean;
}

interface Sweep {
  record: TurnRecord;
  startMs: number;
  compass: CompassNews | null;
  readMs: number;
  /** The case is asked for a bearing once it has turned this far. */
  askAtDeg: number;
  stops: (() => void)[];
}

const DRAW_EVERY_MS = 200;
const NO_COMPASS_MS = 4000;
// A shared tuner stays away for nearly this long while a burst is due.
const NO_READING_MS = 3500;
// Keeps what is sent within the limit of a request.
const LONGEST_MS = 75_000;
const ASK_AGAIN_DEG = 45;
// A hunter who has not added it by now has probably moved on.
const OFFERED_MS = 120_000;
const PLOT = { spanDb: 25, hub: 30, rim: 96 };

const form = byId<HTMLFormElement>("bearing");
const button = byId<HTMLButtonElement>("sweep");
const pattern = form.querySelector(".pattern") as SVGPathElement;
const said = form.querySelector(".said") as HTMLElement;
const [bearing, sigma] = [field(form, "bearing"), field(form, "sigma")];
let sweep: Sweep | null = null;
let offered = "";
let offer: ReturnType<typeof setTimeout> | undefined;

function tell(words: string, isWrong = false): void {
  const wasHigh = said.offsetHeight;
  write(said, words);
  if (said.offsetHeight > wasHigh) said.scrollIntoView({ block: "nearest" });
  said.classList.toggle("wrong", isWrong);
}

/** A dot for each reading, with the strongest on the rim. */
function draw({ headings, levels }: Turn): void {
  const topDb = Math.max(...levels.map(([, levelDb]) => levelDb));
  const dots = levels.map(([atS, levelDb]) => {
    const deg = headings.findLast(([headingS]) => headingS <= atS)?.[1];
    if (typeof deg !== "number") return "";
    const radius = PLOT.hub + (PLOT.rim - PLOT.hub) * Math.max(0, 1 - (topDb - levelDb) / PLOT.spanDb);
    const rad = (deg * Math.PI) / 180;
    return `M${(radius * Math.sin(rad)).toFixed(1)} ${(-radius * Math.cos(rad)).toFixed(1)}h0`;
  });
  pattern.setAttribute("d", dots.join(""));
}

function end(words: string, { bearingDeg, sigmaDeg }: Partial<Answer> = {}): void {
  const drawn = pattern.getAttribute("d") ?? "";
  for (const stop of sweep?.stops ?? []) stop();
  sweep = null;
  form.removeAttribute("data-sweeping");
  button.textContent = say("script.sweep");
  setBearing(bearingDeg ?? null);
  pattern.setAttribute("d", drawn);
  tell(words, bearingDeg === undefined);
  if (bearingDeg === undefined) return;
  // So that it is magnetic whichever north is chosen.
  bearing.value += "M";
  sigma.value = String(sigmaDeg);
  offered = words;
  holdPlace(true);
  navigator.vibrate?.(150);
  offer = setTimeout(() => end(say("script.sweepExpired")), OFFERED_MS);
}

async function ask(asked: Sweep, isLast: boolean): Promise<void> {
  asked.askAtDeg = Infinity;
  const turn = asked.record.turn();
  draw(turn);
  const answer: Answer = await fetch("/hunt/sweep", { method: "POST", body: JSON.stringify(turn) })
    .then((response) => response.json())
    .catch(() => ({ words: say("script.sweepBroken") }));
  if (sweep !== asked) return;
  if (answer.mayGoOn && !isLast) asked.askAtDeg = asked.record.turnedDeg + ASK_AGAIN_DEG;
  else end(answer.words, answer);
}

function adviceFor({ compass, readMs, record }: Sweep): string | null {
  if (compass === "steep") return say("script.sweepSteep");
  if (compass === "uncalibrated") return say("script.sweepUncalibrated");
  if (performance.now() - readMs > NO_READING_MS) return say("script.noReading");
  return record.turnedDeg > 360 + ASK_AGAIN_DEG / 2 ? say("script.sweepGoOn") : null;
}

function look(current: Sweep): void {
  const { record, startMs, compass, askAtDeg } = current;
  const ranMs = performance.now() - startMs;
  if (compass === null && ranMs > NO_COMPASS_MS) {
    end(say("script.noCompass"));
    return;
  }
  draw(record.turn());
  const advice = adviceFor(current);
  tell(advice ?? say("script.sweepTurn", { degrees: Math.min(360, 10 * Math.floor(record.turnedDeg / 10)) }), !!advice);
  if (askAtDeg < Infinity && (record.turnedDeg >= askAtDeg || ranMs > LONGEST_MS))
    void ask(current, ranMs > LONGEST_MS);
}

async function begin(): Promise<void> {
  setBearing(null);
  const stopCompass = await watchCompass((news, atMs) => {
    if (!sweep) return;
    sweep.compass = news;
    sweep.record.addHeading((atMs - sweep.startMs) / 1000, typeof news === "number" ? news : null);
    showNeedle(Number(news));
    aim(Number(news), "magnetic");
  });
  if (sweep) return stopCompass();
  const startMs = performance.now();
  const timer = setInterval(() => sweep && look(sweep), DRAW_EVERY_MS);
  const stops = [stopCompass, () => clearInterval(timer)];
  sweep = { record: new TurnRecord(), startMs, compass: null, readMs: startMs, askAtDeg: 355, stops };
  form.setAttribute("data-sweeping", "");
  button.textContent = say("script.sweepStop");
}

button.addEventListener("click", () => {
  if (!isSecureContext) return location.assign("/phone");
  void (sweep ? ask(sweep, true) : begin());
});

document.body.addEventListener("reading", (event) => {
  if (!sweep) return;
  sweep.readMs = performance.now();
  sweep.record.addReading((sweep.readMs - sweep.startMs) / 1000, (event as CustomEvent<Reading>).detail);
});

// The receiver's clock may have begun again, or the phone have been put away.
const breakOff = (): void => void (sweep && end(say("script.sweepBroken")));
document.body.addEventListener("lost", breakOff);
document.addEventListener("visibilitychange", breakOff);

// A bearing that has been changed by hand is no longer the sweep's.
bearing.addEventListener("input", () => {
  if (said.textContent === offered) tell("");
  clearTimeout(offer);
  sigma.value = "";
  holdPlace(false);
  pattern.setAttribute("d", "");
});
