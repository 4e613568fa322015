import type { Log } from "../../log/log.ts";
import { LIMITS } from "../limits.ts";
import type { Site } from "../pages.ts";
import { type App, wholeNumber } from "../request.ts";

const DEFAULT_EVENTS = 1000;

function* eventArray(log: Log, afterId: number | undefined, limit: number): Generator<string> {
  yield "[";
  let count = 0;
  for (const event of log.each({ afterId })) {
    if (count === limit) break;
    yield `${count++ > 0 ? "," : ""}${JSON.stringify(event)}`;
  }
  yield "]";
}

export function apiRoutes(app: App, site: Site): void {
  const { runningCase } = site;

  app.get("/api/status", (visit) => visit.json(runningCase.status()));

  app.get("/api/events", (visit) => {
    const { log } = runningCase.station;
    const afterId = wholeNumber(visit, "after");
    const limit = wholeNumber(visit, "limit", LIMITS.pageEvents) ?? DEFAULT_EVENTS;
    if (limit <= DEFAULT_EVENTS) return visit.json(log.events({ afterId }, limit));
    return site.download(visit, "application/json", eventArray(log, afterId, limit));
  });
}
