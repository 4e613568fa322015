/** @jsxImportSource hono/jsx */
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { type SearchReport, searchReport } from "../../outputs/exports/search-report.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { SearchPage } from "../../views/search.tsx";
import { SearchReportPage } from "../../views/search-report.tsx";
import { type App, formOf, notFound, type PageRequest } from "../request.ts";
import { recordFromForm, recordTexts } from "../search-form.ts";
import type { Site } from "../site.ts";

export function searchRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  function reportOf(visit: PageRequest): SearchReport {
    const report = searchReport(runningCase.station.log, Number(visit.req.param("id")));
    if (!report) throw notFound("There is no such search.");
    return report;
  }

  function show(visit: PageRequest, outcome: FormOutcome, typed = {}, code: ContentfulStatusCode = 200) {
    const report = reportOf(visit);
    const texts = { ...recordTexts(report.search), ...typed };
    const searches = runningCase.station.log.searches();
    return visit.html(
      <SearchPage {...outcome} frame={site.frame(visit)} report={report} texts={texts} searches={searches} />,
      code,
    );
  }

  app.get("/search", (visit) => visit.redirect(`/search/${runningCase.station.log.currentSearch}`));
  app.get("/search/:id{\\d+}", (visit) => show(visit, { saved: visit.req.query("saved") && "Saved." }));

  app.post("/search/:id{\\d+}", async (visit) => {
    const typed = await formOf(visit);
    const refusal = site.access.refusal(visit, typed.pin);
    if (refusal) return show(visit, { refused: refusal.message }, typed, refusal.code);
    const { station } = runningCase;
    // The drill's log numbers its searches too, and its notes must not land on a real one.
    if (typed.drill !== undefined && typed.drill !== String(station.drill)) {
      const refused = `The drill has ${station.drill ? "started" : "ended"} since this form was opened, so this is another search. Nothing was saved.`;
      return show(visit, { refused }, typed, 409);
    }
    const { search, firstDetection } = reportOf(visit);
    const { id, ...current } = search;
    const { record, errors } = recordFromForm(typed, current, station.now().utcMs, firstDetection?.time ?? null);
    if (Object.keys(errors).length > 0) return show(visit, { errors }, typed, 422);
    station.log.saveSearch(id, record);
    return visit.redirect(`/search/${id}?saved=1`, 303);
  });

  app.get("/search/:id{\\d+}/report", (visit) => {
    const report = reportOf(visit);
    return visit.html(<SearchReportPage frame={site.frame(visit)} report={report} />);
  });

  app.get("/search/:id{\\d+}/report.csv", (visit) => {
    const report = reportOf(visit);
    return site.download(
      visit,
      EXPORTS.csv.mediaType,
      [searchCsv(report)],
      site.fileName(`search-${report.search.id}.csv`),
    );
  });
}
