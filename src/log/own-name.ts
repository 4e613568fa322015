import { realpathSync } from "node:fs";
import { systemText } from "../common/system-text.ts";
import type { Log } from "./log.ts";

const HOME = "home";
// A cloned card keeps its machine-id on most systems, so a Pi goes by its board.
const MACHINE_FILES = ["/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"];
const homes = new WeakMap<Log, string>();

function placeOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Which computer a log is on, and where in it. */
function homeOf(log: Log): string {
  if (!homes.has(log)) {
    const machine = MACHINE_FILES.map(systemText).find(Boolean);
    homes.set(log, Bun.SHA256.hash(`${machine} ${placeOf(log.path)}`, "hex").slice(0, 16));
  }
  return homes.get(log) as string;
}

/** A name that is made once for a log in each of its homes, so that a copy of it does not pass for the same station. */
export function ownName(log: Log, key: string, make: () => string): string {
  const [first, home] = [log.recall<string>(HOME), homeOf(log)];
  if (first === undefined && log.mode !== "read") log.remember(HOME, home);
  const ownKey = first === undefined || first === home ? key : `${key} at ${home}`;
  const known = log.recall<string>(ownKey);
  if (known) return known;
  // An export of a copy speaks for the case that made the log.
  if (log.mode === "read") return log.recall<string>(key) ?? "safet";
  const made = make();
  log.remember(ownKey, made);
  return made;
}
