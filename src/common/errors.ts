import { type Code, type Coded, coded, type Values, verbatim } from "./coded.ts";

/** Bad input or a fault that the user can act on. Its phrase is one line: what failed, and what to try. Exit 1. */
export class UserError<C extends Code = Code> extends Error {
  readonly fault: Coded;

  constructor(code: C, ...values: Values<C>);
  constructor(fault: Coded);
  constructor(what: Coded | string, values?: object) {
    super();
    this.fault = typeof what === "string" ? ({ coded: what, ...(values && { values }) } as Coded) : what;
  }
}

/** One that only the command line meets, which has only English. */
export class CommandError extends UserError {
  constructor(text: string) {
    super(verbatim(text));
  }
}

/** A wrong call of a command. Exit 2. */
export class UsageError extends CommandError {}

/** What went wrong, whoever threw it. */
export function faultOf(error: unknown): Coded {
  if (error instanceof UserError) return error.fault;
  // A failure to reach any of a host's addresses has only a code.
  return verbatim(error instanceof Error ? error.message || (codeOf(error) ?? "") : String(error));
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function fileError(action: "read" | "write", path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const cause = coded("file.cause", { errno: codeOf(error) ?? "", other: faultOf(error) });
  return new UserError(action === "read" ? "file.unreadable" : "file.unwritable", { path, cause });
}

/** Does some work on a file, and says why if the system refuses it. */
export function onFile<Result>(action: "read" | "write", path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** For work whose failure is an ordinary answer, whatever its cause. Null if it fails. */
export function attempt<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch {
    return null;
  }
}

/** Does some work, and says where in the input any mistake that it finds lies. */
export function mistakesIn<Result>(place: string | Coded, work: () => Result): Result {
  const result = orRefusal(work);
  if (result instanceof UserError) throw new UserError("mistake.at", { place, mistake: result.fault });
  return result;
}

/** For work that may refuse its input: the refusal is returned. Any other error goes on. */
export function orRefusal<Result>(work: () => Result): Result | UserError {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

const RETRY_MS = 2;

/** Reads or writes a pipe, which the program that made it may have left non-blocking. */
export function whenReady(transfer: () => number): number {
  for (; ; Bun.sleepSync(RETRY_MS)) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
    }
  }
}
