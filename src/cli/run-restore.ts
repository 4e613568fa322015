// A page's restore ends in a new start of the program, under the same process id, so nothing of the old log lingers.
import { basename } from "node:path";
import { coded } from "../common/coded.ts";
import { faultOf } from "../common/errors.ts";
import { ownCommand } from "../own-command.ts";
import type { Drafted } from "../station/backup/restore.ts";
import { Swap } from "../station/backup/swap.ts";
import type { BackupState } from "../views/backup.tsx";

/** How the restore went that this start follows, if it follows one. */
export const restoreOutcome = (): BackupState["outcome"] => JSON.parse(process.env.SAFET_RESTORED ?? "null");

function commit(logPath: string, { files, events }: Drafted): BackupState["outcome"] {
  try {
    using swap = new Swap(logPath);
    return { good: true, fact: coded("backup.restored", { events, aside: basename(swap.commit(files) ?? "none") }) };
  } catch (error) {
    return { good: false, fact: faultOf(error) };
  }
}

/** Once the log is closed. `flags` are added to those that it was started with. */
export function restoreAndRestart(logPath: string, drafted: Drafted, flags: string[]): void {
  const env = { ...process.env, SAFET_RESTORED: JSON.stringify(commit(logPath, drafted)) };
  process.execve?.(process.execPath, [...ownCommand(), ...process.argv.slice(2), ...flags], env);
}
