import { join } from "node:path";
import { liveKml } from "../../outputs/exports/kml.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import { filterQuery, historyFilter } from "../history-filter.ts";
import { type App, notFound } from "../request.ts";
import type { Site } from "../site.ts";

const CAPTURE_NAME = /^\w[\w.+-]*\.sigmf-(meta|data)$/;

export function downloadRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  for (const name of ["kml", "gpx", "geojson", "csv"] as const) {
    const { mediaType, extension, write } = EXPORTS[name];
    app.get(`/history.${extension}`, (visit) => {
      const source = site.exportSource(historyFilter(visit, runningCase.station.log));
      return site.download(visit, mediaType, write(source), site.fileName(`history.${extension}`));
    });
  }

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
