import { coded } from "../common/coded.ts";
import { UserError } from "../common/errors.ts";
import { ForeignFile } from "../log/faults.ts";
import { IN_MEMORY, Log } from "../log/log.ts";
import { MIGRATIONS } from "../log/migrations.ts";

/** Whether a log holds the drill's events. An empty one holds neither kind. */
export function kindOfLog(log: Log): "drill" | "real" | "empty" {
  const [first] = log.events({ own: true }, 1);
  return !first ? "empty" : first.drill ? "drill" : "real";
}

/** Where the drill is logged, beside a real log. */
export function drillLogPath(realPath: string): string {
  return realPath === IN_MEMORY ? IN_MEMORY : `${realPath.replace(/\.db$/i, "")}.drill.db`;
}

export function refuseDrillLog(log: Log): void {
  if (kindOfLog(log) === "drill") throw new UserError("log.ofDrill", { path: log.path });
}

/** Opens a log for one more drill, which starts on a clear screen. */
export function openDrillLog(path: string): Log {
  const log = new Log(path, "keep");
  if (kindOfLog(log) === "real") {
    log.close();
    return openDrillLog(drillLogPath(path));
  }
  if (log.latest({ search: log.currentSearch })) log.startSearch();
  return log;
}

/** A case has no terminal on which to read a refusal, so it shows that on its screen and logs to a file beside it. */
export function openApplianceLog(path: string): Log {
  try {
    return new Log(path, "keep");
  } catch (error) {
    if (!(error instanceof ForeignFile)) throw error;
    const log = new Log(`${path.replace(/\.db$/i, "")}.format-${MIGRATIONS.length}.db`, "keep");
    log.notice = coded("log.diverted", { fault: error.fault, path: log.path });
    return log;
  }
}
