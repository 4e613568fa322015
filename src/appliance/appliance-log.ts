import { Refusal } from "../log/faults.ts";
import { Log } from "../log/log.ts";
import { MIGRATIONS } from "../log/migrations.ts";

/** A case has no terminal on which to read a refusal, so it shows that on its screen and logs to a file beside it. */
export function openApplianceLog(path: string): Log {
  try {
    return new Log(path, "keep");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const log = new Log(`${path.replace(/\.db$/i, "")}.format-${MIGRATIONS.length}.db`, "keep");
    log.notice = `${error.message} Until then, events go to ${log.path}.`;
    return log;
  }
}
