import { constants, Database } from "bun:sqlite";
import { closeSync, existsSync, mkdirSync, openSync, readSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { coded } from "../common/coded.ts";
import { codeOf, UserError } from "../common/errors.ts";
import { Damage, ForeignFile, isDamage } from "./faults.ts";
import { APPLICATION_ID, MIGRATIONS, migrate, readAsMigrated } from "./migrations.ts";
import { versionOf } from "./tables.ts";

const READ_WAIT_MS = 5000;
const WAL_HEADER_BYTES = 32;

export const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** Never for a database that this process has open: closing any handle on a file drops its POSIX locks. */
export function headOf(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  const handle = openSync(path, "r");
  readSync(handle, head, 0, length, 0);
  closeSync(handle);
  return head;
}

function refuseUnlessOurs(path: string, applicationId: number, version: number): void {
  if (applicationId !== APPLICATION_ID) throw new ForeignFile("log.foreign", { path });
  if (version > MIGRATIONS.length) throw new ForeignFile("log.newer", { path, version, most: MIGRATIONS.length });
}

/** A damaged file is not ours to set aside either, when its header still says that it is someone else's. */
function refuseByHeader(path: string): void {
  const header = headOf(path, 100);
  // Bytes 72-91 are zero in every sound header.
  const sound = header.toString("latin1", 0, 16) === "SQLite format 3\0" && !header.subarray(72, 92).some(Boolean);
  // A log's first page is blank until the first checkpoint.
  const blank = header.readUInt32BE(28) <= 1;
  if (sound && !blank) refuseUnlessOurs(path, header.readInt32BE(68), header.readInt32BE(60));
}

/** SQLite would discard the write-ahead log in silence in both cases, and the latest events with it. */
function checkWriteAheadLog(path: string): void {
  if (sizeOf(`${path}-wal`) <= WAL_HEADER_BYTES) return;
  if (sizeOf(path) === 0) throw new Damage(coded("log.emptyMain"));
  const magic = headOf(`${path}-wal`, 4).readUInt32BE();
  // Zeros are a first write that a power cut undid.
  if (magic !== 0 && magic >>> 1 !== 0x377f0682 >>> 1) throw new Damage(coded("log.badJournal"));
}

export function connect(name: string, pragmas: string, flags?: number): Database {
  const db = new Database(name, flags);
  try {
    db.run(pragmas);
    db.query("SELECT count(*) FROM sqlite_schema").get();
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function connectToRead(path: string): Database {
  const { SQLITE_OPEN_READONLY, SQLITE_OPEN_READWRITE, SQLITE_OPEN_URI } = constants;
  // A writable connection would fold a journal into the file. A read-only one would leave new journal files behind.
  const journalled = existsSync(`${path}-wal`) || existsSync(`${path}-journal`);
  try {
    const pragmas = `PRAGMA busy_timeout = ${READ_WAIT_MS}; PRAGMA query_only = ON`;
    return connect(path, pragmas, journalled ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
  } catch (error) {
    if (isDamage(error) || codeOf(error)?.startsWith("SQLITE_BUSY")) throw error;
    // A full or read-only disk has no room for the index that readers share, so this reader keeps its own.
    const uri = `${pathToFileURL(path)}?${sizeOf(`${path}-wal`) > 0 ? "vfs=unix-none" : "immutable=1"}`;
    return connect(uri, "PRAGMA locking_mode = EXCLUSIVE", SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
  }
}

/** Changes nothing. Null where there is no log yet. */
export function openToRead(path: string, asStored = false): Database | null {
  const entry = statSync(path, { throwIfNoEntry: false });
  if (!entry) return null;
  if (!entry.isFile()) throw new UserError("log.notFile", { path });
  let db: Database | undefined;
  try {
    checkWriteAheadLog(path);
    db = connectToRead(path);
    const [[applicationId, version, objects]] = db
      .query("SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version")
      .values() as number[][];
    if (applicationId !== 0 || version !== 0 || objects > 0) refuseUnlessOurs(path, applicationId, version);
    if (version === 1 && !asStored) readAsMigrated(db);
    if (version > 0) return db;
    db.close();
    return null;
  } catch (error) {
    db?.close();
    if (isDamage(error)) refuseByHeader(path);
    throw error;
  }
}

/** Creates or migrates the log, and proves that it can be written. `waitMs` is for another writer's lock. */
export function openToWrite(path: string, waitMs: number): Database {
  openToRead(path, true)?.close();
  mkdirSync(dirname(path), { recursive: true });
  // macOS needs fullfsync to reach the disk. Sorting in memory keeps queries alive on a full one.
  const pragmas = "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA temp_store = MEMORY";
  const db = connect(path, `PRAGMA busy_timeout = ${waitMs}; ${pragmas}`);
  try {
    useWriteAheadLog(db, waitMs);
    // A migration leaves a write-ahead log as large as what it changed.
    db.run("PRAGMA journal_size_limit = 16000000");
    migrate(db);
    db.transaction(() => db.run(`PRAGMA user_version = ${versionOf(db)}`)).immediate();
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** This change of mode ignores busy_timeout, and two programs may create one log together. */
function useWriteAheadLog(db: Database, waitMs: number): void {
  for (const deadline = performance.now() + waitMs; ; Bun.sleepSync(5)) {
    try {
      db.query("PRAGMA journal_mode = WAL").get();
      return;
    } catch (error) {
      if (codeOf(error) !== "SQLITE_BUSY" || performance.now() > deadline) throw error;
    }
  }
}

export function openInMemory(): Database {
  const db = new Database(":memory:");
  db.run("PRAGMA temp_store = MEMORY");
  migrate(db);
  return db;
}
