import { existsSync } from "node:fs";
import type { Coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { logError } from "./faults.ts";
import type { Held } from "./held.ts";
import { openInMemory, openToRead, openToWrite } from "./open.ts";
import { Tables } from "./tables.ts";

/** Where a log's rows are, and what becomes of a fault. */
export interface Store {
  /** What waits for the disk; null while all is written. */
  readonly held: Held | null;
  warnings(spilledTo: string[]): Coded[];
  /** One answer from the disk, if it can be read, then one from what is held, if anything is. */
  read<Answer>(query: (tables: Tables) => Answer): Answer[];
  /** Changes the disk or else what is held. `change` may be called once for each. */
  write<Result>(change: (tables: Tables) => Result): Result;
  retry(): void;
  close(): void;
}

const WAIT_FOR_LOCK_MS = 10_000;

function openExisting(path: string): Tables {
  const db = openToRead(path);
  if (db) return new Tables(db);
  throw new UserError(existsSync(path) ? "log.empty" : "log.absent", { path });
}

/** For a command that runs once: every fault is a UserError. */
export class StrictStore implements Store {
  readonly held = null;
  readonly warnings = (): Coded[] => [];
  private readonly tables: Tables;

  constructor(
    private readonly path: string,
    access: "read" | "write" | "memory",
  ) {
    this.tables = this.explaining(access === "read" ? "read" : "write", () => {
      if (access === "read") return openExisting(path);
      return new Tables(access === "memory" ? openInMemory() : openToWrite(path, WAIT_FOR_LOCK_MS));
    });
  }

  read<Answer>(query: (tables: Tables) => Answer): Answer[] {
    return [this.explaining("read", () => query(this.tables))];
  }

  write<Result>(change: (tables: Tables) => Result): Result {
    return this.explaining("write", () => change(this.tables));
  }

  retry(): void {}

  close(): void {
    this.tables.close();
  }

  private explaining<Result>(action: "read" | "write", work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw logError(action, this.path, error);
    }
  }
}
