import { type Acknowledgements, isNamed, pendingAlarms, withSilenced } from "../tracking/alarms.ts";
import type { Log } from "./log.ts";
import type { TrackedSearch } from "./tracked-search.ts";

const keyOf = (search: number): string => `acknowledgements:${search}`;

export function saveAcknowledgements(log: Log, search: number, acknowledged: Acknowledgements): void {
  log.remember(keyOf(search), acknowledged);
}

/**
 * Version 0.1 kept `ID:category` and `homer:EVENT` for ever. Each is tied once, here, to the activation that it was
 * silencing, so that the next one alarms.
 */
function fromFirstRelease(log: Log, { search, tracker }: TrackedSearch, sinceId: number): Acknowledgements {
  const old = log.recall<string[]>(`acknowledged:${search}`) ?? [];
  if (old.length === 0) return {};
  const silenced = pendingAlarms(tracker, {}).filter(
    (pending) =>
      isNamed(pending, old) && (tracker.beacon(pending.alarm.beaconId ?? "")?.shown.first.event.id ?? 0) < sinceId,
  );
  const acknowledged = withSilenced({}, silenced);
  saveAcknowledgements(log, search, acknowledged);
  return acknowledged;
}

/** No stored acknowledgement can be of an activation that began at the event `sinceId` or after. */
export function loadAcknowledgements(log: Log, tracked: TrackedSearch, sinceId = Infinity): Acknowledgements {
  return log.recall<Acknowledgements>(keyOf(tracked.search)) ?? fromFirstRelease(log, tracked, sinceId);
}
