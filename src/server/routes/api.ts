import type { Log } from "../../log/log.ts";
import { publicJson } from "../../words/say.ts";
import { openNearby } from "../gate.tsx";
import { LIMITS } from "../limits.ts";
import type { Pages } from "../pages.tsx";
import { type App, type PageRequest, wholeNumber } from "../request.ts";
import { viewerOf } from "../viewer.ts";

const DEFAULT_EVENTS = 1000;
const JSON_TYPE = { "Content-Type": "application/json" };

function* eventArray(log: Log, afterId: number | undefined, limit: number): Generator<string> {
  yield "[";
  let count = 0;
  for (const event of log.each({ afterId })) {
    if (count === limit) break;
    yield `${count++ > 0 ? "," : ""}${publicJson(event)}`;
  }
  yield "]";
}

const json = (visit: PageRequest, value: unknown): Response => visit.body(publicJson(value), 200, JSON_TYPE);

export function apiRoutes(app: App, pages: Pages): void {
  const { station } = pages;

  app.get("/api/status", openNearby, (visit) => json(visit, station.seenBy(viewerOf(visit))));

  app.get("/api/events", openNearby, (visit) => {
    const { log } = station.shown.logbook;
    const afterId = wholeNumber(visit, "after");
    const limit = wholeNumber(visit, "limit", LIMITS.pageEvents) ?? DEFAULT_EVENTS;
    if (limit <= DEFAULT_EVENTS) return json(visit, log.events({ afterId }, limit));
    return pages.send(visit, JSON_TYPE, eventArray(log, afterId, limit));
  });
}
