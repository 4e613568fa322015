import { readdirSync, realpathSync, statfsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { attempt } from "./errors.ts";

/** In order of name. None where the folder has yet to be made, or its stick has been pulled out. */
export function filesIn(folder: string, pattern: RegExp): { name: string; path: string; bytes: number }[] {
  const names = attempt(() => readdirSync(folder).sort())?.filter((name) => pattern.test(name)) ?? [];
  return names.flatMap(
    (name) => attempt(() => ({ name, path: join(folder, name), bytes: statSync(join(folder, name)).size })) ?? [],
  );
}

/** Null where the folder's disk does not answer. */
export function freeBytesAt(folder: string): number | null {
  const disk = attempt(() => statfsSync(folder));
  return disk && disk.bavail * disk.bsize;
}

/** A file that is named through a link is used where it lies. */
export const realPathOf = (path: string): string => attempt(() => realpathSync(path)) ?? resolve(path);
