// Where a search is going. Only the choice is stored, so that it follows a later alert, a new fix or a better estimate.
import { type Coded, coded } from "../common/coded.ts";
import { boxRadiusM, type Position } from "../common/position.ts";
import { bestFirst, type CenterPosition } from "../input/hex/center-positions.ts";
import { MOST_SHOWN } from "../tracking/beacon-picture.ts";
import { estimateOf } from "../tracking/hunt/hunt-picture.ts";
import { type Moment, momentOf, type Now } from "../tracking/moment.ts";
import type { Origin } from "../tracking/observation.ts";
import type { Tracker } from "../tracking/tracker.ts";
import { type KeptAlert, keptAlerts } from "./center-alerts.ts";
import type { Log } from "./log.ts";
import type { GivenPlace, Memos } from "./memos.ts";
import type { Search, SearchRecord } from "./search-record.ts";
import { TrackedSearch } from "./tracked-search.ts";

export interface Destination extends Position {
  /** Names it while it moves. */
  key: string;
  source: "center" | "beacon" | "estimate" | "find" | GivenPlace["source"];
  /** The beacon or the target that it is for. */
  id?: string;
  origin?: Origin;
  /** How far out it may be, if that is known. For an estimate that is at even odds. */
  errorM: number | null;
  given?: Moment;
  /** For a centre's. */
  center?: CenterPosition & Pick<KeptAlert, "detected">;
  cautions: Coded[];
}

export interface Searching {
  log: Log;
  search: number;
  record(): SearchRecord | undefined;
  now: Now;
  tracker(): Tracker;
}

/** Of any search, from the log alone. Its moments have no ages. */
export function searchingIn(log: Log, record: Search, known?: Tracker): Searching {
  const now = { boot: Number.NaN, monotonicS: 0, utcMs: null };
  return {
    log,
    search: record.id,
    record: () => record,
    now,
    tracker: () => known ?? new TrackedSearch(log, record.id).tracker,
  };
}

const MOST_PLACES = 10;
export const FIND_KEY = "find";

export const centerKey = (hexId: string): string => `center ${hexId}`;
const placeKey = ({ lat, lon }: Position): string => `place ${lat},${lon}`;

const keptIn = (log: Log, search = log.currentSearch): Memos["destination:1"] =>
  log.recall(`destination:${search}`) ?? { key: null, places: [] };

function ofAlert({ hexId: id, positions, detected, cautions }: KeptAlert): Destination[] {
  const isUnresolved = positions.length > 1 && positions.every(({ kind }) => kind.startsWith("Doppler"));
  return bestFirst(positions).map((position, rank) => {
    const { lat, lon, errorM, withinDeg } = position;
    return {
      // A later alert may swap A and B, so any but the best goes by its place.
      key: rank === 0 ? centerKey(id) : `${centerKey(id)} ${lat},${lon}`,
      source: "center",
      id,
      lat,
      lon,
      errorM: errorM ?? (withinDeg ? Math.round(boxRadiusM(position, withinDeg)) : null),
      center: { ...position, detected },
      cautions: isUnresolved ? [...cautions, coded("go.mirror")] : cautions,
    };
  });
}

export function findIn({ record }: Searching): Destination[] {
  const { foundPlace, foundId, foundTime: time = null } = record() ?? {};
  if (!foundPlace) return [];
  const { lat, lon, accuracyM: errorM = null } = foundPlace;
  const given = time === null ? undefined : { time, ageS: null, uptimeS: null };
  return [{ key: FIND_KEY, source: "find", id: foundId || undefined, lat, lon, errorM, given, cautions: [] }];
}

/** By the first word of their keys, in the order in which they are offered. */
const SOURCES: Record<string, (searching: Searching) => Destination[]> = {
  find: findIn,
  beacon: ({ tracker, now }) =>
    tracker()
      .beacons()
      .slice(0, MOST_SHOWN)
      .flatMap(({ id, shown: { located, category, origin } }) => {
        if (!located || category === "system") return [];
        const { lat, lon, radiusM: errorM, staleness } = located.fix;
        const cautions = [
          ...(category === "distress" ? [] : [coded("go.noDistress", { category: coded(`category.${category}`) })]),
          ...(staleness ? [coded("place.stale", { staleness })] : []),
        ];
        const given = momentOf(located.event, now);
        return { key: `beacon ${id}`, source: "beacon" as const, id, origin, lat, lon, errorM, given, cautions };
      }),
  estimate: ({ tracker, now }) =>
    tracker()
      .hunts.all()
      .flatMap((hunt) => {
        const [{ origin, targets, target: id, counted }, estimate] = [hunt, estimateOf(hunt)];
        if (!estimate) return [];
        const { lat, lon, evenOddsM: errorM } = estimate;
        const given = momentOf(counted[counted.length - 1], now);
        const key = `estimate ${origin} ${targets.join(" ")}`;
        return { key, source: "estimate" as const, id, origin, lat, lon, errorM, given, cautions: [] };
      }),
  center: ({ log, search }) => keptAlerts(log, search).flatMap(ofAlert),
  place: ({ log, search, now }) =>
    keptIn(log, search).places.map((place) => ({
      ...place,
      key: placeKey(place),
      given: momentOf(place.given, now),
      cautions: [],
    })),
};

export const destinationsIn = (searching: Searching): Destination[] =>
  Object.values(SOURCES).flatMap((source) => source(searching));

/** What the search was told, as against what it found out. */
export const toldIn = (searching: Searching): Destination[] => [
  ...SOURCES.center(searching),
  ...SOURCES.place(searching)
    .filter(({ source }) => source === "pasted")
    .reverse(),
];

/** Null if none was chosen, or it is gone. */
export function destinationOf(searching: Searching): Destination | null {
  const { key } = keptIn(searching.log, searching.search);
  if (key === null) return null;
  const [source, ...names] = key.split(" ");
  const all = SOURCES[source](searching);
  // A hunt may have been joined or parted since, and an alert replaced.
  const isHeir = ({ key: other, origin }: Destination): boolean =>
    source === "estimate"
      ? origin === names[0] && other.split(" ").includes(names[1])
      : source === "center" && other === centerKey(names[0]);
  return all.find((each) => each.key === key) ?? all.find(isHeir) ?? null;
}

export function goTo(log: Log, key: string | null): void {
  log.remember(`destination:${log.currentSearch}`, { ...keptIn(log), key });
}

/** The first place stays, since it is what the search set out for. */
export function goToPlace(log: Log, place: GivenPlace): void {
  const key = placeKey(place);
  const places = [place, ...keptIn(log).places.filter((each) => placeKey(each) !== key)];
  const kept = places.length > MOST_PLACES ? places.toSpliced(-2, 1) : places;
  log.remember(`destination:${log.currentSearch}`, { key, places: kept });
}

/** For a search that is about to be joined to the one before. Gives the call that carries its choice over. */
export function carryDestination(log: Log): () => void {
  const { key, places } = keptIn(log);
  return () => {
    for (const place of places.toReversed()) goToPlace(log, place);
    if (key) goTo(log, key);
  };
}
