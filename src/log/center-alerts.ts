// The rescue centre's alerts that a search began with. They are no events: nothing was heard, so nothing is relayed,
// exported or taken for a beacon's own position.

import type { Log } from "./log.ts";
import type { Memos } from "./memos.ts";

export type KeptAlert = Memos["center alerts:1"][number];

const MOST_KEPT = 10;
const keyOf = (log: Log) => `center alerts:${log.currentSearch}` as const;

/** Of the current search, one for each beacon, the latest first. */
export function keptAlerts(log: Log): KeptAlert[] {
  return log.recall(keyOf(log)) ?? [];
}

const othersThan = (log: Log, hexId: string): KeptAlert[] => keptAlerts(log).filter((kept) => kept.hexId !== hexId);

/** Takes the place of that beacon's last alert, unless it has no position and that one had. */
export function keepAlert(log: Log, alert: KeptAlert): void {
  const earlier = keptAlerts(log).find(({ hexId }) => hexId === alert.hexId);
  const kept =
    alert.positions.length === 0 && earlier?.positions.length ? { ...earlier, cautions: alert.cautions } : alert;
  log.remember(keyOf(log), [kept, ...othersThan(log, alert.hexId)].slice(0, MOST_KEPT));
}

export function dropAlert(log: Log, hexId: string): void {
  log.remember(keyOf(log), othersThan(log, hexId));
}
