/** @jsxImportSource hono/jsx */
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { addExpected } from "../../log/roll-calls.ts";
import { expectedBeacon } from "../../signals/expected.ts";
import { detectedMs } from "../../signals/typed/center-alert.ts";
import { type MixedEntry, readMixedList } from "../../signals/typed/mixed-input.ts";
import { dropAlert, keepAlert, keptAlerts } from "../../station/center-alerts.ts";
import { DecodePage } from "../../views/decode.tsx";
import { LIMITS } from "../limits.ts";
import { type App, formOf, type PageRequest } from "../request.ts";
import type { Site } from "../site.ts";

// An alert from the US centre, with its registration, runs to about 120.
const MOST_LINES = 10 * LIMITS.pastedMessages;

/** Null for more than the page takes. */
function entriesOf(text: string): MixedEntry[] | null {
  if (text.split(/[\r\n]+/).filter((line) => line.trim()).length > MOST_LINES) return null;
  const entries = readMixedList(text);
  return entries.length > LIMITS.pastedMessages ? null : entries;
}

export function decodeRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  function show(visit: PageRequest, text: string, refused?: string, code: ContentfulStatusCode = 200) {
    const page = { frame: site.frame(visit), text, kept: keptAlerts(runningCase.station.log) };
    const entries = entriesOf(text);
    if (entries) {
      const empty = text.trim() && entries.length === 0 ? "There is no hex message in that text." : undefined;
      return visit.html(<DecodePage {...page} entries={entries} problem={refused ?? empty} />, code);
    }
    const problem = `This page takes ${LIMITS.pastedMessages} messages at a time. Paste fewer, or use safet decode --file.`;
    return visit.html(<DecodePage {...page} entries={[]} problem={problem} />, 413);
  }

  app.get("/decode", (visit) => show(visit, visit.req.query("hex") ?? ""));
  app.post("/decode", async (visit) => show(visit, (await formOf(visit)).hex ?? ""));

  app.post("/decode/expect", async (visit) => {
    const { hex: text = "", line, pin } = await formOf(visit);
    const refusal = site.access.refusal(visit, pin);
    if (refusal) return show(visit, text, refusal.message, refusal.code);
    if (runningCase.drillCanStop) return show(visit, text, "Stop the drill first: its search is not kept.", 409);
    const alerts = entriesOf(text)?.filter((entry) => "alert" in entry) ?? [];
    const chosen = alerts.find((entry) => line === undefined || String(entry.line) === line);
    if (!chosen) return show(visit, text, "There is no rescue centre's alert in that text.", 422);
    const { hexId } = chosen.message;
    const kept = keptAlerts(runningCase.station.log).find((each) => each.hexId === hexId);
    if (kept && detectedMs(kept) > detectedMs(chosen.alert)) {
      return show(visit, text, `This search has a later alert, of ${kept.detected}. Take it off the map first.`, 409);
    }
    keepAlert(runningCase.station.log, { ...chosen.alert, hexId });
    addExpected(runningCase.station.log, [expectedBeacon(hexId)]);
    runningCase.onChange.tell();
    return visit.redirect(chosen.alert.positions.length > 0 ? "/map" : "/", 303);
  });

  app.post("/decode/forget", async (visit) => {
    const { id = "", pin } = await formOf(visit);
    site.access.demand(visit, pin);
    dropAlert(runningCase.station.log, id);
    runningCase.onChange.tell();
    return visit.redirect("/decode", 303);
  });
}
