import { realpathSync } from "node:fs";
import { attempt } from "../common/errors.ts";
import { systemText } from "../common/system-text.ts";
import type { Log } from "./log.ts";

// A cloned card keeps its machine-id on most systems, so a Pi goes by its board.
const MACHINE_FILES = ["/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"];
const endings = new WeakMap<Log, string>();

/** Stands for a computer and a place in it. */
export function homeOf(logPath: string): string {
  const machine = MACHINE_FILES.map(systemText).find(Boolean);
  return Bun.SHA256.hash(`${machine} ${attempt(() => realpathSync(logPath)) ?? logPath}`, "hex").slice(0, 16);
}

/** What a key ends in: nothing in the log's first home. */
function endingOf(log: Log): string {
  const [first, home] = [log.recall("home"), homeOf(log.path)];
  if (first === undefined && log.mode !== "read") log.remember("home", home);
  return first === undefined || first === home ? "" : ` at ${home}`;
}

/** A name that is made once for a log in each of its homes, so that a copy of it does not pass for the same station. */
export function ownName(log: Log, key: "station" | "mqtt client", make: () => string): string {
  const ownKey = `${key}${endings.getOrInsertComputed(log, endingOf)}` as const;
  const known = log.recall(ownKey);
  if (known) return known;
  // An export of a copy speaks for the case that made the log.
  if (log.mode === "read") return log.recall(key) ?? "safet";
  const made = make();
  log.remember(ownKey, made);
  return made;
}

/** The name in the settings or, failing that, one made for this log: every Pi has the same host name. */
export function stationName(named: string | null, log: Log): string {
  return named ?? ownName(log, "station", () => `safet-${crypto.randomUUID().slice(0, 6)}`);
}
