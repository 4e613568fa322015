import type { SearchRecord } from "../../log/search-record.ts";
import { searchCsv } from "../../outputs/exports/search-csv.ts";
import { type SearchReport, searchReport } from "../../outputs/exports/search-report.ts";
import type { FormOutcome } from "../../views/forms.tsx";
import { SearchPage } from "../../views/search.tsx";
import { beaconPanels, SearchReportPage } from "../../views/search-report.tsx";
import { dateAndTime } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { clashWords, Edit, heldBy, withBaseline } from "../edit.ts";
import { openNearby } from "../gate.tsx";
import type { Pages } from "../pages.tsx";
import { postedForm, type Taken } from "../posted-form.ts";
import { type App, type PageRequest, Refusal, type Typed } from "../request.ts";
import { recordFromForm, recordTexts, TIMES } from "../search-form.ts";

export function searchRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  function reportOf(visit: PageRequest): SearchReport {
    const { log, tracker } = station.shown.logbook;
    const report = searchReport(log, Number(visit.req.param("id")), tracker);
    if (!report) throw new Refusal(404, "record.noSuchSearch");
    return report;
  }

  function draw(visit: PageRequest, outcome: FormOutcome, typed = {}) {
    const report = reportOf(visit);
    const texts = withBaseline(recordTexts(report.search), typed);
    const searches = station.shown.logbook.log.searches();
    return pages.show(visit, <SearchPage {...outcome} report={report} texts={texts} searches={searches} />);
  }

  app.get("/search", openNearby, (visit) => visit.redirect(`/search/${station.shown.logbook.log.currentSearch}`));
  app.get("/search/:id{\\d+}", openNearby, (visit) => {
    const { search } = reportOf(visit);
    const yesterdays = TIMES.flatMap((key) => {
      const time = visit.req.queries("yesterday")?.includes(key) && search[key];
      return time ? say("edit.yesterday", { field: say(`record.${key}`), time: dateAndTime(time) }) : [];
    });
    return draw(visit, { saved: visit.req.query("saved") && [say("record.saved"), ...yesterdays].join(" ") });
  });

  function take(typed: Typed, visit: PageRequest): Taken {
    const { logbook } = station.shown;
    const { search, firstDetection } = reportOf(visit);
    const { id, ...current } = search;
    const before = recordTexts(current);
    const edit = new Edit(typed, before);
    const [changed, nowUtcMs] = [{ ...edit.changed, now: typed.now }, logbook.now().utcMs];
    const { record, errors, yesterdays } = recordFromForm(changed, current, nowUtcMs, firstDetection?.time ?? null);
    if (Object.keys(errors).length > 0) return { errors, code: 422 };
    const label = (key: string): string => say(`record.${key as keyof SearchRecord}`);
    const clash = edit.clash(before, recordTexts(record), (key) => [key, clashWords(label(key), before[key])]);
    if (clash) return clash;
    logbook.log.saveSearch(id, record);
    return heldBy(logbook.log) ?? `/search/${id}?saved=1${yesterdays.map((key) => `&yesterday=${key}`).join("")}`;
  }
  app.post("/search/:id{\\d+}", postedForm({ draw, take }));

  app.get("/search/:id{\\d+}/report", openNearby, (visit) => {
    const report = reportOf(visit);
    return pages.showLong(visit, <SearchReportPage report={report} />, beaconPanels(report));
  });

  app.get("/search/:id{\\d+}/report.csv", openNearby, (visit) => {
    const report = reportOf(visit);
    return pages.download(visit, `search-${report.search.id}.csv`, searchCsv(report));
  });
}
