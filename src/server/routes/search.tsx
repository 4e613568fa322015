import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { type SearchReport, searchReport } from "../../outputs/exports/search-report.ts";
import { EXPORTS } from "../../outputs/formats.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { SearchPage } from "../../views/search.tsx";
import { SearchReportPage } from "../../views/search-report.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.ts";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, type PageRequest, Refusal, type Typed } from "../request.ts";
import { recordFromForm, recordTexts } from "../search-form.ts";

export function searchRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function reportOf(visit: PageRequest): SearchReport {
    const report = searchReport(station.shown.logbook.log, Number(visit.req.param("id")));
    if (!report) throw new Refusal(404, "record.noSuchSearch");
    return report;
  }

  function draw(visit: PageRequest, outcome: FormOutcome, typed = {}) {
    const report = reportOf(visit);
    const texts = { ...recordTexts(report.search), ...typed };
    const searches = station.shown.logbook.log.searches();
    return visit.html(
      <SearchPage {...outcome} frame={pages.frame(visit)} report={report} texts={texts} searches={searches} />,
    );
  }

  app.get("/search", openNearby, (visit) => visit.redirect(`/search/${station.shown.logbook.log.currentSearch}`));
  app.get("/search/:id{\\d+}", openNearby, (visit) =>
    draw(visit, { saved: visit.req.query("saved") && say("record.saved") }),
  );

  function take(typed: Typed, visit: PageRequest): Taken {
    const { logbook } = station.shown;
    // The drill's log numbers its searches too, and its notes must not land on a real one.
    if (typed.drill !== undefined && typed.drill !== String(logbook.drill))
      throw new Refusal(409, "record.drillChanged", { drill: String(logbook.drill) });
    const { search, firstDetection } = reportOf(visit);
    const { id, ...current } = search;
    const { record, errors } = recordFromForm(typed, current, logbook.now().utcMs, firstDetection?.time ?? null);
    if (Object.keys(errors).length > 0) return { errors, code: 422 };
    logbook.log.saveSearch(id, record);
    return `/search/${id}?saved=1`;
  }
  app.post("/search/:id{\\d+}", postedForm({ draw, take }));

  app.get("/search/:id{\\d+}/report", openNearby, (visit) => {
    const report = reportOf(visit);
    return visit.html(<SearchReportPage frame={pages.frame(visit)} report={report} />);
  });

  app.get("/search/:id{\\d+}/report.csv", openNearby, (visit) => {
    const report = reportOf(visit);
    return pages.download(
      visit,
      EXPORTS.csv.mediaType,
      [searchCsv(report)],
      pages.fileName(`search-${report.search.id}.csv`),
    );
  });
}
