import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../common/errors.ts";
import { realPathOf } from "../common/folder.ts";

/** Some file systems cannot, and a rename in the folder has been made all the same. */
export function syncFolder(folder: string): void {
  const handle = attempt(() => openSync(folder, "r"));
  if (handle === null) return;
  attempt(() => fsyncSync(handle));
  closeSync(handle);
}

/** After a power cut the file is the old one or the new one. It needs no chmod or link, which FAT lacks. */
export function replaceFile(path: string, content: string): void {
  const target = realPathOf(path);
  const draft = `${target}.new`;
  mkdirSync(dirname(target), { recursive: true });
  // A new file may come to hold a password.
  const handle = openSync(draft, "w", existsSync(target) ? statSync(target).mode & 0o777 : 0o600);
  try {
    writeFileSync(handle, content);
    fsyncSync(handle);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  } finally {
    closeSync(handle);
  }
  syncFolder(dirname(target));
}
