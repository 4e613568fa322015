import type { Category } from "../message/message.ts";
import { byUrgency } from "../watch/beacon-picture.ts";
import { BeaconTrack } from "../watch/beacon-track.ts";
import { type BeaconEvent, fixOf, isBeaconEvent } from "../watch/events.ts";
import type { ExportSource } from "./source.ts";

/** What was known of a beacon just after one of its events. */
export interface AlertState {
  event: BeaconEvent;
  category: Category;
  /** The event whose position counts. */
  located: BeaconEvent | null;
}

/** The story of one beacon's latest activation. */
export interface Alert {
  first: AlertState;
  /** The last event that changed the kind of alert or the position; `first` if none has. */
  changed: AlertState;
  track: BeaconTrack;
}

function positionKey({ located }: AlertState): string {
  const fix = located && fixOf(located);
  return fix ? `${fix.lat} ${fix.lon} ${fix.resolutionDeg}` : "";
}

/** A distress after a test or a cancellation is a new alert, not news of the old one. */
function startsAnew(before: AlertState, now: AlertState): boolean {
  return now.category !== before.category && now.category !== "cancellation";
}

/** Null for an ordinary ship. Yields between events, so that a caller can pause. */
function* alertFor({ log, filter }: ExportSource, beacon: string): Generator<string, Alert | null> {
  const [latest] = log.events({ ...filter, beacon }, 1, "newest first");
  let alert: Alert | null = null;
  for (const event of log.each({ ...filter, beacon, search: latest.search })) {
    yield "";
    if (!isBeaconEvent(event)) continue;
    const track: BeaconTrack = alert?.track ?? new BeaconTrack(beacon, event);
    track.add(event);
    const state: AlertState = { event, category: track.category, located: track.located };
    if (!alert || startsAnew(alert.changed, state)) alert = { first: state, changed: state, track };
    else if (state.category !== alert.changed.category || positionKey(state) !== positionKey(alert.changed)) {
      alert.changed = state;
    }
  }
  return alert;
}

/** An alert for each beacon that the filter lets through, most urgent first. */
export function* gatherAlerts(source: ExportSource): Generator<string, Alert[]> {
  const alerts: Alert[] = [];
  for (const beacon of source.log.beacons(source.filter)) {
    const alert = yield* alertFor(source, beacon);
    if (alert) alerts.push(alert);
  }
  return alerts.sort((a, b) => byUrgency(a.track, b.track));
}
