import { trackerOver } from "../../log/tracked-search.ts";
import { includes } from "../../tracking/activation.ts";
import { type Beacon, mostUrgentFirst } from "../../tracking/beacon.ts";
import type { Observation } from "../../tracking/observation.ts";
import { markOf } from "../../tracking/spell.ts";
import type { ExportSource } from "../describe.ts";

/** What this case knew of a beacon just after it logged `cause`. */
export interface AlertState {
  cause: Observation;
  beacon: Beacon;
}

/** The chain of messages about a beacon's foremost activation. */
export interface Alert {
  first: AlertState;
  /** The last change of kind or position; `first` if there has been none. */
  changed: AlertState;
}

/** In the order of the log, which is that in which messages could have been sent. Yields so that a caller can pause. */
function* replay({ log, filter }: ExportSource, beacon: string): Generator<string, [Beacon, Alert] | null> {
  const [latest] = log.events({ ...filter, beacon }, 1, "newest first");
  const within = { ...filter, beacon, search: latest.search };
  const tracker = trackerOver(log, within);
  const firsts: AlertState[] = [];
  let alert = null as Alert | null;
  for (const event of log.each(within)) {
    yield "";
    const cause = tracker.add(event);
    if (!cause) continue;
    const state = { cause, beacon: tracker.beacon(beacon) as Beacon };
    const { shown } = state.beacon;
    const first = firsts.find((old) => includes(shown, markOf(old.beacon.shown.first))) ?? state;
    if (first === state) firsts.push(state);
    if (first !== alert?.first || newsOf(state) !== newsOf(alert.changed)) alert = { first, changed: state };
  }
  return alert && [tracker.beacon(beacon) as Beacon, alert];
}

function newsOf({ beacon: { shown, doubtfulCancellation } }: AlertState): string {
  const fix = shown.located?.fix;
  return `${shown.category} ${fix?.lat} ${fix?.lon} ${fix?.withinDeg} ${doubtfulCancellation !== null}`;
}

/** Each beacon that the filter lets through, as its latest search has it, most urgent first. */
export function* gatherAlerts(source: ExportSource): Generator<string, [Beacon, Alert][]> {
  const alerts = new Map<Beacon, Alert>();
  for (const id of source.log.beacons(source.filter)) {
    const found = yield* replay(source, id);
    if (found) alerts.set(...found);
  }
  return mostUrgentFirst([...alerts.keys()]).map((beacon) => [beacon, alerts.get(beacon) as Alert]);
}
