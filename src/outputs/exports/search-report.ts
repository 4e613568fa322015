import type { Log } from "../../log/log.ts";
import type { Search } from "../../log/search-record.ts";
import { TrackedSearch } from "../../log/tracked-search.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import { beaconTypeOf, type LoggedEvent } from "../../tracking/events.ts";
import { estimateOf } from "../../tracking/hunt/hunt-picture.ts";
import type { Hunt, TrailEvent } from "../../tracking/hunt/hunts.ts";
import { inOrder, orderOf } from "../../tracking/order.ts";
import { kindOf } from "../describe.ts";
import { BYTE_ORDER_MARK, type Cell, csvRow } from "./csv.ts";

/** A search's record, with what was heard during it. */
export interface SearchReport {
  search: Search;
  /** The first homer or beacon event, system beacons aside. */
  firstDetection: LoggedEvent | null;
  /** Most urgent first. */
  beacons: Beacon[];
  /** Their starts and ends. */
  homers: LoggedEvent[];
  hunts: Hunt[];
  /** The latest part of this case's, for all targets. */
  trail: TrailEvent[];
}

const REPORTED_HOMER_EVENTS = 100;

export function searchReport(log: Log, id: number): SearchReport | null {
  const search = log.searches().find((each) => each.id === id);
  if (!search) return null;
  const { tracker } = new TrackedSearch(log, id);
  const beacons = tracker.beacons();
  const homers = log.events({ search: id, types: ["homer"] }, REPORTED_HOMER_EVENTS);
  const firsts = [
    ...beacons.flatMap(({ activations }) =>
      activations.flatMap(({ first }) => (first.category === "system" ? [] : first.event)),
    ),
    ...homers.slice(0, 1),
  ];
  const [firstDetection = null] = inOrder(firsts, (event) => ({ event, order: orderOf(event) }));
  return { search, firstDetection, beacons, homers, hunts: tracker.hunts.all(), trail: tracker.hunts.trail };
}

function recordCells({ search, firstDetection }: SearchReport): Record<string, Cell> {
  return {
    search: search.id,
    name: search.name,
    category: search.category,
    outcome: search.outcome,
    people: search.people,
    notes: search.notes,
    firstDetectionTime: firstDetection && (firstDetection.time ?? "time not set"),
    handedOverTime: search.handedOverTime,
    foundTime: search.foundTime,
  };
}

function beaconCells(beacon: Beacon | undefined): Record<string, Cell> {
  const fix = beacon?.shown.located?.fix;
  const latest = beacon?.shown.latest.event;
  return {
    beacon: beacon?.id,
    kind: latest && kindOf(latest),
    country: latest && "country" in latest ? latest.country : null,
    protocol: latest && ("protocol" in latest ? latest.protocol : beaconTypeOf(latest).whose(latest)),
    lat: fix?.lat,
    lon: fix?.lon,
    bursts: beacon?.count,
    firstHeardTime: beacon?.shown.first.event.time,
    lastHeardTime: latest?.time,
  };
}

function huntCells(hunt: Hunt | undefined, trail: TrailEvent[]): Record<string, Cell> {
  const estimate = hunt && estimateOf(hunt);
  return {
    hunted: hunt && (hunt.origin === "real" ? hunt.target : `${hunt.origin} ${hunt.target}`),
    bearings: hunt?.counted.length,
    estimateLat: estimate?.lat,
    estimateLon: estimate?.lon,
    regionAreaM2: estimate?.areaM2,
    regionReachM: estimate?.reachM,
    trailPoints: hunt && trail.filter(({ target }) => target === hunt.target).length,
  };
}

/** A row for each beacon and then for each hunt, each with the whole record; one row if there was none. */
export function searchCsv(report: SearchReport): string {
  const row = (beacon?: Beacon, hunt?: Hunt) => ({
    ...recordCells(report),
    ...beaconCells(beacon),
    ...huntCells(hunt, report.trail),
  });
  const rows = [...report.beacons.map((beacon) => row(beacon)), ...report.hunts.map((hunt) => row(undefined, hunt))];
  if (rows.length === 0) rows.push(row());
  return BYTE_ORDER_MARK + [Object.keys(rows[0]), ...rows.map(Object.values)].map(csvRow).join("");
}
