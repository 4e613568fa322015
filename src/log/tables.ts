import type { Database } from "bun:sqlite";
import { verbatim } from "../common/coded.ts";
import { collectGarbage, WALK_GAP_MS } from "../common/garbage.ts";
import type { LoggedEvent, NewEvent } from "../tracking/events.ts";
import {
  type EventFilter,
  type EventRow,
  eventOf,
  rowValues,
  type SortOrder,
  type Value,
  whereOf,
} from "./event-rows.ts";
import { Damage } from "./faults.ts";
import { upgradedEvent } from "./from-format-1/events.ts";
import { type MemoKey, type Memos, SEARCH_MEMOS } from "./memos.ts";
import { BLANK_RECORD, type Search, type SearchRecord } from "./search-record.ts";

/** How many events a search has, and between which ids. With none, the first id is above the last. */
export interface Extent {
  count: number;
  firstId: number;
  lastId: number;
}

/** All that a log holds beside its events. */
export interface Notes {
  boots: [number: number, key: string][];
  searches: Search[];
  memos: Record<string, unknown>;
}

export const PAGE_EVENTS = 500;
/** A boot that could not be written at once takes a number above this, made from its key, which no other can claim. */
export const FIRST_UNWRITTEN_BOOT = 1e10;

export function versionOf(db: Database): number {
  return db.query("PRAGMA user_version").values()[0][0] as number;
}

/** Every matching event, oldest first, read a page at a time so that no transaction stays open. */
export function* inPages(source: Pick<Tables, "events">, filter: EventFilter): Generator<LoggedEvent> {
  for (let { afterId } = filter; ; ) {
    const page = source.events({ ...filter, afterId }, PAGE_EVENTS);
    yield* page;
    if (page.length < PAGE_EVENTS) return;
    afterId = page[PAGE_EVENTS - 1].id;
    collectGarbage(WALK_GAP_MS);
  }
}

/** The SQL of one database, on disk or in memory. Any call may throw what SQLite throws. */
export class Tables {
  private readonly eventOf: typeof eventOf;

  constructor(readonly db: Database) {
    this.eventOf = versionOf(db) === 1 ? (row) => upgradedEvent(eventOf(row)) : eventOf;
  }

  close(): void {
    this.db.close();
  }

  /** Takes the write lock at the start, where SQLite can wait for it. */
  atomically<Result>(work: () => Result): Result {
    return this.db.transaction(work).immediate();
  }

  /** Reads every page and every event. */
  verify(): void {
    const [verdict] = this.column<string>("PRAGMA integrity_check(1)");
    if (verdict !== "ok") throw new Damage(verbatim(verdict.split("\n").at(-1) ?? ""));
    for (const row of this.db.query<EventRow, []>("SELECT * FROM events").iterate()) eventOf(row);
  }

  lastId(): number {
    return Math.max(this.column<number>("SELECT max(id) FROM events")[0], this.recall("log:reserved ids") ?? 0);
  }

  has(uid: string): boolean {
    return this.column("SELECT 1 FROM events WHERE uid = ?", uid).length > 0;
  }

  /** False if its id or uid is taken. */
  insert(event: LoggedEvent): boolean {
    const sql = "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";
    return this.db.query(sql).run(...rowValues(event)).changes > 0;
  }

  append(events: readonly NewEvent[], search: number, afterId: number): LoggedEvent[] {
    return this.atomically(() => {
      let id = Math.max(afterId, this.lastId()) + 1;
      return events.flatMap((event) => {
        // The id leads in the JSON, and is this log's even when the event comes from another.
        const logged = Object.assign({ id }, event, { id, search });
        if (!this.insert(logged)) return [];
        id++;
        return [logged];
      });
    });
  }

  events(filter: EventFilter, limit: number, order: SortOrder = "oldest first"): LoggedEvent[] {
    const { sql, values } = whereOf(filter);
    // Without the plus, SQLite would plan the query again each time that the limit is bound.
    const sorted = `ORDER BY id ${order === "oldest first" ? "ASC" : "DESC"} LIMIT +?`;
    const query = this.db.query(`SELECT id, search, time_ms, checksum, body FROM events WHERE ${sql} ${sorted}`);
    return (query.all(...values, limit) as EventRow[]).map(this.eventOf);
  }

  each(filter: EventFilter): Generator<LoggedEvent> {
    return inPages(this, filter);
  }

  count(filter: EventFilter): number {
    const { sql, values } = whereOf(filter);
    return this.column<number>(`SELECT count(*) FROM events WHERE ${sql}`, ...values)[0];
  }

  beacons(filter: EventFilter): string[] {
    const { sql, values } = whereOf(filter);
    const query = `SELECT beacon FROM events WHERE beacon IS NOT NULL AND ${sql} GROUP BY beacon ORDER BY min(id)`;
    return this.column(query, ...values);
  }

  /** From an index alone. */
  extent(search: number, throughId = Number.MAX_SAFE_INTEGER): Extent {
    const sql = `SELECT count(*) AS count, ifnull(min(id), ?2) AS firstId, ifnull(max(id), 0) AS lastId
      FROM events INDEXED BY events_digest WHERE search = ?1 AND id <= ?2`;
    return this.db.query(sql).get(search, throughId) as Extent;
  }

  findBoot(key: string): number | undefined {
    return this.column<number>("SELECT number FROM boots WHERE key = ?", key)[0];
  }

  /** Events count too, since a salvage may have saved them and lost their boot. */
  addBoot(key: string): number {
    return this.atomically(() => {
      const [last] = this.column<number>(
        `SELECT max(number) FROM (SELECT max(number) AS number FROM boots WHERE number < ?1
           UNION ALL SELECT max(boot) FROM events WHERE boot < ?1)`,
        FIRST_UNWRITTEN_BOOT,
      );
      this.putBoot(last + 1, key);
      return this.findBoot(key) as number;
    });
  }

  putBoot(number: number, key: string): void {
    this.db.run("INSERT OR IGNORE INTO boots VALUES (?, ?)", [number, key]);
  }

  boots(): [number: number, key: string][] {
    return this.db.query("SELECT number, key FROM boots").values() as [number, string][];
  }

  dateBoot(boot: number, powerOnUtcMs: number): void {
    this.db.run(
      `UPDATE events SET time_ms = round(?1 + 1000 * monotonic_s),
         checksum = checksum - ifnull(time_ms, 0) + round(?1 + 1000 * monotonic_s)
       WHERE boot = ?2 AND station IS NULL AND (time_ms IS NULL OR abs(?1 + 1000 * monotonic_s - time_ms) > 1)`,
      [powerOnUtcMs, boot],
    );
  }

  searches(): Search[] {
    return this.db
      .query<{ id: number; record: string }, []>("SELECT id, record FROM searches")
      .all()
      .map(({ id, record }) => ({ ...BLANK_RECORD, ...JSON.parse(record), id }));
  }

  putSearch(id: number, record: SearchRecord): void {
    this.db.run("INSERT OR REPLACE INTO searches VALUES (?, ?)", [id, JSON.stringify(record)]);
  }

  /** Gives a search's events to another, and forgets the rest of it. */
  joinSearch(id: number, intoId: number): void {
    this.atomically(() => {
      const { firstId, lastId } = this.extent(id);
      for (const event of this.each({ search: id, afterId: firstId - 1, beforeId: lastId + 1 })) {
        this.db.run("DELETE FROM events WHERE id = ?", [event.id]);
        this.insert({ ...event, search: intoId });
      }
      this.db.run("DELETE FROM searches WHERE id = ?", [id]);
      for (const name of SEARCH_MEMOS) this.db.run("DELETE FROM memos WHERE key = ?", [`${name}:${id}`]);
    });
  }

  recall<Key extends MemoKey>(key: Key): Memos[Key] | undefined {
    const [json] = this.column<string>("SELECT value FROM memos WHERE key = ?", key);
    return json === undefined ? undefined : JSON.parse(json);
  }

  remember<Key extends MemoKey>(key: Key, value: Memos[Key] | undefined): void {
    this.db.run("INSERT OR REPLACE INTO memos VALUES (?, ?)", [key, JSON.stringify(value ?? null)]);
  }

  memoKeys(): MemoKey[] {
    return this.column("SELECT key FROM memos");
  }

  private column<Cell>(sql: string, ...values: Value[]): Cell[] {
    return this.db
      .query(sql)
      .values(...values)
      .map(([cell]) => cell as Cell);
  }
}
