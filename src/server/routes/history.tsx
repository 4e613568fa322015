/** @jsxImportSource hono/jsx */
import { HTTPException } from "hono/http-exception";
import type { Log } from "../../log/log.ts";
import { HistoryPage } from "../../views/history.tsx";
import { filterQuery, historyFilter } from "../history-filter.ts";
import { wholeNumber } from "../query.ts";
import type { Site } from "../site.ts";
import type { App, Visit } from "../visitor.ts";

const PAGE_EVENTS = 50;

/** Pages are cut by event number, so that they hold still while more is logged. */
function pageOf(visit: Visit, log: Log) {
  const filter = historyFilter(visit, log);
  const afterId = wholeNumber(visit, "after");
  const beforeId = wholeNumber(visit, "before");
  const newer = afterId === undefined ? [] : log.events({ ...filter, afterId }, PAGE_EVENTS + 1);
  // Going back to within a page of the newest gives the first page.
  const startId = afterId === undefined ? beforeId : newer.at(PAGE_EVENTS)?.id;
  const found = log.events({ ...filter, beforeId: startId }, PAGE_EVENTS + 1, "newest first");
  return {
    events: found.slice(0, PAGE_EVENTS),
    newerThanId: startId === undefined ? null : Math.max(0, startId - 1),
    olderThanId: found.length > PAGE_EVENTS ? found[PAGE_EVENTS - 1].id : null,
  };
}

export function historyRoutes(app: App, site: Site): void {
  app.get("/history", (visit) => {
    const { log } = site.instrument.station;
    const page = { frame: site.frame(visit), query: filterQuery(visit), searches: log.searches() };
    try {
      return visit.html(<HistoryPage {...page} {...pageOf(visit, log)} />);
    } catch (error) {
      if (!(error instanceof HTTPException)) throw error;
      const none = { events: [], newerThanId: null, olderThanId: null };
      return visit.html(<HistoryPage {...page} {...none} problem={error.message} />, error.status);
    }
  });
}
