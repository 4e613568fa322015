import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { RECENT_EVENTS } from "../watch/beacon-track.ts";
import type { LoggedEvent, NewEvent } from "../watch/events.ts";
import { type EventFilter, type EventRow, eventOf, rowValues, whereOf } from "./event-rows.ts";
import { migrate } from "./migrations.ts";
import { BLANK_RECORD, type Search, type SearchRecord } from "./search-record.ts";

export interface StorageHealth {
  /** One line for the screen when something is wrong. */
  warning: string | null;
  /** Events that are only in memory, waiting for the disk. */
  heldEvents: number;
  freeBytes: number | null;
}

/**
 * `keep`: for a receiver, which must carry on whatever the disk does. `write`: for a scan, where any fault is an error.
 * `read`: for an export, which needs an existing log and changes nothing.
 */
export type LogMode = "keep" | "write" | "read";

export const IN_MEMORY = ":memory:";
const PAGE_EVENTS = 500;
// Enough for the latest start and end on every homer channel.
const DIGEST_HOMER_EVENTS = 200;

/** The history, in SQLite. Every write is on the disk when its call returns. */
export class Log {
  private readonly db: Database;
  private searchId: number;

  constructor(
    readonly path: string,
    readonly mode: LogMode = "write",
  ) {
    if (path !== IN_MEMORY) mkdirSync(dirname(path), { recursive: true });
    this.db = new Database(path);
    migrate(this.db, path);
    this.db.run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA busy_timeout = 2000");
    this.searchId = this.searches()[0]?.id ?? this.startSearch();
  }

  close(): void {
    this.db.close();
  }

  health(): StorageHealth {
    return { warning: null, heldEvents: 0, freeBytes: null };
  }

  /** Tries again to write what is held. */
  retry(): void {}

  /** Commits events in one transaction. Those whose `uid` is already here are left out of the result. */
  append(events: readonly NewEvent[]): LoggedEvent[] {
    const insert = this.db.query<{ id: number }, (string | number | null)[]>(
      "INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (uid) DO NOTHING RETURNING id",
    );
    return this.db.transaction(() =>
      events.flatMap((event) =>
        insert.all(...rowValues(event, this.searchId)).map(({ id }) => ({ id, ...event, search: this.searchId })),
      ),
    )();
  }

  events(filter: EventFilter, limit: number, order: "oldest first" | "newest first" = "oldest first"): LoggedEvent[] {
    const { sql, values } = whereOf(filter);
    return this.select(`${sql} ORDER BY id ${order === "oldest first" ? "ASC" : "DESC"} LIMIT ?`, ...values, limit);
  }

  /** Every matching event, oldest first, read a page at a time so that no transaction stays open. */
  *each(filter: EventFilter): Generator<LoggedEvent> {
    let page = this.events(filter, PAGE_EVENTS);
    for (; page.length > 0; page = this.events({ ...filter, afterId: page[page.length - 1].id }, PAGE_EVENTS)) {
      yield* page;
    }
  }

  count(filter: EventFilter): number {
    const { sql, values } = whereOf(filter);
    return this.db.query(`SELECT count(*) FROM events WHERE ${sql}`).values(...values)[0][0] as number;
  }

  /** The hex IDs and MMSIs among the matching events, in order of first appearance. */
  beacons(filter: EventFilter): string[] {
    const { sql, values } = whereOf(filter);
    const query = `SELECT beacon FROM events WHERE beacon IS NOT NULL AND ${sql} GROUP BY beacon ORDER BY min(id)`;
    return this.db
      .query(query)
      .values(...values)
      .map(([beacon]) => beacon as string);
  }

  /** The few events of a search that rebuild its watch, oldest first, and how many of each beacon's were heard here. */
  digest(search: number): { events: LoggedEvent[]; counts: Map<string, number> } {
    const groups = "FROM events WHERE search = ?1 GROUP BY type, beacon, station, category, resolution_deg";
    const events = this.select(
      `id IN (SELECT min(id) ${groups} UNION SELECT max(id) ${groups}
         UNION SELECT id FROM (SELECT id, max(time_ms) ${groups})
         UNION SELECT id FROM (SELECT id, type, row_number() OVER (PARTITION BY type, beacon ORDER BY id DESC) AS back
           FROM events WHERE search = ?1 AND station IS NULL) WHERE back <= iif(type = 'homer', ?2, ?3))
       ORDER BY id`,
      search,
      DIGEST_HOMER_EVENTS,
      RECENT_EVENTS,
    );
    const counts = this.db
      .query("SELECT beacon, count(*) FROM events WHERE search = ? AND station IS NULL GROUP BY type, beacon")
      .values(search);
    return { events, counts: new Map(counts as [string, number][]) };
  }

  /** The number of the boot with this key, counting from 1. */
  bootNumber(key: string): number {
    this.db.run("INSERT INTO boots (key) VALUES (?) ON CONFLICT DO NOTHING", [key]);
    return this.db.query("SELECT number FROM boots WHERE key = ?").values(key)[0][0] as number;
  }

  /** Gives UTC to all that this station heard during a boot. */
  dateBoot(boot: number, powerOnUtcMs: number): void {
    this.db.run("UPDATE events SET time_ms = round(? + 1000 * monotonic_s) WHERE boot = ? AND station IS NULL", [
      powerOnUtcMs,
      boot,
    ]);
  }

  get currentSearch(): number {
    return this.searchId;
  }

  /** Newest first. */
  searches(): Search[] {
    return this.db
      .query<{ id: number; record: string }, []>("SELECT id, record FROM searches ORDER BY id DESC")
      .all()
      .map(({ id, record }) => ({ ...BLANK_RECORD, ...JSON.parse(record), id }));
  }

  startSearch(): number {
    const { lastInsertRowid } = this.db.run("INSERT INTO searches (record) VALUES (?)", [JSON.stringify(BLANK_RECORD)]);
    this.searchId = Number(lastInsertRowid);
    return this.searchId;
  }

  saveSearch(id: number, record: SearchRecord): void {
    this.db.run("UPDATE searches SET record = ? WHERE id = ?", [JSON.stringify(record), id]);
  }

  /** Small JSON values that must outlive a restart, such as acknowledgements. */
  recall<Value>(key: string): Value | undefined {
    const row = this.db.query<{ value: string }, [string]>("SELECT value FROM memos WHERE key = ?").get(key);
    return row ? JSON.parse(row.value) : undefined;
  }

  remember(key: string, value: unknown): void {
    this.db.run("INSERT OR REPLACE INTO memos VALUES (?, ?)", [key, JSON.stringify(value)]);
  }

  private select(where: string, ...values: (string | number | null)[]): LoggedEvent[] {
    const rows = this.db.query(`SELECT id, search, time_ms, body FROM events WHERE ${where}`).all(...values);
    return (rows as EventRow[]).map(eventOf);
  }
}
