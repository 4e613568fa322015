import { statSync } from "node:fs";
import { basename } from "node:path";
import { type Coded, coded } from "../common/coded.ts";
import { attempt, codeOf, UserError } from "../common/errors.ts";
import { isDamage, logError } from "./faults.ts";
import { Held } from "./held.ts";
import { openToRead, openToWrite, sizeOf } from "./open.ts";
import { isSetAside, salvage, salvageIsUnfinished, setAside, shelve } from "./salvage.ts";
import type { Store } from "./store.ts";
import { Tables } from "./tables.ts";

// Long enough for a scan's commit, and short enough not to freeze the screen.
const WAIT_FOR_LOCK_MS = 1000;
const RETRY_WAIT_FOR_LOCK_MS = 50;
// Reading a larger log whole would delay listening. Its damage is found when a query meets it.
const LARGEST_VERIFIED_BYTES = 4_000_000;

const inodeOf = (path: string): number | null => attempt(() => statSync(path).ino);

/** For a receiver. Once open it throws nothing: what the disk will not take is held, and a damaged log is salvaged. */
export class FailSafeStore implements Store {
  held: Held | null = null;
  private disk: Tables | null = null;
  private inode: number | null = null;
  private fault: Coded | null = null;
  /** How many events were salvaged from a log that is not yet shelved. */
  private salvaged: number | null = null;
  private notices: Coded[] = [];
  /** Whether the log on the disk has been read. If not, what is held was made in ignorance and must not replace it. */
  private seen = false;
  /** Whether the receiver started on a log that was there and could not be read. */
  private blind = false;
  private searchShift: number | null = null;
  private closed = false;

  /**
   * `onSalvage` adds what the running receiver knows, which the damage may have taken. `onFirstRead` follows a blind
   * start, with how far the searches have moved.
   */
  constructor(
    private readonly path: string,
    private readonly onSalvage: (held: Tables) => void,
    private readonly onFirstRead: (searchShift: number) => void,
  ) {
    try {
      if (salvageIsUnfinished(path)) this.salvageDisk();
      else {
        const existing = openToRead(path);
        if (existing) this.use(new Tables(existing));
        if (sizeOf(path) <= LARGEST_VERIFIED_BYTES) this.disk?.verify();
        this.release();
        this.use(new Tables(openToWrite(path, WAIT_FOR_LOCK_MS)));
      }
    } catch (error) {
      if (error instanceof UserError) throw error;
      this.copeWith(error);
      if (!this.disk) this.readOnly();
      this.blind = !this.disk && this.salvaged === null && sizeOf(path) > 0;
    }
  }

  warnings(folders: string[]): Coded[] {
    const { fault, notices } = this;
    if (!fault) return notices;
    return [
      folders.length > 0 ? coded("log.spilled", { fault, folders }) : coded("log.holding", { fault }),
      ...notices,
    ];
  }

  read<Answer>(query: (tables: Tables) => Answer): Answer[] {
    const answers: Answer[] = [];
    // After a salvage there is a new disk to ask.
    for (let tries = 2; this.disk && answers.length === 0 && tries > 0; tries--) {
      try {
        answers.push(query(this.disk));
      } catch (error) {
        if (isDamage(error) || codeOf(error)?.startsWith("SQLITE_")) this.copeWith(error);
        else throw error;
      }
    }
    return this.held ? [...answers, query(this.held)] : answers;
  }

  write<Result>(change: (tables: Tables) => Result): Result {
    for (let tries = 2; this.disk && !this.held && tries > 0; tries--) {
      try {
        return change(this.disk);
      } catch (error) {
        this.copeWith(error);
      }
    }
    return change(this.hold());
  }

  retry(): void {
    if (this.closed) return;
    // SQLite would go on writing to a file that nobody can open again.
    if (this.disk && inodeOf(this.path) !== this.inode) {
      const held = this.hold();
      this.read((tables) => tables !== held && held.copyFrom(tables));
      this.seen = false;
    }
    if (!this.held) return;
    try {
      this.writeHeld(this.held);
    } catch (error) {
      this.copeWith(error);
      if (!this.disk) this.readOnly();
      this.held?.limitSize();
    }
    const { searchShift } = this;
    this.searchShift = null;
    if (searchShift !== null) this.onFirstRead(searchShift);
  }

  close(): void {
    if (this.held) this.retry();
    this.release();
    this.closed = true;
  }

  private use(disk: Tables): Tables {
    this.disk = disk;
    this.inode = inodeOf(this.path);
    if (this.blind) this.searchShift = this.hold().follow(disk);
    this.seen ||= this.blind || !this.held;
    this.blind = false;
    return disk;
  }

  private release(): void {
    this.disk?.close();
    this.disk = null;
  }

  private hold(): Held {
    this.held ??= new Held();
    return this.held;
  }

  /** Keeps the history in view while nothing can be added to it. */
  private readOnly(): void {
    if (this.salvaged !== null && !isSetAside(this.path)) return;
    try {
      const db = openToRead(this.path);
      if (db) this.use(new Tables(db));
      this.seen ||= this.held?.searches().length === 0;
    } catch (error) {
      if (isDamage(error)) this.copeWith(error);
    }
  }

  private copeWith(error: unknown): void {
    this.hold();
    this.fault = logError("write", this.path, error).fault;
    if (!isDamage(error) || this.salvaged !== null) return;
    try {
      this.salvageDisk();
    } catch (next) {
      this.fault = logError("write", this.path, next).fault;
    }
  }

  /** The salvage goes to memory first, so that it is on the screen even when the disk has no room for it. */
  private salvageDisk(): void {
    const held = this.hold();
    this.blind = false;
    this.releaseDamaged();
    // First, so that if a long salvage makes the watchdog restart us, the next start finishes it. On a read-only disk
    // it is salvaged where it lies, and moved when it can be.
    attempt(() => setAside(this.path));
    this.salvaged = salvage(this.path, held);
    this.onSalvage(held);
    this.seen = true;
    this.notices = [coded("log.salvaged", { salvaged: this.salvaged })];
    this.writeHeld(held);
  }

  /** Closing the last connection would fold the write-ahead log into the damaged file and delete it. */
  private releaseDamaged(): void {
    // It may be too damaged to open twice.
    const guard = attempt(() => {
      const db = this.disk && openToRead(this.path, true);
      return db && new Tables(db);
    });
    this.release();
    guard?.close();
  }

  private writeHeld(held: Held): void {
    // Opened anew, since a connection made on a read-only disk stays read-only.
    this.release();
    if (this.salvaged !== null) setAside(this.path);
    const disk = this.use(new Tables(openToWrite(this.path, RETRY_WAIT_FOR_LOCK_MS)));
    held.moveTo(disk, this.seen);
    if (this.salvaged !== null) this.notices.push(coded("log.shelved", { name: basename(shelve(this.path)) }));
    disk.db.run(`PRAGMA busy_timeout = ${WAIT_FOR_LOCK_MS}`);
    held.close();
    this.held = this.fault = this.salvaged = null;
    this.seen = true;
  }
}
