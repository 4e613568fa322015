// Taking back a new search that was started by mistake.
import { UserError } from "../common/errors.ts";
import type { Now } from "../tracking/moment.ts";
import { allAlerts, keepAlert } from "./center-alerts.ts";
import { carryDestination } from "./destination.ts";
import type { Log } from "./log.ts";
import { addExpected, expectedIn } from "./roll-calls.ts";
import { BLANK_RECORD } from "./search-record.ts";

const MISTAKE_WITHIN_S = 3600;

/** The search that can be taken up again. Two that are joined cannot be parted, so the new one must have barely begun. */
export function resumableSearch(log: Log, now: Now): number | null {
  const [{ id, ...record }, before] = log.searches();
  if (!before || !Bun.deepEquals(record, BLANK_RECORD)) return null;
  const began = log.recall(`began:${id}`);
  const isYoung = began?.boot === now.boot && now.monotonicS - began.monotonicS < MISTAKE_WITHIN_S;
  return isYoung || log.extent(id).count === log.count({ searches: [id], types: ["radio"] }) ? before.id : null;
}

/** The search before goes on, with all that was heard or added since. */
export function joinSearches(log: Log): void {
  const [expected, alerts, goOn] = [expectedIn(log), allAlerts(log), carryDestination(log)];
  if (!log.joinSearchToLast()) throw new UserError("undo.diskFirst");
  for (const alert of alerts.toReversed()) if (!alert.off) keepAlert(log, alert);
  goOn();
  addExpected(log, expected);
}
