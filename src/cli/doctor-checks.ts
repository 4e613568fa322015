import { accessSync, constants, existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { onFile } from "../common/errors.ts";
import { freeBytesAt } from "../common/folder.ts";
import { Log } from "../log/log.ts";
import { readSupply, supplyWarning } from "../station/appliance/supply.ts";
import {
  missingDataWarning,
  nearestExisting,
  scriptWarnings,
  writableRootWarning,
} from "../station/appliance/system-warnings.ts";
import { isPlausible, localTime } from "../station/clock/local-time.ts";
import { errorWords, say } from "../words/say.ts";

/** One line of `safet doctor`. Unless all is well, `detail` says what to do. */
export interface Finding {
  topic: string;
  level: "ok" | "warning" | "fault";
  detail: string;
  retuneMs?: number;
  lostBurstShare?: number;
}

const LOW_SPACE_BYTES = 50e6;

function countSoundEvents(logPath: string): number {
  using log = new Log(logPath, "read");
  log.verify();
  return log.count({});
}

/** Changes nothing. */
export function checkStorage(logPath: string): Finding {
  const finding = (level: Finding["level"], detail: string): Finding => ({ topic: "storage", level, detail });
  const place = nearestExisting(resolve(logPath));
  let content = `There is no log at ${logPath} yet`;
  try {
    if (existsSync(logPath)) content = `The log ${logPath} is sound and holds ${countSoundEvents(logPath)} events`;
    const written = existsSync(logPath) ? [place, dirname(place)] : [place];
    for (const path of written) onFile("write", logPath, () => accessSync(path, constants.W_OK));
  } catch (error) {
    return finding("fault", errorWords(error));
  }
  const freeBytes = freeBytesAt(place) ?? 0;
  const space = `${content}; ${Math.floor(freeBytes / 1e6)} MB are free.`;
  if (freeBytes >= LOW_SPACE_BYTES) return finding("ok", space);
  return finding(freeBytes < 1e6 ? "fault" : "warning", `${space} Free some space.`);
}

/** The system's date is doubted on a Raspberry Pi, which keeps none while it is off. `root` stands for "/". */
export function checkClock(root = "/", nowMs = Date.now()): Finding {
  const finding = (level: Finding["level"], detail: string): Finding => ({ topic: "clock", level, detail });
  const local = localTime(root);
  const date = `The system's date is ${new Date(nowMs).toISOString().slice(0, 19)}Z`;
  if (!isPlausible(nowMs)) return finding("fault", `${date}, which cannot be right. Set the clock.`);
  if (local) return finding("ok", `${date}. ${local.source === "ntp" ? "NTP has set it" : "A clock chip is running"}.`);
  if (!existsSync(resolve(root, "etc/rpi-issue"))) return finding("ok", `${date}. Check that this is right.`);
  return finding(
    "warning",
    `${date}, and neither NTP nor a clock chip vouches for it. Use GPS, or visit with a phone.`,
  );
}

/** What the screen warns of about the case itself. Nothing where all is well, or on another computer. */
export function checkSystem(logPath: string, root = "/"): Finding[] {
  return [missingDataWarning(logPath, root), writableRootWarning(root), ...scriptWarnings(root)].flatMap((detail) =>
    detail ? { topic: "system", level: "warning", detail: say(detail) } : [],
  );
}

export async function checkSupply(root = "/"): Promise<Finding> {
  const supply = await readSupply(root);
  if (!supply) return { topic: "supply", level: "ok", detail: "This computer does not report its supply." };
  const warning = supplyWarning(supply);
  const level = supply.lowNow ? "fault" : warning ? "warning" : "ok";
  const calm =
    supply.lowNow === null ? "It is not too hot. This kernel does not report the voltage." : "The voltage is good.";
  return { topic: "supply", level, detail: warning ? say(warning) : calm };
}
