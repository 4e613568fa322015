import { round } from "../../common/numbers.ts";
import { rangeAndBearing } from "../../common/position.ts";
import { type Activation, countsOf } from "../../tracking/activation.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import { heardTimeOf } from "../../tracking/events.ts";
import { frequencyTarget } from "../../tracking/hunt/events.ts";
import { estimateOf } from "../../tracking/hunt/hunt-picture.ts";
import type { Hunt, TrailEvent } from "../../tracking/hunt/hunts.ts";
import { originOf } from "../../tracking/observation.ts";
import { inOrder } from "../../tracking/order.ts";
import { nameOfTarget } from "../../tracking/roll-call/names.ts";
import { lastCeased, type Score, type Timed } from "../../tracking/score/score.ts";
import type { Sounding } from "../../tracking/score/soundings.ts";
import { kindOf } from "../describe.ts";
import { BYTE_ORDER_MARK, type Cell, csvRow } from "./csv.ts";
import type { SearchReport, Told } from "./search-report.ts";

type Cells = Record<string, Cell>;

const secondsOf = (timed: Timed | null): Cell => (timed?.afterS == null ? null : round(timed.afterS, 1));

function scoreCells(score: Score): Cells {
  const { firstHomer, firstBurst, homers, bursts, source, watches } = score;
  const ceased = lastCeased(score);
  const since = (timed: Timed | null): Cell => timed && timed.since + (watches.length > 1 ? ` ${timed.watch}` : "");
  return {
    firstHomerS: secondsOf(firstHomer),
    firstBurstS: secondsOf(firstBurst),
    homerCeasedTime:
      ceased && ceased.event.stoppedAfter === undefined ? (heardTimeOf(ceased.event) ?? "time not set") : null,
    burstsReceived: bursts,
    homerCeasedS: secondsOf(ceased),
    homerState: homers.length === 0 ? "not heard" : ceased ? "ceased" : "no end heard",
    homerAlreadyOn: firstHomer && String(firstHomer.carried),
    firstHomerSince: since(firstHomer),
    firstBurstSince: since(firstBurst),
    homerCeasedSince: since(ceased),
    scoreSource: source,
  };
}

function recordCells({ search, firstDetection }: SearchReport): Cells {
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

function findCells({ search }: SearchReport): Cells {
  const { foundId, foundPlace, silencedTime, make, model, registration, owner } = search;
  const place = { foundLat: foundPlace?.lat, foundLon: foundPlace?.lon, foundSource: foundPlace?.source };
  return { foundId, ...place, silencedTime, make, model, registration, owner };
}

const TOLD_COLUMNS = ["toldKind", "toldLat", "toldLon", "toldErrorM", "offM", "offFrom"];

function toldCells({ id, source, center, lat, lon, errorM, actual }: Told): Cells {
  const off = actual && {
    offM: Math.round(rangeAndBearing({ lat, lon }, actual).rangeM),
    offFrom: actual.isFind ? "find" : "beacon",
  };
  return { row: "told", id, toldKind: center?.kind ?? source, toldLat: lat, toldLon: lon, toldErrorM: errorM, ...off };
}

function beaconCells(beacon: Beacon | undefined): Cells {
  const fix = beacon?.shown.located?.fix;
  const latest = beacon?.shown.latest.event;
  return {
    beacon: beacon?.id,
    kind: latest && kindOf(latest),
    country: latest && "country" in latest ? latest.country : null,
    protocol: latest && ("protocol" in latest ? latest.protocol : "device" in latest ? latest.device : null),
    lat: fix?.lat,
    lon: fix?.lon,
    bursts: beacon?.count,
    firstHeardTime: beacon && inOrder(beacon.activations, ({ first }) => first)[0].first.event.time,
    lastHeardTime: beacon?.activations.at(-1)?.latest.event.time,
  };
}

function huntCells(hunt: Hunt | undefined, trail: TrailEvent[]): Cells {
  const estimate = hunt && estimateOf(hunt);
  return {
    hunted: hunt && (hunt.origin === "real" ? hunt.target : `${hunt.origin} ${hunt.target}`),
    bearings: hunt?.counted.length,
    estimateLat: estimate?.lat,
    estimateLon: estimate?.lon,
    regionAreaM2: estimate?.areaM2,
    regionReachM: estimate?.reachM,
    trailPoints: hunt && trail.filter(({ target }) => hunt.targets.includes(target)).length,
  };
}

/** Apart from a beacon's own columns, so that a program which reads those finds each beacon once. */
const DETAIL_COLUMNS = [
  "row",
  "id",
  "listedAs",
  "heardAs",
  "heardBy",
  "fromTime",
  "toTime",
  "lengthS",
  "count",
  "countByOthers",
];

function activationCells(activation: Activation): Cells {
  const { first, latest } = activation;
  const { own, others } = countsOf(activation);
  return {
    id: first.id,
    heardAs: kindOf(latest.event),
    heardBy: [...others.keys()].join(", "),
    fromTime: first.event.time,
    toTime: latest.event.time,
    count: own,
    countByOthers: [...others.values()].reduce((sum, count) => sum + count, 0),
  };
}

function soundingCells({ on, off, first, heardHz, carried, lengthS }: Sounding): Cells {
  return {
    row: carried ? "homer already on" : "homer",
    id: heardHz === null ? null : frequencyTarget(heardHz),
    heardAs: originOf(first),
    heardBy: first.station,
    fromTime: on && heardTimeOf(on),
    toTime: off && (off.stoppedAfter === undefined ? heardTimeOf(off) : off.stoppedAfter),
    lengthS: lengthS === null ? null : round(lengthS, 1),
  };
}

function* rowsOf({ beacons, hunts, soundings, trail, names, told, neverHeard }: SearchReport): Generator<Cells> {
  for (const beacon of beacons)
    yield { row: "beacon", id: beacon.id, listedAs: names.ofBeacon(beacon.id), ...beaconCells(beacon) };
  for (const hunt of hunts)
    yield { row: "hunt", id: hunt.target, listedAs: nameOfTarget(names, hunt.target), ...huntCells(hunt, trail) };
  for (const { id, activations } of beacons)
    yield* activations.map((each) => ({ row: "activation", listedAs: names.ofBeacon(id), ...activationCells(each) }));
  for (const each of soundings) yield { ...soundingCells(each), listedAs: names.ofHomer(each.heardHz) };
  yield* told.map(toldCells);
  for (const { id, name } of neverHeard) yield { row: "never heard", id, listedAs: name };
}

/** A row for each beacon, hunt, activation, homer, told place and absentee, each with the score and the record; one if there was none. */
export function* searchCsv(report: SearchReport): Generator<string> {
  const shared = { ...scoreCells(report.score), ...recordCells(report) };
  const find = findCells(report);
  const columns = [
    ...Object.keys({ ...shared, ...beaconCells(undefined), ...huntCells(undefined, []) }),
    ...DETAIL_COLUMNS,
    ...Object.keys(find),
    ...TOLD_COLUMNS,
  ];
  const lineOf = (row: Cells): string => csvRow(columns.map((name) => row[name] ?? shared[name] ?? find[name]));
  const lines = rowsOf(report).map(lineOf);
  yield BYTE_ORDER_MARK + csvRow(columns) + (lines.next().value ?? lineOf({}));
  yield* lines;
}
