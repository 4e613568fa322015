import type { Log } from "../log/log.ts";
import type { Search } from "../log/search-record.ts";
import { restoreWatch } from "../station/restore-watch.ts";
import { byUrgency } from "../watch/beacon-picture.ts";
import type { BeaconTrack } from "../watch/beacon-track.ts";
import { fixOf, type LoggedEvent } from "../watch/events.ts";
import { BYTE_ORDER_MARK, csvRow } from "./csv.ts";
import type { Cell } from "./flat-event.ts";

/** A search's record, with what was heard during it. */
export interface SearchReport {
  search: Search;
  /** The first homer or beacon event, system beacons aside. */
  firstDetection: LoggedEvent | null;
  /** Most urgent first. */
  beacons: BeaconTrack[];
}

export function searchReport(log: Log, id: number): SearchReport | null {
  const search = log.searches().find((each) => each.id === id);
  if (!search) return null;
  const beacons = [...restoreWatch(log, id).beacons.values()].sort(byUrgency);
  const firsts = [
    ...beacons.filter(({ category }) => category !== "system").map(({ first }) => first),
    ...log.events({ search: id, types: ["homer"] }, 1),
  ];
  const [firstDetection = null] = firsts.sort((a, b) =>
    a.time && b.time ? a.time.localeCompare(b.time) : a.id - b.id,
  );
  return { search, firstDetection, beacons };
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

function beaconCells(track: BeaconTrack | undefined): Record<string, Cell> {
  const fix = track?.located && fixOf(track.located);
  const latest = track?.latest;
  return {
    beacon: track?.id,
    kind: latest?.drill ? "drill" : track?.category,
    country: latest?.type === "burst" ? latest.country : null,
    protocol: latest?.type === "burst" ? latest.protocol : latest?.device,
    lat: fix?.lat,
    lon: fix?.lon,
    bursts: track?.count,
    firstHeardTime: track?.first.time,
    lastHeardTime: latest?.time,
  };
}

/** A row for each beacon, each with the whole record; one row if there was none. */
export function searchCsv(report: SearchReport): string {
  const tracks = report.beacons.length > 0 ? report.beacons : [undefined];
  const rows = tracks.map((track) => ({ ...recordCells(report), ...beaconCells(track) }));
  return BYTE_ORDER_MARK + [Object.keys(rows[0]), ...rows.map(Object.values)].map(csvRow).join("");
}
