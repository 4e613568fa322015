// The rescue centre's alerts that a search began with. They are no events: nothing was heard, so nothing is relayed
// or taken for a beacon's own position.

import type { Log } from "./log.ts";
import type { Memos } from "./memos.ts";

export type KeptAlert = Memos["center alerts:1"][number];

const MOST_KEPT = 10;
const keyOf = (log: Log, search = log.currentSearch) => `center alerts:${search}` as const;

/** Of a search, one for each beacon, the latest first. */
export const allAlerts = (log: Log, search?: number): KeptAlert[] => log.recall(keyOf(log, search)) ?? [];
export const keptAlerts = (log: Log, search?: number): KeptAlert[] => allAlerts(log, search).filter(({ off }) => !off);

/** Takes the place of that beacon's last alert, unless it has no position and that one had. */
export function keepAlert(log: Log, alert: KeptAlert): void {
  const earlier = keptAlerts(log).find(({ hexId }) => hexId === alert.hexId);
  const kept =
    alert.positions.length === 0 && earlier?.positions.length ? { ...earlier, cautions: alert.cautions } : alert;
  const others = allAlerts(log).filter(({ hexId }) => hexId !== alert.hexId);
  const offLast = [kept, ...others].sort((a, b) => Number(a.off ?? false) - Number(b.off ?? false));
  log.remember(keyOf(log), offLast.slice(0, MOST_KEPT));
}

export function setAlertOff(log: Log, hexId: string, isOff: boolean): void {
  log.remember(
    keyOf(log),
    allAlerts(log).map((each) => (each.hexId === hexId ? { ...each, off: isOff || undefined } : each)),
  );
}
