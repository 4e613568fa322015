/** @jsxImportSource hono/jsx */

import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { type SearchReport, searchReport } from "../../outputs/exports/search-report.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { SearchPage } from "../../views/search.tsx";
import { SearchReportPage } from "../../views/search-report.tsx";
import type { Site } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, notFound, type PageRequest, type Typed } from "../request.ts";
import { recordFromForm, recordTexts } from "../search-form.ts";

export function searchRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  function reportOf(visit: PageRequest): SearchReport {
    const report = searchReport(runningCase.station.log, Number(visit.req.param("id")));
    if (!report) throw notFound("There is no such search.");
    return report;
  }

  function draw(visit: PageRequest, outcome: FormOutcome, typed = {}) {
    const report = reportOf(visit);
    const texts = { ...recordTexts(report.search), ...typed };
    const searches = runningCase.station.log.searches();
    return visit.html(
      <SearchPage {...outcome} frame={site.frame(visit)} report={report} texts={texts} searches={searches} />,
    );
  }

  app.get("/search", (visit) => visit.redirect(`/search/${runningCase.station.log.currentSearch}`));
  app.get("/search/:id{\\d+}", (visit) => draw(visit, { saved: visit.req.query("saved") && "Saved." }));

  function take(typed: Typed, visit: PageRequest): Taken {
    const { station } = runningCase;
    // The drill's log numbers its searches too, and its notes must not land on a real one.
    if (typed.drill !== undefined && typed.drill !== String(station.drill)) {
      const refused = `The drill has ${station.drill ? "started" : "ended"} since this form was opened, so this is another search. Nothing was saved.`;
      return { refused, code: 409 };
    }
    const { search, firstDetection } = reportOf(visit);
    const { id, ...current } = search;
    const { record, errors } = recordFromForm(typed, current, station.now().utcMs, firstDetection?.time ?? null);
    if (Object.keys(errors).length > 0) return { errors, code: 422 };
    station.log.saveSearch(id, record);
    return `/search/${id}?saved=1`;
  }
  app.post("/search/:id{\\d+}", postedForm(site, { draw, take }));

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
