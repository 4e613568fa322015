import { existsSync, statfsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Coded, coded, verbatim } from "../../common/coded.ts";
import { filesIn } from "../../common/folder.ts";
import { systemText } from "../../common/system-text.ts";

const DATA_FOLDER = "/var/lib/safet";

// statfs(2): tmpfs, ramfs and overlayfs, which is what the appliance's read-only root is.
const VOLATILE_FILE_SYSTEMS = [0x01021994, 0x858458f6, 0x794c7630];

export function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

/** On the appliance, a log outside the data partition is lost at power-off. */
export function volatileLogWarning(logPath: string): Coded | null {
  if (!VOLATILE_FILE_SYSTEMS.includes(statfsSync(nearestExisting(resolve(logPath))).type)) return null;
  return coded("system.volatileLog");
}

/** Where safet-setup named a partition for the log, and the log is on the root all the same. `root` stands for "/". */
export function missingDataWarning(logPath: string, root = "/"): Coded | null {
  const folder = join(root, DATA_FOLDER);
  const expected = existsSync(join(root, "etc/systemd/system/var-lib-safet.mount"));
  if (!expected || !resolve(logPath).startsWith(`${folder}/`)) return null;
  // The service's confinement mounts the folder on itself, so being a mount point proves nothing.
  if (statSync(folder, { throwIfNoEntry: false })?.dev !== statSync(join(root, "var/lib")).dev) return null;
  return coded("system.noPartition");
}

/** The overlay can fail at boot without a word. */
export function writableRootWarning(root = "/"): Coded | null {
  if (!/(^|\s)overlayroot=tmpfs/.test(systemText(join(root, "proc/cmdline")))) return null;
  if (/^\S+ \/ overlay /m.test(systemText(join(root, "proc/self/mounts")))) return null;
  return coded("system.writableRoot");
}

/** What the case's own scripts have to say: about case.txt, the sound card and the kiosk. */
export function scriptWarnings(root = "/"): Coded[] {
  const lines = filesIn(join(root, "run/safet/warnings"), /./).flatMap(({ path }) => systemText(path).split("\n"));
  return lines.filter(Boolean).map(verbatim);
}
