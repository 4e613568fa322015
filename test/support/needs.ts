import { existsSync } from "node:fs";
import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");

export const sharedPath = (path) => resolve(ROOT, "../shared", path);

function lacking(what) {
  if (process.env.CI === "true") throw new Error(`${what} is missing, and CI runs every test`);
  console.warn(`SKIPPED: tests that need ${what}`);
  return true;
}

/** For `test.skipIf(lacksTool("sox"))`. Names are looked up on PATH; absolute paths must exist. */
export const lacksTool = (...names) =>
  names.some((name) => !(name.startsWith("/") ? existsSync(name) : Bun.which(name)) && lacking(name));

/** For `test.skipIf(lacksShared("recordings"))`. */
export const lacksShared = (path) => !existsSync(sharedPath(path)) && lacking(`../shared/${path}`);
