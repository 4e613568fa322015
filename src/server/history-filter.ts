import { UserError } from "../common/errors.ts";
import type { EventFilter } from "../log/event-rows.ts";
import type { Log } from "../log/log.ts";
import { HISTORY_KINDS } from "../views/history.tsx";
import { type PageRequest, typedTime, wholeNumber } from "./request.ts";

const KEYS = ["beacon", "kind", "search", "from", "to"];

/** The parts of a query that filter the history, to be passed on to a link. */
export function filterQuery(visit: PageRequest): Record<string, string> {
  return Object.fromEntries(
    Object.entries(visit.req.query()).filter(([key, text]) => KEYS.includes(key) && text.trim()),
  );
}

export function beaconId(typed: string): string {
  return typed.replace(/\s/g, "").toUpperCase();
}

export function historyFilter(visit: PageRequest, log: Log): EventFilter {
  const query = filterQuery(visit);
  const { beacon, kind, search } = query;
  if (kind && !Object.hasOwn(HISTORY_KINDS, kind))
    throw new UserError("request.unknownKind", { kinds: Object.keys(HISTORY_KINDS) });
  const [from, to] = ["from", "to"].map((key) => {
    const span = query[key] ? typedTime(query[key]) : undefined;
    if (span === null) throw new UserError("request.notATime", { key });
    return span;
  });
  return {
    ...(kind && HISTORY_KINDS[kind].filter),
    beacon: beacon && beaconId(beacon),
    search: search === "current" ? log.currentSearch : wholeNumber(visit, "search"),
    fromUtcMs: from?.fromUtcMs,
    toUtcMs: to?.toUtcMs,
  };
}

/** The query as the filter's controls can hold it: a search by its number, and a time to the minute at least. */
export function filterControls(query: Record<string, string>, log: Log): Record<string, string> {
  const [from, to] = [query.from, query.to].map((text) => typedTime(text ?? ""));
  const timeText = (utcMs: number, implied: RegExp): string => new Date(utcMs).toISOString().replace(implied, "");
  return {
    ...query,
    search: String(query.search === "current" ? log.currentSearch : Number(query.search)),
    from: from ? timeText(from.fromUtcMs, /((:00)?\.000)?Z$/) : "",
    to: to ? timeText(to.toUtcMs, /((:59)?\.999)?Z$/) : "",
  };
}
