import { withPlaceAnswers } from "../../log/place-answers.ts";
import { carriedInto, trackerOver } from "../../log/tracked-search.ts";
import { includes } from "../../tracking/activation.ts";
import { type Beacon, beaconOf, mostUrgentFirst } from "../../tracking/beacon.ts";
import type { HomerEvent } from "../../tracking/events.ts";
import { type Observation, originOf } from "../../tracking/observation.ts";
import { ordered } from "../../tracking/order.ts";
import { type Mark, markOf, type Spell } from "../../tracking/spell.ts";
import type { Tracker } from "../../tracking/tracker.ts";
import type { ExportSource } from "../describe.ts";
import { OUTPUT_PLUGINS } from "../plugin.ts";
import { beaconAlert, homerAlert, homerOrigin, type Link } from "./alert.ts";

/** What this case knew of a beacon just after it logged `cause`. */
interface AlertState {
  cause: Observation;
  beacon: Pick<Beacon, "shown" | "doubtfulCancellation">;
}

// A late message may yet join or split an activation that has been superseded, but not one this far back.
const REPLAYED_ACTIVATIONS = 20;

/** In the order of the log, which is that in which messages could have been sent. Yields so that a caller can pause. */
function* replay(
  { log, filter }: ExportSource,
  beacon: string,
  onMessage?: (cause: Observation, tracker: Tracker) => void,
): Generator<string, Beacon | null> {
  const within = { ...filter, beacon, search: log.latest({ ...filter, beacon })?.search };
  const tracker = trackerOver(log, within);
  const answered = withPlaceAnswers(log);
  for (const event of log.each(within)) {
    yield "";
    const cause = tracker.add(answered(event));
    if (cause) onMessage?.(cause, tracker);
  }
  return tracker.beacon(beacon);
}

/** Of a beacon's foremost activation: the first message, and the last change of kind or position. */
function* chainOf(source: ExportSource, id: string): Generator<string, AlertState[]> {
  const firsts: { mark: Mark; state: AlertState }[] = [];
  let chain: AlertState[] = [];
  const past = new WeakSet<Spell>();
  yield* replay(source, id, (cause, tracker) => {
    const recent = tracker.spellsOf(id).filter((spell) => !past.has(spell));
    const { activations, shown, doubtfulCancellation } = beaconOf(id, recent);
    for (const { spells } of activations.filter(({ superseded }) => superseded).slice(0, -REPLAYED_ACTIVATIONS))
      for (const spell of spells) past.add(spell);
    const state = { cause, beacon: { shown, doubtfulCancellation } };
    const first = firsts.find((old) => includes(shown, old.mark))?.state ?? state;
    if (first === state) firsts.push({ mark: markOf(shown.first), state });
    if (first !== chain[0] || newsOf(state) !== newsOf(chain[1])) chain = [first, state];
  });
  return chain;
}

function* latestOf(source: ExportSource, id: string): Generator<string, AlertState[]> {
  const beacon = yield* replay(source, id);
  return beacon ? [{ cause: beacon.shown.latest, beacon }] : [];
}

/** Only what ranks a beacon is held, since there may be thousands. */
function* mostUrgentIds(source: ExportSource): Generator<string, string[]> {
  const ids = source.onlyHomers ? [] : source.log.beacons({ ...source.filter, noShips: true });
  if (ids.length < 2) return ids;
  const ranked = [];
  for (const id of ids) {
    const beacon = yield* replay(source, id);
    if (!beacon) continue;
    const { category, origin, latest } = beacon.shown;
    ranked.push({ id, shown: { category, origin, latest: ordered(latest.event) } });
  }
  return mostUrgentFirst(ranked).map(({ id }) => id);
}

function newsOf({ beacon: { shown, doubtfulCancellation } }: AlertState): string {
  const fix = shown.located?.fix;
  return `${shown.category} ${fix?.lat} ${fix?.lon} ${fix?.withinDeg} ${!shown.clearest.unclear} ${!doubtfulCancellation}`;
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
 * its first message and its last that was news; or else it ends with its latest. An empty piece only lets a caller pause.
 */
export function* gatherAlerts(source: ExportSource, wanted: "chain" | "latest"): Generator<string | Link[]> {
  const { station } = source;
  for (const id of yield* mostUrgentIds(source)) {
    const states = yield* (wanted === "chain" ? chainOf : latestOf)(source, id);
    if (states.length > 0)
      yield states.map(({ cause, beacon }) => ({ cause: cause.event, alert: beaconAlert(beacon, station) }));
  }
  const answered = withPlaceAnswers(source.log);
  for (const ends of yield* gatherHomers(source))
    yield ends.map((cause) => ({ cause, alert: homerAlert(answered(ends[0]), cause, station) }));
  for (const plugin of OUTPUT_PLUGINS) yield* yield* plugin.chains(source);
}
