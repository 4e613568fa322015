import { UserError } from "../../common/errors.ts";
import { detectedMs } from "../../input/hex/center-alert.ts";
import { type MixedEntry, readMixedList } from "../../input/hex/mixed-input.ts";
import { allAlerts, keepAlert, keptAlerts, setAlertOff } from "../../log/center-alerts.ts";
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

/** Null for more than the page takes. */
function entriesOf(text: string): MixedEntry[] | null {
  if (text.split(/[\r\n]+/).filter((line) => line.trim()).length > MOST_LINES) return null;
  const entries = readMixedList(text);
  return entries.length > LIMITS.pastedMessages ? null : entries;
}

export function decodeRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function draw(visit: PageRequest, { refused }: FormOutcome, { hex: text = "" }: Typed) {
    const [entries, kept] = [entriesOf(text), allAlerts(station.shown.logbook.log)];
    const empty = text.trim() && entries?.length === 0 ? say("paste.noHexMessage") : undefined;
    const problem = entries ? (refused ?? empty) : say("paste.tooMany", { most: LIMITS.pastedMessages });
    if (!entries) visit.status(413);
    return pages.show(visit, <DecodePage {...{ text, kept, problem }} entries={entries ?? []} />);
  }

  app.get("/decode", openNearby, (visit) => draw(visit, {}, visit.req.query()));
  app.post("/decode", openNearby, async (visit) => draw(visit, {}, await formOf(visit)));

  function expectBeacon({ hex: text = "", line }: Typed): Taken {
    const alerts = entriesOf(text)?.filter((entry) => "alert" in entry) ?? [];
    const chosen = alerts.find((entry) => line === undefined || String(entry.line) === line);
    if (!chosen) throw new UserError("paste.noAlert");
    const { hexId } = chosen.message;
    const kept = keptAlerts(station.shown.logbook.log).find((each) => each.hexId === hexId);
    if (kept && detectedMs(kept) > detectedMs(chosen.alert))
      throw new Refusal(409, "paste.laterAlert", { detected: kept.detected });
    keepAlert(station.shown.logbook.log, { ...chosen.alert, hexId });
    addExpected(station.shown.logbook.log, [expectedBeacon(hexId)]);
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
