import type { Position } from "../common/position.ts";
import type { Hunter } from "../station/drill/hunter.ts";
import type { Status } from "../station/status.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { Hunt } from "../tracking/hunt/hunts.ts";
import type { StationPicture } from "../tracking/picture.ts";
import { destinationName, uncertaintyWords } from "../words/destination.ts";
import { ago, joined, plusMinus, strength, when } from "../words/format.ts";
import { say } from "../words/say.ts";
import { stalenessWords } from "./beacon-words.ts";

/** One thing on the map, as assets/map.js draws it. */
export interface MapMark extends Position {
  /** A beacon's category, `drill` for whatever is not real, `estimate`, `center`, `own` or `station`. */
  kind: string;
  lines: string[];
  /** Stays on the label even when that is cut short. */
  warning?: string;
  /** The view is fitted to hold it. */
  framed: boolean;
  resolutionDeg?: number;
  /** Half the side of the box in which the beacon is. */
  withinDeg?: number;
  /** Oldest first. */
  track?: Position[];
}

/** An area under everything else, as assets/map-outlines.js draws it. */
export interface MapOutline {
  /** As GeoJSON has them, except that one may run on past 180°. */
  polygons: number[][][][];
  /** Its label. */
  mark: MapMark;
  /** The page was opened to show it. */
  isAsked: boolean;
  /** For the map's key, since an area may fill the view with its label far outside. */
  legend: { href: string; textContent: string; className: string };
}

/** The beacon that was asked for or, failing that, the most urgent that has a position. */
export function chosenBeacon({ signals }: Status, id: string | undefined): BeaconPicture | undefined {
  return (
    signals.beacons.find((beacon) => beacon.id === id) ?? signals.beacons.find(({ fix }) => fix) ?? signals.beacons[0]
  );
}

export function beaconMarks(
  beacons: BeaconPicture[],
  framedId: string | undefined,
  trackOf: (beacon: BeaconPicture) => Position[],
): MapMark[] {
  // A far-off test must not shrink a distress to a dot.
  const mostUrgent = beacons.find(({ fix }) => fix)?.category;
  return beacons.flatMap((beacon) => {
    const { id, name: listed, category, origin, fix, count, stations } = beacon;
    if (!fix) return [];
    const name = `${say(`map.${origin === "real" ? category : origin}`)} ${listed ?? id}`;
    const via = count === 0 && say("page.via", { station: stations[0]?.name });
    return {
      lat: fix.lat,
      lon: fix.lon,
      kind: origin === "real" ? category : "drill",
      lines: [name, ...(listed ? [id] : []), joined(when(fix.heard, true), plusMinus(fix.withinDeg), via)],
      warning: stalenessWords(fix) ?? undefined,
      framed: framedId === undefined ? category === mostUrgent : id === framedId,
      resolutionDeg: fix.resolutionDeg,
      withinDeg: fix.withinDeg,
      track: trackOf(beacon),
    };
  });
}

/** Where bearings put the hunted target and, once a drill's is found, where it really was. */
export function estimateMarks({ practice }: Status, hunt: Hunt | undefined): MapMark[] {
  const candidates = hunt && "candidates" in hunt.located ? hunt.located.candidates : [];
  const marks = candidates.map(({ lat, lon }, rank) => {
    const lines = [
      rank === 0 ? say("map.estimate") : say("map.lessLikely"),
      say("map.fromBearings", { count: hunt?.counted.length ?? 0 }),
    ];
    return { lat, lon, kind: "estimate", lines, framed: true };
  });
  return practice?.found
    ? [{ ...practice.found, kind: "drill", lines: [say("map.found")], framed: true }, ...marks]
    : marks;
}

/** The rest of a drill's class, for a screen that is told of them. */
export function hunterMarks({ practice }: Status, hunters: Hunter[]): MapMark[] {
  return (practice?.others ?? []).map(({ hunter: number, lat, lon }) => {
    const track = hunters[number - 1]?.track;
    return { lat, lon, kind: "station", lines: [say("class.hunter", { number })], framed: true, track };
  });
}

/** Any other destination has a mark of its own already. */
export function destinationMarks({ destination }: Status): MapMark[] {
  if (!destination || ["center", "beacon", "estimate"].includes(destination.source)) return [];
  const { lat, lon } = destination;
  return [
    { lat, lon, kind: "center", lines: [destinationName(destination), uncertaintyWords(destination)], framed: true },
  ];
}

function stationLines({ name, homer }: StationPicture, chosen: BeaconPicture | undefined): string[] {
  const heard = chosen?.stations.find((station) => station.name === name);
  const homerLevel = homer?.state === "on" ? (strength(homer.cn0DbHz) ?? say("map.homerIsOn")) : say("map.stopped");
  return [
    name,
    heard && joined(say("map.beaconLevel", { level: strength(heard.cn0DbHz) ?? say("map.heard") }), ago(heard.heard)),
    homer && joined(say("map.homerLevel", { level: homerLevel }), ago(homer.heard)),
  ].filter((line) => typeof line === "string");
}

/** This case and the others, each with the level at which it hears the chosen beacon. */
export function stationMarks({ position, signals, practice }: Status, chosen: BeaconPicture | undefined): MapMark[] {
  const others = signals.stations.flatMap((station): MapMark[] => {
    if (!station.position) return [];
    const lines = stationLines(station, chosen);
    return [{ ...station.position, kind: "station", lines, framed: true }];
  });
  if (!position) return others;
  const level = strength(chosen?.latestOwn?.cn0DbHz ?? null);
  const lines = practice?.hunter
    ? [say("class.hunter", { number: practice.hunter })]
    : [say("page.thisCase"), ...(level ? [say("map.beaconLevel", { level })] : [])];
  return [{ lat: position.lat, lon: position.lon, kind: "own", lines, framed: true }, ...others];
}
