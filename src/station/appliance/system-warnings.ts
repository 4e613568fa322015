import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { systemText } from "../../common/system-text.ts";

const DATA_FOLDER = "/var/lib/safet";

const textAt = (path: string): string => systemText(path) ?? "";

/** Where safet-setup named a partition for the log, and the log is on the root all the same. `root` stands for "/". */
export function missingDataWarning(logPath: string, root = "/"): string | null {
  const folder = join(root, DATA_FOLDER);
  const expected = existsSync(join(root, "etc/systemd/system/var-lib-safet.mount"));
  if (!expected || !resolve(logPath).startsWith(`${folder}/`)) return null;
  // The service's confinement mounts the folder on itself, so being a mount point proves nothing.
  if (statSync(folder, { throwIfNoEntry: false })?.dev !== statSync(join(root, "var/lib")).dev) return null;
  return "The log's partition or stick is missing, so this is a new log. Download the history, then check it and restart.";
}

/** The overlay can fail at boot without a word. */
export function writableRootWarning(root = "/"): string | null {
  if (!/(^|\s)overlayroot=tmpfs/.test(textAt(join(root, "proc/cmdline")))) return null;
  if (/^\S+ \/ overlay /m.test(textAt(join(root, "proc/self/mounts")))) return null;
  return "The system should be read-only and is not, so switching off may damage it. See the manual's troubleshooting.";
}

/** What the case's own scripts have to say: about case.txt, the sound card and the kiosk. */
export function scriptWarnings(root = "/"): string[] {
  const folder = join(root, "run/safet/warnings");
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names.flatMap((name) => textAt(join(folder, name)).split("\n")).filter(Boolean);
}
