// The memos of releases 0.1 and 0.2, in today's form. Those that have it already are left alone.
import { verbatim } from "../../common/coded.ts";
import { pendingAlarms, withSilenced } from "../../tracking/alarms.ts";
import type { Start } from "../../tracking/score/score.ts";
import { Tracker } from "../../tracking/tracker.ts";
import type { MemoKey } from "../memos.ts";
import type { Tables } from "../tables.ts";
import { recoded } from "./sentences.ts";

// A receiver that began as soon as this after power-on was started by it.
const SOON_AFTER_POWER_ON_S = 180;

/** No launch was noted, but each event tells when its receiver began. A scan's began at 0, and has no start. */
function noteStarts(tables: Tables): void {
  const runs = tables.db.query<{ boot: number; atS: number; drill: number }, []>(
    `SELECT boot, min(began) AS atS, drill FROM (
       SELECT boot, monotonic_s - (body ->> 't') AS began, body ->> 'drill' AS drill FROM events
       WHERE station IS NULL AND type IN ('burst', 'homer') AND json_valid(body))
     WHERE began != 0 GROUP BY boot, round(began) ORDER BY atS`,
  );
  for (const [boot, all] of Map.groupBy(runs.all(), (run) => run.boot)) {
    const starts = all.map(
      ({ atS, drill }): Start =>
        atS <= SOON_AFTER_POWER_ON_S && !drill ? { of: "power-on", atS: 0 } : { of: "receiver", atS },
    );
    if (!tables.recall(`starts:${boot}`)) tables.remember(`starts:${boot}`, starts);
  }
}

/** Nor was a search's beginning, but an earlier search that was logging in the same boot shows that it came later. */
function noteBeginning(tables: Tables, search: number): void {
  if (tables.recall(`began:${search}`)) return;
  const { firstId, count } = tables.extent(search);
  const [earlier] = tables.db
    .query<{ boot: number; monotonicS: number }, number[]>(
      `SELECT boot, monotonic_s AS monotonicS FROM events
       WHERE id < ?1 AND (?2 = 0 OR boot IN (SELECT boot FROM events WHERE search = ?3)) ORDER BY id DESC LIMIT 1`,
    )
    .all(firstId, count, search);
  if (earlier) tables.remember(`began:${search}`, { ...earlier, orLater: true });
}

/** A withdrawn alert was its lines of text. */
function withdrawnAlert({ lines, subject, ...rest }: { lines: string[]; subject: string }): object {
  const was = lines.find((line) => line.startsWith("It was: "))?.slice("It was: ".length);
  const reporter = verbatim(lines[lines.length - 1].replace("Reporting station: ", ""));
  const words = { subject: verbatim(subject), headline: recoded(lines[0]), was: was && verbatim(was), reporter };
  return { search: 0, ...rest, ...words, details: [], fix: null };
}

export function upgradeMemos(tables: Tables): void {
  noteStarts(tables);
  for (const { id } of tables.searches()) if (id > 1) noteBeginning(tables, id);
  for (const key of tables.memoKeys().filter((each) => /^(withdrawn|center alerts:\d+)$/.test(each))) {
    const alerts = (tables.recall(key) as object[]).map((alert) => {
      if ("cautions" in alert) return { ...alert, cautions: (alert.cautions as string[]).map(recoded) };
      return "lines" in alert ? withdrawnAlert(alert as never) : alert;
    });
    tables.remember(key, alerts as never);
  }
}

/**
 * Release 0.1 kept `ID:category` and `homer:EVENT` for ever. Each is tied to the activation that it was silencing, so that
 * the next one alarms. Only the current search has alarms.
 */
export function tieAcknowledgements(tables: Tables): void {
  const search = Math.max(...tables.searches().map(({ id }) => id));
  const keys = tables.recall(`acknowledged:${search}` as MemoKey) as string[] | undefined;
  tables.db.run("DELETE FROM memos WHERE key GLOB 'acknowledged:*'");
  if (!keys || tables.recall(`acknowledgements:${search}`)) return;
  const tracker = new Tracker((beacon, through) => tables.each({ search, beacon, beforeId: through.id + 1 }));
  for (const event of tables.each({ search, noShips: true })) tracker.add(event);
  const silenced = pendingAlarms(tracker, {}).filter(
    ({ alarm }) => keys.includes(alarm.key) || keys.includes(`${alarm.beaconId}:${alarm.cause}`),
  );
  tables.remember(`acknowledgements:${search}`, withSilenced({}, silenced));
}
