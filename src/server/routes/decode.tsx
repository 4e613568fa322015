import { coded } from "../../common/coded.ts";
import { orRefusal, UserError } from "../../common/errors.ts";
import { detectedMs, isCancelled } from "../../input/hex/center-alert.ts";
import { type Pasted, readPasted } from "../../input/pasted.ts";
import { readPosition } from "../../input/position.ts";
import { allAlerts, keepAlert, keptAlerts, setAlertOff } from "../../log/center-alerts.ts";
import { centerKey, destinationOf, goTo } from "../../log/destination.ts";
import { addExpected } from "../../log/roll-calls.ts";
import { expectedBeacon } from "../../signals/expected.ts";
import { DecodePage } from "../../views/decode.tsx";
import type { FormOutcome } from "../../views/forms.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { LIMITS } from "../limits.ts";
import type { Pages } from "../pages.tsx";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, formOf, type PageRequest, Refusal, type Typed } from "../request.ts";

// An alert from the US centre, with its registration, runs to about 120.
const MOST_LINES = 10 * LIMITS.pastedMessages;
const MOST_WORDS_OF_PLACE = 8;
const NOTHING: Pasted = { entries: [], places: [], refusals: [] };

/** Null for more than the page takes. */
export function pastedIn(text: string): Pasted | null {
  if (text.split(/[\r\n]+/).filter((line) => line.trim()).length > MOST_LINES) return null;
  const pasted = readPasted(text);
  return pasted.entries.length > LIMITS.pastedMessages ? null : pasted;
}

/** Where a place was asked for and nothing was read, the mistake is a place's and not a message's. */
function asPlace(pasted: Pasted, text: string): Pasted {
  const isHexOnly = pasted.entries.every((entry) => "error" in entry && entry.error.coded.startsWith("hex."));
  if (!text.trim() || pasted.places.length + pasted.refusals.length > 0 || !isHexOnly) return pasted;
  const reading = text.trim().split(/\s+/).length <= MOST_WORDS_OF_PLACE && orRefusal(() => readPosition(text));
  return { ...NOTHING, refusals: [reading instanceof UserError ? reading.fault : coded("go.noPlace")] };
}

export function decodeRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function draw(visit: PageRequest, { refused }: FormOutcome, { hex: text = "", wanted }: Typed) {
    const [read, wantsPlace, kept] = [pastedIn(text), wanted === "place", allAlerts(station.shown.logbook.log)];
    const pasted = read && wantsPlace ? asPlace(read, text) : (read ?? NOTHING);
    const empty = text.trim() && Bun.deepEquals(pasted, NOTHING) ? say("paste.noHexMessage") : undefined;
    const problem = read ? (refused ?? empty) : say("paste.tooMany", { most: LIMITS.pastedMessages });
    if (!read) visit.status(413);
    return pages.show(visit, <DecodePage {...{ text, pasted, wantsPlace, kept, problem }} />);
  }

  app.get("/decode", openNearby, (visit) => draw(visit, {}, visit.req.query()));
  app.post("/decode", openNearby, async (visit) => draw(visit, {}, await formOf(visit)));

  function expectBeacon({ hex: text = "", line }: Typed): Taken {
    const alerts = pastedIn(text)?.entries.filter((entry) => "alert" in entry) ?? [];
    const chosen = alerts.find((entry) => line === undefined || String(entry.line) === line);
    if (!chosen) throw new UserError("paste.noAlert");
    const { hexId } = chosen.message;
    const kept = keptAlerts(station.shown.logbook.log).find((each) => each.hexId === hexId);
    if (kept && detectedMs(kept) > detectedMs(chosen.alert))
      throw new Refusal(409, "paste.laterAlert", { detected: kept.detected });
    keepAlert(station.shown.logbook.log, { ...chosen.alert, hexId });
    addExpected(station.shown.logbook.log, [expectedBeacon(hexId)]);
    // Any other that the team has chosen stands.
    const going = destinationOf(station.shown.logbook.searching);
    const isFree = !going || (going.source === "center" && going.id === hexId);
    if (isFree && chosen.alert.positions.length > 0 && !isCancelled(chosen.alert))
      goTo(station.shown.logbook.log, centerKey(hexId));
    station.onChange.tell();
    return chosen.alert.positions.length > 0 ? "/map" : "/";
  }
  app.post("/decode/expect", postedForm({ draw, take: expectBeacon }));

  const turn = (isOff: boolean) => async (visit: PageRequest) => {
    const { id = "" } = await formOf(visit);
    setAlertOff(station.shown.logbook.log, id, isOff);
    station.onChange.tell();
    return visit.redirect("/decode", 303);
  };
  app.post("/decode/forget", turn(true));
  app.post("/decode/restore", turn(false));
}
