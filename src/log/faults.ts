import { codeOf, fileError, UserError } from "../common/errors.ts";
import { errorWords } from "../words/say.ts";

/** Damage that SQLite itself does not notice. */
export class Damage extends Error {}

/** A file that is not this version's to change. */
export class ForeignFile extends UserError {}

export function isDamage(error: unknown): boolean {
  // A SyntaxError is JSON that no longer parses.
  return (
    error instanceof Damage || error instanceof SyntaxError || /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? "")
  );
}

const CAUSES: [RegExp, string][] = [
  [/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/, "the disk is full. Free some space"],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|EROFS)/, "it is read-only or out of reach. Check its disk, folder and owner"],
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, "another program has locked it. Close that program"],
  [/^SQLITE_IOERR/, "the disk is full or failing. Free some space, or replace it"],
  [/^EEXIST/, "part of the path is not a folder. Check the path"],
];

export function logError(action: "read" | "write", path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  if (isDamage(error)) {
    return new UserError(
      `${path} is damaged or is no log (${errorWords(error)}). If it is a log, "safet run --radio none" with it as --db ` +
        "sets it aside and salvages what can be read.",
    );
  }
  const cause = CAUSES.find(([pattern]) => pattern.test(codeOf(error) ?? ""))?.[1];
  return cause ? new UserError(`Cannot ${action} the log ${path}: ${cause}.`) : fileError(action, path, error);
}
