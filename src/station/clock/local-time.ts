import { existsSync } from "node:fs";
import { join } from "node:path";
import { systemText } from "../../common/system-text.ts";
import type { TimeSource } from "./clock.ts";

// Older than this program: a clock chip with a flat battery, or a GPS receiver that has rolled its week number over.
const EARLIEST_UTC_MS = Date.UTC(2026, 0, 1);
const LATEST_UTC_MS = Date.UTC(2100, 0, 1);

export function isPlausible(utcMs: number): boolean {
  return utcMs >= EARLIEST_UTC_MS && utcMs < LATEST_UTC_MS;
}

/**
 * The UTC that this machine can vouch for. The system's date alone proves nothing: a Pi starts from the date on which
 * it was last on. `root` stands for "/".
 */
export function localTime(root = "/"): { source: TimeSource; utcMs: number } | null {
  if (existsSync(join(root, "run/systemd/timesync/synchronized"))) return { source: "ntp", utcMs: Date.now() };
  for (const chip of ["rtc0", "rtc1"]) {
    // It counts whole seconds, so the middle of the second is the best guess. One that knows that it has stopped is blank.
    const utcMs = 1000 * Number(systemText(join(root, "sys/class/rtc", chip, "since_epoch"))) + 500;
    if (isPlausible(utcMs)) return { source: "rtc", utcMs };
  }
  return null;
}
