import { type Code, type Coded, coded } from "../common/coded.ts";
import { codeOf, faultOf, fileError, UserError } from "../common/errors.ts";

/** Damage that SQLite itself does not notice. */
export class Damage extends Error {
  constructor(readonly fault: Coded) {
    super();
  }
}

/** A file that is not this version's to change. */
export class ForeignFile<C extends Code = Code> extends UserError<C> {}

export function isDamage(error: unknown): boolean {
  // A SyntaxError is JSON that no longer parses.
  return (
    error instanceof Damage || error instanceof SyntaxError || /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? "")
  );
}

const CAUSES: [RegExp, Coded][] = [
  [/^(SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ENOSPC|EDQUOT)/, coded("disk.full")],
  [/^(SQLITE_READONLY|SQLITE_CANTOPEN|EROFS)/, coded("disk.readOnly")],
  [/^SQLITE_(BUSY|LOCKED|PROTOCOL)/, coded("disk.locked")],
  [/^SQLITE_IOERR/, coded("disk.failing")],
  [/^EEXIST/, coded("disk.notFolder")],
];

export function logError(action: "read" | "write", path: string, error: unknown): UserError {
  if (isDamage(error)) {
    return new UserError("log.damaged", { path, cause: error instanceof Damage ? error.fault : faultOf(error) });
  }
  const cause = CAUSES.find(([pattern]) => pattern.test(codeOf(error) ?? ""))?.[1];
  return cause ? new UserError("log.unusable", { action, path, cause }) : fileError(action, path, error);
}
