import { accessSync, constants, existsSync, statfsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileError } from "../../common/errors.ts";
import { Log } from "../../log/log.ts";
import { errorWords } from "../../words/say.ts";
import { isPlausible, localTime } from "../clock/local-time.ts";
import { readSupply, supplyWarning } from "./supply.ts";
import { missingDataWarning, scriptWarnings, writableRootWarning } from "./system-warnings.ts";

/** One line of `safet doctor`. Unless all is well, `detail` says what to do. */
export interface Finding {
  topic: string;
  level: "ok" | "warning" | "fault";
  detail: string;
  retuneMs?: number;
  lostBurstShare?: number;
}

// statfs(2): tmpfs, ramfs and overlayfs, which is what the appliance's read-only root is.
const VOLATILE_FILE_SYSTEMS = [0x01021994, 0x858458f6, 0x794c7630];
const LOW_SPACE_BYTES = 50e6;

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(path));
}

/** On the appliance, a log outside the data partition is lost at power-off. */
export function volatileLogWarning(logPath: string): string | null {
  if (!VOLATILE_FILE_SYSTEMS.includes(statfsSync(nearestExisting(resolve(logPath))).type)) return null;
  return "The log is in memory and will be lost at power-off. Download the history, and check the data partition.";
}

function countSoundEvents(logPath: string): number {
  const log = new Log(logPath, "read");
  try {
    log.verify();
    return log.count({});
  } finally {
    log.close();
  }
}

/** Changes nothing. */
export function checkStorage(logPath: string): Finding {
  const finding = (level: Finding["level"], detail: string): Finding => ({ topic: "storage", level, detail });
  const place = nearestExisting(resolve(logPath));
  let content = `There is no log at ${logPath} yet`;
  try {
    if (existsSync(logPath)) content = `The log ${logPath} is sound and holds ${countSoundEvents(logPath)} events`;
  } catch (error) {
    return finding("fault", errorWords(error));
  }
  try {
    accessSync(place, constants.W_OK);
    if (existsSync(logPath)) accessSync(dirname(place), constants.W_OK);
  } catch (error) {
    return finding("fault", errorWords(fileError("write", logPath, error)));
  }
  const { bavail, bsize } = statfsSync(place);
  const space = `${content}; ${Math.floor((bavail * bsize) / 1e6)} MB are free.`;
  if (bavail * bsize >= LOW_SPACE_BYTES) return finding("ok", space);
  return finding(bavail * bsize < 1e6 ? "fault" : "warning", `${space} Free some space.`);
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
    detail ? { topic: "system", level: "warning", detail } : [],
  );
}

export async function checkSupply(root = "/"): Promise<Finding> {
  const supply = await readSupply(root);
  if (!supply) return { topic: "supply", level: "ok", detail: "This computer does not report its supply." };
  const warning = supplyWarning(supply);
  const level = supply.lowNow ? "fault" : warning ? "warning" : "ok";
  return { topic: "supply", level, detail: warning ?? "The voltage is good." };
}
