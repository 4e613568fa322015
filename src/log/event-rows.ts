import type { Category } from "../message/message.ts";
import { beaconIdOf, fixOf, type LoggedEvent, type NewEvent } from "../watch/events.ts";

/** Every condition given must hold. */
export interface EventFilter {
  afterId?: number;
  beforeId?: number;
  search?: number;
  /** A hex ID or an MMSI. */
  beacon?: string;
  types?: readonly LoggedEvent["type"][];
  category?: Category;
  fromUtcMs?: number;
  toUtcMs?: number;
  /** Only those with a position. */
  located?: boolean;
  /** Only what this station heard itself. */
  own?: boolean;
}

export interface EventRow {
  id: number;
  search: number;
  time_ms: number | null;
  body: string;
}

type Value = string | number | null;

/** The columns after `id` and before `body` repeat parts of the body, to be searched. Only `time_ms` ever changes. */
export function rowValues(event: NewEvent, search: number): Value[] {
  return [
    event.uid,
    search,
    event.boot,
    event.monotonicS,
    event.time === null ? null : Date.parse(event.time),
    event.station ?? null,
    event.type,
    beaconIdOf(event),
    "category" in event ? event.category : null,
    fixOf(event)?.resolutionDeg ?? null,
    JSON.stringify(event),
  ];
}

export function eventOf({ id, search, time_ms, body }: EventRow): LoggedEvent {
  return { id, ...JSON.parse(body), search, time: time_ms === null ? null : new Date(time_ms).toISOString() };
}

export function whereOf(filter: EventFilter): { sql: string; values: Value[] } {
  const compared = Object.entries({
    "id > ?": filter.afterId,
    "id < ?": filter.beforeId,
    // The plus keeps SQLite off an index that is not in order of id.
    "+search = ?": filter.search,
    "beacon = ?": filter.beacon,
    "type IN (SELECT value FROM json_each(?))": filter.types && JSON.stringify(filter.types),
    "category = ?": filter.category,
    "time_ms >= ?": filter.fromUtcMs,
    "time_ms <= ?": filter.toUtcMs,
  }).filter(([, value]) => value !== undefined);
  const clauses = [
    ...compared.map(([clause]) => clause),
    ...(filter.located ? ["resolution_deg IS NOT NULL"] : []),
    ...(filter.own ? ["station IS NULL"] : []),
  ];
  return { sql: clauses.join(" AND ") || "1", values: compared.map(([, value]) => value as Value) };
}
