import { withPlaceAnswers } from "../../log/place-answers.ts";
import { carriedInto, trackerOver } from "../../log/tracked-search.ts";
import { includes } from "../../tracking/activation.ts";
import { type Beacon, mostUrgentFirst } from "../../tracking/beacon.ts";
import type { HomerEvent } from "../../tracking/events.ts";
import { type Observation, originOf } from "../../tracking/observation.ts";
import { markOf } from "../../tracking/spell.ts";
import type { ExportSource } from "../describe.ts";
import { OUTPUT_PLUGINS } from "../plugin.ts";
import { beaconAlert, homerAlert, homerOrigin, type Link } from "./alert.ts";

/** What this case knew of a beacon just after it logged `cause`. */
interface AlertState {
  cause: Observation;
  beacon: Beacon;
}

/** The chain of messages about a beacon's foremost activation. */
interface Chain {
  first: AlertState;
  /** The last change of kind or position; `first` if there has been none. */
  changed: AlertState;
}

/** In the order of the log, which is that in which messages could have been sent. Yields so that a caller can pause. */
function* replay({ log, filter }: ExportSource, beacon: string): Generator<string, [Beacon, Chain] | null> {
  const [latest] = log.events({ ...filter, beacon }, 1, "newest first");
  const within = { ...filter, beacon, search: latest.search };
  const tracker = trackerOver(log, within);
  const firsts: AlertState[] = [];
  const answered = withPlaceAnswers(log);
  let chain = null as Chain | null;
  for (const event of log.each(within)) {
    yield "";
    const cause = tracker.add(answered(event));
    if (!cause) continue;
    const state = { cause, beacon: tracker.beacon(beacon) as Beacon };
    const { shown } = state.beacon;
    const first = firsts.find((old) => includes(shown, markOf(old.beacon.shown.first))) ?? state;
    if (first === state) firsts.push(state);
    if (first !== chain?.first || newsOf(state) !== newsOf(chain.changed)) chain = { first, changed: state };
  }
  return chain && [tracker.beacon(beacon) as Beacon, chain];
}

function newsOf({ beacon: { shown, doubtfulCancellation } }: AlertState): string {
  const fix = shown.located?.fix;
  return `${shown.category} ${fix?.lat} ${fix?.lon} ${fix?.withinDeg} ${doubtfulCancellation !== null}`;
}

/** The latest homer on each channel at each station, as its start and its latest event. Real ones come first, and then the latest. */
function* gatherHomers({ log, filter }: ExportSource): Generator<string, [HomerEvent, HomerEvent][]> {
  const homers = new Map<string, [HomerEvent, HomerEvent]>();
  // A homer that was carried into a search began in the one before.
  const { search, ...others } = filter;
  for (const event of filter.beacon ? [] : (log.each({ ...others, types: ["homer"] }) as Iterable<HomerEvent>)) {
    yield "";
    if (search !== undefined && event.search > search) break;
    const key = `${event.station} ${event.channelHz} ${originOf(event)}`;
    if (event.resumed && homers.has(key)) continue;
    const start = event.state === "on" ? event : homers.get(key)?.[0];
    if (start) homers.set(key, [start, event]);
  }
  const rank = ([start]: HomerEvent[]): number => Number(homerOrigin(start) === "real");
  const carried = search === undefined ? [] : carriedInto(log, search);
  return [...homers.values()]
    .filter(([, latest]) => search === undefined || latest.search === search || carried.includes(latest.uid))
    .sort((a, b) => rank(b) - rank(a) || b[1].id - a[1].id);
}

/**
 * Beacons as their latest searches have them, most urgent first; then homers; then the plug-ins'. Each alert comes as
 * its first message, its last that was news and, last of all, its latest. An empty piece only lets a caller pause.
 */
export function* gatherAlerts(source: ExportSource): Generator<string | Link[]> {
  const { log, filter, station } = source;
  const chains = new Map<Beacon, Chain>();
  for (const id of source.onlyHomers ? [] : log.beacons(filter)) {
    const found = yield* replay(source, id);
    if (found) chains.set(...found);
  }
  for (const latest of mostUrgentFirst([...chains.keys()])) {
    const { first, changed } = chains.get(latest) as Chain;
    const states = [first, changed, { cause: latest.shown.latest, beacon: latest }];
    yield states.map(({ cause, beacon }) => ({ cause: cause.event, alert: beaconAlert(beacon, station) }));
  }
  const answered = withPlaceAnswers(log);
  for (const ends of yield* gatherHomers(source))
    yield ends.map((cause) => ({ cause, alert: homerAlert(answered(ends[0]), cause, station) }));
  for (const plugin of OUTPUT_PLUGINS) yield* yield* plugin.chains(source);
}
