import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "./errors.ts";

/** In order of name. None where the folder has yet to be made, or its stick has been pulled out. */
export function filesIn(folder: string, pattern: RegExp): { name: string; path: string; bytes: number }[] {
  const names = attempt(() => readdirSync(folder).sort())?.filter((name) => pattern.test(name)) ?? [];
  return names.flatMap(
    (name) => attempt(() => ({ name, path: join(folder, name), bytes: statSync(join(folder, name)).size })) ?? [],
  );
}
