import type { Database } from "bun:sqlite";

/** "SAFE", in the header of every log. */
export const APPLICATION_ID = 0x53414645;

/** Step n takes a log from version n to n + 1. A released step is never edited: add another. */
export const MIGRATIONS: readonly string[] = [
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
];

export function versionOf(db: Database): number {
  return db.query("PRAGMA user_version").values()[0][0] as number;
}

/** Each step is one transaction, and the version is read within it, since another process may be migrating too. */
export function migrate(db: Database, steps: readonly string[] = MIGRATIONS): void {
  const takeStep = db.transaction(() => {
    const version = versionOf(db);
    if (version >= steps.length) return;
    db.run(steps[version]);
    db.run(`PRAGMA user_version = ${version + 1}`);
  });
  while (versionOf(db) < steps.length) takeStep.immediate();
}
