import { Database } from "bun:sqlite";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./needs.ts";
import { jsonLines, scratch } from "./safet.ts";

function bytesOf(name) {
  const path = join(ROOT, "fixtures/logs", name);
  return existsSync(path) ? readFileSync(path) : Buffer.from(Bun.gunzipSync(readFileSync(`${path}.gz`)));
}

/** A copy of one of the logs in fixtures/logs. */
export function storedLog(name, folder = scratch()) {
  const path = join(folder, "log.db");
  writeFileSync(path, bytesOf(`${name}.db`));
  return path;
}

/** Its events, as the version that wrote it gave them. */
export const storedEvents = (name) => jsonLines(bytesOf(`${name}.jsonl`).toString());

/** Closes a log that a test filled as a release would have, and marks it as that release's. */
export function closeAsFormat1(log) {
  log.close();
  using db = new Database(log.path);
  db.run("PRAGMA user_version = 1");
}
