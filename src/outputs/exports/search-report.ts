import type { Position } from "../../common/position.ts";
import { beginningsOf } from "../../log/beginnings.ts";
import { type KeptAlert, keptAlerts } from "../../log/center-alerts.ts";
import { type Destination, searchingIn, toldIn } from "../../log/destination.ts";
import type { Log } from "../../log/log.ts";
import { expectedIn } from "../../log/roll-calls.ts";
import type { Search } from "../../log/search-record.ts";
import { carriedInto, TrackedSearch } from "../../log/tracked-search.ts";
import { type Expected, namesBeacon, namesHomer } from "../../signals/expected.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import type { HomerEvent, LoggedEvent } from "../../tracking/events.ts";
import type { Hunt, TrailEvent } from "../../tracking/hunt/hunts.ts";
import { inOrder, ordered } from "../../tracking/order.ts";
import { type Names, namesOf } from "../../tracking/roll-call/names.ts";
import { type Score, scoreOf } from "../../tracking/score/score.ts";
import { type Sounding, soundingsOf } from "../../tracking/score/soundings.ts";
import type { Tracker } from "../../tracking/tracker.ts";
import { isFor } from "../closing.ts";

/** A search's record, with what was heard during it. */
export interface SearchReport {
  search: Search;
  score: Score;
  /** The first homer or beacon event, system beacons aside. */
  firstDetection: LoggedEvent | null;
  /** Most urgent first. */
  beacons: Beacon[];
  /** Every station's, oldest first. */
  soundings: Sounding[];
  /** Its roll call, and those on it that no station heard. */
  expected: Expected[];
  neverHeard: Expected[];
  names: Names;
  /** The centres' alerts, and each place that it was told, with where the beacon turned out to be. */
  alerts: KeptAlert[];
  told: Told[];
  hunts: Hunt[];
  /** The latest part of this case's, for all targets. */
  trail: TrailEvent[];
}

export interface Told extends Destination {
  /** The find or, with none, what that beacon sent. */
  actual: (Position & { isFind: boolean }) | null;
}

function withActual(told: Destination, { foundPlace, foundId }: Search, beacons: Beacon[]): Told {
  const sent = beacons.find(({ id }) => told.id && id.startsWith(told.id))?.shown.located?.fix;
  const actual =
    foundPlace && isFor(told, foundId) ? { ...foundPlace, isFind: true } : sent && { ...sent, isFind: false };
  return { ...told, actual: actual ?? null };
}

const ALL = Number.MAX_SAFE_INTEGER;

function wasHeard(expected: Expected, beacons: Beacon[], soundings: Sounding[]): boolean {
  if (expected.kind !== "homer") return beacons.some(({ id }) => namesBeacon(expected, id));
  return soundings.some(({ heardHz }) => namesHomer(expected, heardHz));
}

/** `current` is the tracker of the current search, where that is at hand. */
export function searchReport(log: Log, id: number, current?: Tracker): SearchReport | null {
  const search = log.searches().find((each) => each.id === id);
  if (!search) return null;
  const tracker = (id === log.currentSearch && current) || new TrackedSearch(log, id).tracker;
  const beacons = tracker.beacons();
  const carried = log.events({ uids: carriedInto(log, id) }, ALL).filter((event) => event.search !== id);
  const homers = log.events({ searches: [id], types: ["homer"] }, ALL);
  const soundings = soundingsOf([...carried, ...homers] as HomerEvent[], id);
  const firsts = [
    ...beacons.flatMap(({ activations }) =>
      activations.flatMap(({ first }) => (first.category === "system" ? [] : first.event)),
    ),
    ...soundings.slice(0, 1).map(({ first }) => first),
  ];
  const [firstDetection = null] = inOrder(firsts, ordered);
  const score = scoreOf(beacons, soundings, beginningsOf(log, id));
  const expected = expectedIn(log, id);
  const neverHeard = expected.filter((each) => !wasHeard(each, beacons, soundings));
  return {
    search,
    score,
    firstDetection,
    beacons,
    soundings,
    expected,
    neverHeard,
    names: namesOf(expected),
    alerts: keptAlerts(log, id),
    told: toldIn(searchingIn(log, search, tracker)).map((place) => withActual(place, search, beacons)),
    hunts: tracker.hunts.all(),
    trail: [...tracker.hunts.trail],
  };
}
