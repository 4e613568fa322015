import { join } from "node:path";
import { liveKml } from "../../outputs/exports/kml.ts";
import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { searchReport } from "../../outputs/exports/search-report.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { filterQuery, historyFilter } from "../history-filter.ts";
import type { Site } from "../pages.ts";
import { type App, notFound } from "../request.ts";
import { saveToStick } from "../save-to-stick.ts";

const HISTORY_FORMATS = ["kml", "gpx", "geojson", "csv"] as const;
const CAPTURE_NAME = /^\w[\w.+-]*\.sigmf-(meta|data)$/;

export function downloadRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  for (const name of HISTORY_FORMATS) {
    const { mediaType, extension, write } = EXPORTS[name];
    app.get(`/history.${extension}`, (visit) => {
      const source = site.exportSource(historyFilter(visit, runningCase.station.log));
      return site.download(visit, mediaType, write(source), site.fileName(`history.${extension}`));
    });
  }

  app.post("/history/stick", async (visit) => {
    await site.access.allowedForm(visit);
    const { log } = runningCase.station;
    const source = site.exportSource(historyFilter(visit, log));
    const report = searchReport(log, source.filter.search ?? log.currentSearch);
    const files = {
      ...Object.fromEntries(HISTORY_FORMATS.map((name) => [`history.${name}`, EXPORTS[name].write(source)])),
      ...(report && { [`search-${report.search.id}.csv`]: [searchCsv(report)] }),
    };
    const date = source.nowUtcMs === null ? "undated" : new Date(source.nowUtcMs).toISOString().slice(0, 16);
    const folder = await saveToStick(site.fileName(date.replace(":", "")), files);
    return visit.text(`Saved in ${folder}. The stick can be pulled out now.`, 201);
  });

  app.get("/live.kml", (visit) => {
    historyFilter(visit, runningCase.station.log);
    const history = new URL("/history.kml", visit.req.url);
    history.search = String(new URLSearchParams(filterQuery(visit)));
    return site.download(visit, EXPORTS.kml.mediaType, [liveKml(history.href)], site.fileName("live.kml"));
  });

  app.get("/captures/:name", async (visit) => {
    const name = visit.req.param("name");
    const file = CAPTURE_NAME.test(name) && Bun.file(join(runningCase.captureFolder, name));
    if (!file || !(await file.exists()))
      throw notFound("That recording is not here. The oldest make way for new ones.");
    const headers = {
      "Content-Type": "application/octet-stream",
      "Content-Disposition": `attachment; filename="${name}"`,
    };
    return new Response(file, { headers });
  });
}
