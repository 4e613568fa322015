import { join } from "node:path";
import { liveKml } from "../../outputs/exports/kml.ts";
import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { searchReport } from "../../outputs/exports/search-report.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { filterQuery, historyFilter } from "../history-filter.ts";
import type { Pages } from "../pages.tsx";
import { type App, attachment, Refusal } from "../request.ts";
import { dateInName, saveToStick } from "../save-to-stick.ts";

const HISTORY_FORMATS = ["kml", "gpx", "geojson", "csv"] as const;
const CAPTURE_NAME = /^\w[\w.+-]*\.sigmf-(meta|data)$/;

export function downloadRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  for (const name of HISTORY_FORMATS) {
    app.get(`/history.${name}`, openNearby, (visit) => {
      const source = pages.exportSource(historyFilter(visit, station.shown.logbook.log));
      return pages.download(visit, `history.${name}`, EXPORTS[name].write(source));
    });
  }

  app.post("/history/stick", async (visit) => {
    const { log, tracker } = station.shown.logbook;
    const source = pages.exportSource(historyFilter(visit, log));
    const report = searchReport(log, source.filter.search ?? log.currentSearch, tracker);
    const files = {
      ...Object.fromEntries(HISTORY_FORMATS.map((name) => [`history.${name}`, EXPORTS[name].write(source)])),
      ...(report && { [`search-${report.search.id}.csv`]: searchCsv(report) }),
    };
    const folder = await saveToStick(pages.fileName(dateInName(source.nowUtcMs)), files);
    return visit.text(say("stick.saved", { folder }), 201);
  });

  app.get("/live.kml", openNearby, (visit) => {
    historyFilter(visit, station.shown.logbook.log);
    const history = new URL("/history.kml", visit.req.url);
    history.search = String(new URLSearchParams(filterQuery(visit)));
    // Whoever is here from afar has given the key already, or the PIN, which can set it.
    if (!pages.access.isNear(visit)) {
      const { accessKey } = station.settings.current;
      if (accessKey === null) throw new Refusal(409, "key.needed");
      history.searchParams.set("access_key", accessKey);
    }
    return pages.download(visit, "live.kml", [liveKml(history.href)]);
  });

  app.get("/captures/:name", openNearby, async (visit) => {
    const name = visit.req.param("name");
    const file = CAPTURE_NAME.test(name) && Bun.file(join(station.real.captureFolder, name));
    if (!file || !(await file.exists())) throw new Refusal(404, "request.noCapture");
    return new Response(file, { headers: attachment(name, "application/octet-stream") });
  });
}
