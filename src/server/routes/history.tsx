import { UserError } from "../../common/errors.ts";
import { pause } from "../../common/piecewise.ts";
import type { EventFilter, SortOrder } from "../../log/event-rows.ts";
import type { Log } from "../../log/log.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { HistoryPage } from "../../views/history.tsx";
import { say } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { filterQuery, historyFilter } from "../history-filter.ts";
import type { Pages } from "../pages.tsx";
import { type App, type PageRequest, wholeNumber } from "../request.ts";

const PAGE_EVENTS = 50;
const STRETCH_IDS = 4000;
// Event numbers may have gaps of any size.
const MOST_STRETCHES = 1000;

/** The first events that match, looked for a stretch at a time, since a rare kind means reading the whole log. */
async function find(log: Log, filter: EventFilter, order: SortOrder): Promise<LoggedEvent[]> {
  const [newest] = log.events({}, 1, "newest first");
  const { afterId = 0, beforeId = Infinity } = filter;
  const endId = Math.min(beforeId, (newest?.id ?? 0) + 1);
  const stretchIds = Math.max(STRETCH_IDS, Math.ceil((endId - afterId) / MOST_STRETCHES));
  const startIds = Array.from(
    { length: Math.ceil((endId - afterId) / stretchIds) },
    (_, n) => afterId + n * stretchIds,
  );
  const found: LoggedEvent[] = [];
  for (const startId of order === "oldest first" ? startIds : startIds.reverse()) {
    const stretch = { afterId: startId, beforeId: Math.min(endId, startId + stretchIds + 1) };
    found.push(...log.events({ ...filter, ...stretch }, PAGE_EVENTS + 1 - found.length, order));
    if (found.length > PAGE_EVENTS) break;
    await pause();
  }
  return found;
}

/** Pages are cut by event number, so that they hold still while more is logged. */
async function pageOf(visit: PageRequest, log: Log) {
  const filter = historyFilter(visit, log);
  const afterId = wholeNumber(visit, "after");
  const beforeId = wholeNumber(visit, "before");
  const newer = afterId === undefined ? [] : await find(log, { ...filter, afterId }, "oldest first");
  // Going back to within a page of the newest gives the first page.
  const startId = afterId === undefined ? beforeId : newer.at(PAGE_EVENTS)?.id;
  const found = await find(log, { ...filter, beforeId: startId }, "newest first");
  return {
    events: found.slice(0, PAGE_EVENTS),
    newerThanId: startId === undefined ? null : Math.max(0, startId - 1),
    olderThanId: found.length > PAGE_EVENTS ? found[PAGE_EVENTS - 1].id : null,
  };
}

export function historyRoutes(app: App, pages: Pages): void {
  app.get("/history", openNearby, async (visit) => {
    const { log } = pages.station.shown.logbook;
    const found = await pageOf(visit, log).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      visit.status(400);
      return { events: [], newerThanId: null, olderThanId: null, problem: say(error.fault) };
    });
    return pages.show(visit, <HistoryPage {...found} query={filterQuery(visit)} searches={log.searches()} />);
  });
}
