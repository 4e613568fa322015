import { coded } from "../common/coded.ts";
import type { Category } from "../signals/event-type.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { isoTime } from "../tracking/moment.ts";
import { beaconIdOf, fixOf } from "../tracking/observation.ts";
import { Damage } from "./faults.ts";

/** Every condition given must hold. */
export interface EventFilter {
  afterId?: number;
  beforeId?: number;
  search?: number;
  /** With `types`, this finds rare events by an index, without reading the rest. */
  searches?: readonly number[];
  boot?: number;
  /** A hex ID or an MMSI. */
  beacon?: string;
  types?: readonly string[];
  category?: Category;
  fromUtcMs?: number;
  toUtcMs?: number;
  /** Only those with a position. */
  located?: boolean;
  /** Only what this station heard itself. */
  own?: boolean;
  uids?: readonly string[];
  /** Without the ordinary ships that this station heard. */
  noShips?: boolean;
  /** Only messages that a satellite repeated. */
  repeated?: boolean;
}

export const ORDINARY_SHIP = "beacon IS NOT NULL AND category IS NULL";

export type SortOrder = "oldest first" | "newest first";

export interface EventRow {
  id: number;
  search: number;
  time_ms: number | null;
  checksum: number;
  body: string;
}

export type Value = string | number | null;

/**
 * SQLite has no checksums, and a worn card that changed one digit would move a beacon. This one is a sum, so that SQL
 * can bring it along when the time changes.
 */
function checksumOf({ id, search, time_ms, body }: Omit<EventRow, "checksum">): number {
  return Bun.hash.crc32(`${id} ${search} ${body}`) + (time_ms ?? 0);
}

/** The columns between `id` and `checksum` repeat parts of the body, to be searched. */
export function rowValues({ id, search, ...event }: LoggedEvent): Value[] {
  const body = JSON.stringify(event);
  const time_ms = event.time === null ? null : Date.parse(event.time);
  return [
    id,
    event.uid,
    search,
    event.boot,
    event.monotonicS,
    time_ms,
    event.station ?? null,
    event.type,
    beaconIdOf(event),
    "category" in event ? event.category : null,
    fixOf(event)?.resolutionDeg ?? null,
    checksumOf({ id, search, time_ms, body }),
    body,
  ];
}

export function eventOf(row: EventRow): LoggedEvent {
  const { id, search, time_ms, body } = row;
  if (checksumOf(row) !== row.checksum) throw new Damage(coded("log.badChecksum", { id }));
  return { id, ...JSON.parse(body), search, time: isoTime(time_ms) };
}

export function whereOf(filter: EventFilter): { sql: string; values: Value[] } {
  const compared = Object.entries({
    "id > ?": filter.afterId,
    "id < ?": filter.beforeId,
    // The plus keeps SQLite off an index that is not in order of id.
    "+search = ?": filter.search,
    "search IN (SELECT value FROM json_each(?))": filter.searches && JSON.stringify(filter.searches),
    "boot = ?": filter.boot,
    "beacon = ?": filter.beacon,
    "type IN (SELECT value FROM json_each(?))": filter.types && JSON.stringify(filter.types),
    "uid IN (SELECT value FROM json_each(?))": filter.uids && JSON.stringify(filter.uids),
    "category = ?": filter.category,
    "time_ms >= ?": filter.fromUtcMs,
    "time_ms <= ?": filter.toUtcMs,
  }).filter(([, value]) => value !== undefined);
  const clauses = [
    ...compared.map(([clause]) => clause),
    ...(filter.located ? ["resolution_deg IS NOT NULL"] : []),
    ...(filter.repeated ? [`(type = 'downlink' OR (type = 'burst' AND instr(body, '"relayed":true')))`] : []),
    ...(filter.own ? ["station IS NULL"] : []),
    ...(filter.noShips ? [`NOT (${ORDINARY_SHIP} AND station IS NULL)`] : []),
  ];
  return { sql: clauses.join(" AND ") || "1", values: compared.map(([, value]) => value as Value) };
}
