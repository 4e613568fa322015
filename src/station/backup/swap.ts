// Puts several files, on several disks, in place as one step. The plan is the step: a kill before it is written leaves
// the old files, and after it the next command on that log finishes the work.
import type { Database } from "bun:sqlite";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { attempt, codeOf, onFile, UserError } from "../../common/errors.ts";
import { filesIn, realPathOf } from "../../common/folder.ts";
import { logError } from "../../log/faults.ts";
import { connect, openToRead, openToWrite } from "../../log/open.ts";
import { Tables } from "../../log/tables.ts";
import { replaceFile, syncFolder } from "../../settings/replace-file.ts";

interface Plan {
  /** Every place that has a draft. */
  drafted: string[];
  /** Once there is no going back: the places to fill, and the ending for what is in them. */
  decided?: { places: string[]; ending: string };
}

// Long enough for another process to finish its renames.
const WAIT_FOR_LOCK_MS = 2000;

const SET_ASIDE = ".before-restore-";
export const draftOf = (place: string): string => `${place}.restoring`;

const folderOf = (logPath: string): string => `${resolve(logPath)}.restore`;
const planIn = (folder: string): Plan =>
  attempt(() => JSON.parse(readFileSync(join(folder, "plan.json"), "utf8"))) ?? { drafted: [] };
const isBusy = (error: unknown): boolean => codeOf(error)?.startsWith("SQLITE_BUSY") ?? false;

/** SQLite's lock, which ends with its process however that ends. */
const locked = (path: string, waitMs: number): Database =>
  connect(path, `PRAGMA busy_timeout = ${waitMs}; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE`);

function lastIdOf(path: string): number {
  using db = openToRead(path, true);
  return db ? new Tables(db).lastId() : 0;
}

/** One restore of one log. Only one process at a time has it, and disposing of it clears all that was not decided. */
export class Swap {
  readonly logPath: string;
  private readonly folder: string;
  private readonly lock: Database;
  private plan: Plan;

  /** Takes up where another process left off. */
  constructor(logPath: string, waitMs = 0) {
    this.logPath = realPathOf(logPath);
    this.folder = folderOf(logPath);
    try {
      mkdirSync(this.folder, { recursive: true });
      this.lock = locked(join(this.folder, "lock"), waitMs);
    } catch (error) {
      throw isBusy(error) ? new UserError("backup.restoring") : logError("write", logPath, error);
    }
    this.plan = planIn(this.folder);
  }

  /** Where to write what will go in a place. */
  draft(place: string): string {
    this.save({ drafted: [...this.plan.drafted, place] });
    this.clear(place);
    return draftOf(place);
  }

  /** Replaces the log and these files with their drafts. Returns the old log's new name, if there was one. */
  commit(files: string[]): string | null {
    const { logPath } = this;
    const places = [logPath, ...files];
    if (!places.map(draftOf).every(existsSync)) throw new UserError("backup.restoring");
    this.refuseOpenLog();
    onFile("write", logPath, () => this.reserveIds());
    let number = 1;
    while ([...places, `${logPath}-wal`].some((place) => existsSync(asideOf(place, SET_ASIDE + number)))) number++;
    for (const folder of new Set(places.map(dirname))) syncFolder(folder);
    this.save({ ...this.plan, decided: { places, ending: SET_ASIDE + number } });
    this.finish();
    const aside = logPath + SET_ASIDE + number;
    return existsSync(aside) ? aside : null;
  }

  [Symbol.dispose](): void {
    try {
      this.finish();
      for (const place of this.plan.drafted) this.clear(place);
      rmSync(this.folder, { recursive: true, force: true });
    } finally {
      this.lock.close();
    }
  }

  /** Each step can be repeated. */
  private finish(): void {
    const { places = [], ending = "" } = this.plan.decided ?? {};
    for (const place of places.filter((each) => existsSync(draftOf(each)))) {
      onFile("write", place, () => {
        // The journals must never meet the new log, nor an unfinished salvage be added to it.
        const beside = place === this.logPath ? ["-wal", "-journal", ".damaged-wal", ".damaged"] : [];
        for (const old of [...beside, ""].map((part) => place + part))
          if (existsSync(old)) renameSync(old, asideOf(old, ending));
        if (place === this.logPath) rmSync(`${place}-shm`, { force: true });
        renameSync(draftOf(place), place);
      });
      syncFolder(dirname(place));
    }
  }

  private refuseOpenLog(): void {
    try {
      if (existsSync(this.logPath)) locked(this.logPath, 0).close();
    } catch (error) {
      // Any other fault is a reason to replace it.
      if (isBusy(error)) throw new UserError("backup.logInUse", { path: this.logPath });
    }
  }

  /** Programs that follow /api/events have seen the old log's ids, and would miss new events under the same. */
  private reserveIds(): void {
    const usedId = attempt(() => lastIdOf(this.logPath)) ?? 0;
    using db = openToWrite(draftOf(this.logPath), 0);
    const tables = new Tables(db);
    if (usedId > tables.lastId()) tables.remember("log:reserved ids", usedId);
    db.run("PRAGMA wal_checkpoint(TRUNCATE)");
  }

  private clear(place: string): void {
    for (const part of ["", "-wal", "-shm", "-journal"]) attempt(() => rmSync(draftOf(place) + part));
  }

  private save(plan: Plan): void {
    onFile("write", this.folder, () => replaceFile(join(this.folder, "plan.json"), JSON.stringify(plan)));
    this.plan = plan;
  }
}

/** SQLite finds a journal by the ending of its name. */
const asideOf = (path: string, ending: string): string => path.replace(/(-wal|-journal)?$/, `${ending}$1`);

export function setAsideLogs(logPath: string): ReturnType<typeof filesIn> {
  const real = realPathOf(logPath);
  return filesIn(dirname(real), /\d$/).filter(({ path }) => path.startsWith(real + SET_ASIDE));
}

/** Before a log or its settings are read: finishes a restore that was cut short, or clears one that was not yet decided. */
export function settleRestore(logPath: string): void {
  if (!existsSync(folderOf(logPath))) return;
  const { decided } = planIn(folderOf(logPath));
  // If it is still at work, or the disk is read-only, a receiver must start all the same.
  attempt(() => new Swap(logPath, decided ? WAIT_FOR_LOCK_MS : 0)[Symbol.dispose]());
}
