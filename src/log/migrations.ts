import type { Database } from "bun:sqlite";
import { UserError } from "../common/errors.ts";

/** Step n takes a log from version n to n + 1. A released step is never edited: add another. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE boots (number INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE);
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
     body TEXT NOT NULL
   );
   CREATE INDEX events_digest ON events (search, type, beacon, station, category, resolution_deg, time_ms);
   CREATE INDEX events_by_beacon ON events (beacon);
   CREATE INDEX events_by_boot ON events (boot);`,
];

export function migrate(db: Database, path: string, steps: readonly string[] = MIGRATIONS): void {
  const { user_version: version } = db.query("PRAGMA user_version").get() as { user_version: number };
  if (version > steps.length) {
    throw new UserError(
      `The log ${path} was written by a newer SAFE-T (format ${version}; this one reads up to ${steps.length}). ` +
        "It is untouched. Upgrade SAFE-T, or name another log with --db.",
    );
  }
  steps.slice(version).forEach((step, index) => {
    db.transaction(() => {
      db.run(step);
      db.run(`PRAGMA user_version = ${version + index + 1}`);
    })();
  });
}
