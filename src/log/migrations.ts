import type { Database } from "bun:sqlite";
import { type EventRow, eventOf, rowValues } from "./event-rows.ts";
import { MAY_CHANGE, upgradedEvent } from "./from-format-1/events.ts";
import { tieAcknowledgements, upgradeMemos } from "./from-format-1/memos.ts";
import { Tables, versionOf } from "./tables.ts";

/** "SAFE", in the header of every log. */
export const APPLICATION_ID = 0x53414645;

type Step = string | ((db: Database) => void);

/** A row that fails its checksum is damage, and gets no new one. */
function rewriteEvents(db: Database): void {
  const page = db.query<EventRow, [number]>(
    `SELECT * FROM events WHERE id > ? AND (${MAY_CHANGE}) ORDER BY id LIMIT 500`,
  );
  const update = db.query("UPDATE events SET checksum = ?1, body = ?2 WHERE id = ?3 AND body != ?2");
  for (let rows = page.all(0); rows.length > 0; rows = page.all(rows[rows.length - 1].id)) {
    for (const row of rows) update.run(...rowValues(upgradedEvent(eventOf(row))).slice(-2), row.id);
    // Left to itself the collector lets a long log take hundreds of megabytes.
    Bun.gc(true);
  }
}

function rewriteMemos(db: Database): void {
  const tables = new Tables(db);
  upgradeMemos(tables);
  tieAcknowledgements(tables);
}

/**
 * Makes a log of format 1 read as today's, and writes nothing: a copy of its memos in memory hides those on the disk, and
 * `Tables` upgrades each event as it is read.
 */
export function readAsMigrated(db: Database): void {
  db.run(`PRAGMA query_only = OFF; PRAGMA temp_store = MEMORY;
    CREATE TEMP TABLE memos (key TEXT PRIMARY KEY, value TEXT NOT NULL); INSERT INTO temp.memos SELECT * FROM main.memos`);
  rewriteMemos(db);
  db.run("PRAGMA query_only = ON");
}

/** Step n takes a log from version n to n + 1. A released step is never edited: add another. */
export const MIGRATIONS: readonly Step[] = [
  `PRAGMA application_id = ${APPLICATION_ID};
   CREATE TABLE boots (number INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE);
   CREATE TABLE searches (id INTEGER PRIMARY KEY, record TEXT NOT NULL);
   CREATE TABLE memos (key TEXT PRIMARY KEY, value TEXT NOT NULL);
   CREATE TABLE events (
     id INTEGER PRIMARY KEY,
     uid TEXT NOT NULL UNIQUE,
     search INTEGER NOT NULL,
     boot INTEGER NOT NULL,
     monotonic_s REAL NOT NULL,
     time_ms INTEGER,
     station TEXT,
     type TEXT NOT NULL,
     beacon TEXT,
     category TEXT,
     resolution_deg REAL,
     checksum INTEGER NOT NULL,
     body TEXT NOT NULL
   );
   CREATE INDEX events_digest ON events (search, type, beacon, station, category, resolution_deg, time_ms);
   CREATE INDEX events_by_beacon ON events (beacon);
   CREATE INDEX events_by_boot ON events (boot);`,
  (db) => {
    rewriteEvents(db);
    rewriteMemos(db);
  },
];

/** Each step is one transaction, and the version is read within it, since another process may be migrating too. */
export function migrate(db: Database, steps: readonly Step[] = MIGRATIONS): void {
  const takeStep = db.transaction(() => {
    const version = versionOf(db);
    if (version >= steps.length) return;
    const step = steps[version];
    if (typeof step === "string") db.run(step);
    else step(db);
    db.run(`PRAGMA user_version = ${version + 1}`);
  });
  while (versionOf(db) < steps.length) takeStep.immediate();
}
