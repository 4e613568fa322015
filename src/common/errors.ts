/** Bad input or a fault that the user can act on. The message is one line: what failed, and what to try. Exit 1. */
export class UserError extends Error {}

/** A wrong call of a command. Exit 2. */
export class UsageError extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

const FILE_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission denied. Check its owner and mode",
  EPERM: "permission denied. Check its owner and mode",
  ENOSPC: "the disk is full. Free some space",
  EROFS: "the disk is read-only. Choose another place",
};

export function fileError(action: "read" | "write", path: string, error: unknown): UserError {
  return new UserError(`Cannot ${action} ${path}: ${FILE_CAUSES[codeOf(error) ?? ""] ?? messageOf(error)}.`);
}

/** Does some work, and says where in the input any mistake that it finds lies. */
export function mistakesIn<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${place}: ${error.message}`) : error;
  }
}
