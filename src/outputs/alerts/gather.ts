import { carriedInto, trackerOver } from "../../log/tracked-search.ts";
import { includes } from "../../tracking/activation.ts";
import { type Beacon, mostUrgentFirst } from "../../tracking/beacon.ts";
import type { HomerEvent } from "../../tracking/events.ts";
import { type Observation, originOf } from "../../tracking/observation.ts";
import { markOf } from "../../tracking/spell.ts";
import type { ExportSource } from "../describe.ts";
import { homerOrigin } from "./alert.ts";

/** What this case knew of a beacon just after it logged `cause`. */
export interface AlertState {
  cause: Observation;
  beacon: Beacon;
}

/** The chain of messages about a beacon's foremost activation. */
export interface Chain {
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
  let chain = null as Chain | null;
  for (const event of log.each(within)) {
    yield "";
    const cause = tracker.add(event);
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

/** Each beacon that the filter lets through, as its latest search has it, most urgent first. */
export function* gatherChains(source: ExportSource): Generator<string, [Beacon, Chain][]> {
  const chains = new Map<Beacon, Chain>();
  for (const id of source.onlyHomers ? [] : source.log.beacons(source.filter)) {
    const found = yield* replay(source, id);
    if (found) chains.set(...found);
  }
  return mostUrgentFirst([...chains.keys()]).map((beacon) => [beacon, chains.get(beacon) as Chain]);
}

/** The latest homer on each channel at each station, as its start and its latest event. Real ones come first, and then the latest. */
export function* gatherHomers({ log, filter }: ExportSource): Generator<string, [HomerEvent, HomerEvent][]> {
  const homers = new Map<string, [HomerEvent, HomerEvent]>();
  // A homer that was carried into a search began in the one before.
  const { search, ...others } = filter;
  for (const event of filter.beacon ? [] : (log.each({ ...others, types: ["homer"] }) as Iterable<HomerEvent>)) {
    yield "";
    if (search !== undefined && event.search > search) break;
    const key = `${event.station} ${event.channelHz} ${originOf(event)}`;
    const start = event.state === "on" ? event : homers.get(key)?.[0];
    if (start) homers.set(key, [start, event]);
  }
  const rank = ([start]: HomerEvent[]): number => Number(homerOrigin(start) === "real");
  const carried = search === undefined ? [] : carriedInto(log, search);
  return [...homers.values()]
    .filter(([, latest]) => search === undefined || latest.search === search || carried.includes(latest.uid))
    .sort((a, b) => rank(b) - rank(a) || b[1].id - a[1].id);
}
