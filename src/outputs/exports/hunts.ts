// What the map formats draw of a hunt: its bearings, its estimate and region, and the cases' trails.

import type { MultiPolygon } from "geojson";
import { decimalDegrees, estimateStepDeg } from "../../common/format-position.ts";
import type { Position } from "../../common/position.ts";
import { type Hunt, Hunts, lineOf, type TrailEvent } from "../../tracking/hunt/hunts.ts";
import { type Step, stretchesOf, type Warmth } from "../../tracking/hunt/trail.ts";
import { type Origin, originOf } from "../../tracking/observation.ts";
import { factLines } from "../../words/events/description.ts";
import { bearingWords, methodWords, targetsWords, targetWords } from "../../words/events/hunt.ts";
import { area, roughDistance } from "../../words/format.ts";
import { say } from "../../words/say.ts";
import { type ExportSource, timeOf } from "../describe.ts";
import { called, ListedNames } from "../names.ts";
import { OUTPUT_PLUGINS } from "../plugin.ts";
import { waypoints } from "./waypoints.ts";

export type HuntStyle = "bearing" | "estimate" | "region" | "destination" | Warmth;

export interface HuntFeature {
  name: string;
  lines: string[];
  style: HuntStyle;
  time?: string | null;
  /** For programs. */
  properties: { type: "bearing" | "estimate" | "region" | "trail" | "destination" | "find"; target: string } & Record<
    string,
    unknown
  >;
  shape: { point: Position } | { line: Position[] } | { region: MultiPolygon };
}

const marked = (origin: Origin, name: string): string =>
  origin === "real" ? name : `${say(`capitals.${origin}`)} ${name}`;

function* featuresOfHunt(hunt: Hunt, name: string | null, ownStation: string): Generator<HuntFeature> {
  const { target, targets, origin, located } = hunt;
  const subject = called(targetsWords(targets), name);
  for (const bearing of hunt.bearings.filter(({ uid }) => !hunt.struck.has(uid))) {
    const { bearingDeg, sigmaDeg, method, time, station = ownStation } = bearing;
    yield {
      name: marked(origin, say("export.bearing", { bearing: bearingWords(bearing), subject })),
      lines: factLines({
        from: decimalDegrees(bearing.from),
        kind: methodWords(method),
        taken: timeOf(bearing),
        by: station,
      }),
      style: "bearing",
      time,
      properties: { type: "bearing", target: bearing.target, origin, bearingDeg, sigmaDeg, method, time, station },
      shape: { line: lineOf(bearing, located) },
    };
  }
  const { region } = located;
  if (!region) return;
  const lines = [
    say("export.grounds", { count: hunt.counted.length }),
    "reason" in located
      ? say(located.reason)
      : say("export.extent", { area: area(located.areaM2), reach: roughDistance(located.reachM) }),
  ];
  yield {
    name: marked(origin, say("export.region", { subject })),
    lines,
    style: "region",
    properties: { type: "region", target, origin },
    shape: { region },
  };
  if ("reason" in located) return;
  for (const [rank, { probability, ...point }] of located.candidates.entries()) {
    yield {
      name: marked(origin, say("export.estimate", { rank, subject })),
      lines: [say("export.near", { place: decimalDegrees(point, estimateStepDeg(located)) }), ...lines],
      style: "estimate",
      properties: { type: "estimate", target, origin, probability, reachM: located.reachM },
      shape: { point },
    };
  }
}

/** A trail may be long, so only its first event is held whole. */
interface Trail {
  first: TrailEvent;
  steps: Step[];
}

function* featuresOfTrail({ first, steps }: Trail, name: string | null, ownStation: string): Generator<HuntFeature> {
  const { target, station = ownStation } = first;
  const origin = originOf(first);
  for (const { warmth, points } of stretchesOf(steps)) {
    yield {
      name: marked(origin, say("export.trail", { station, subject: called(targetWords(target), name), warmth })),
      lines: [say("export.trailMeaning")],
      style: warmth,
      properties: { type: "trail", target, origin, station, warmth },
      shape: { line: points },
    };
  }
}

/** Each search's hunts are kept apart. A null only lets a caller pause. */
export function* huntFeatures(source: ExportSource): Generator<HuntFeature | null> {
  const names = new ListedNames(source.log);
  for (const plugin of OUTPUT_PLUGINS) yield* plugin.features(source, names);
  yield* waypoints(source);
  const { log, filter, station } = source;
  const { beacon, category, ...when } = filter;
  const types = ["bearing", "trail"].filter((type) => !category && (filter.types?.includes(type) ?? true));
  if (types.length === 0) return;
  const searches = new Map<number, Hunts>();
  const trails = new Map<string, Trail>();
  for (const event of log.each({ ...when, types })) {
    yield null;
    if (event.type === "trail" && (beacon ?? event.target) === event.target) {
      const key = [event.search, event.target, originOf(event), event.station].join(" ");
      trails.getOrInsert(key, { first: event, steps: [] }).steps.push({ from: event.from, levelDbHz: event.levelDbHz });
    } else if (event.type === "bearing") searches.getOrInsertComputed(event.search, () => new Hunts()).add(event);
  }
  // A bearing stays struck out, and a hunt joined, whatever the filter says of when that was done.
  const turns = searches.size > 0 ? [...log.each({ types: ["strike", "reinstate", "join"] })] : [];
  for (const [search, hunts] of searches) {
    for (const turn of turns) if (turn.type !== "join" || turn.search === search) hunts.add(turn);
    for (const hunt of hunts.all().filter(({ targets }) => beacon === undefined || targets.includes(beacon)))
      yield* featuresOfHunt(hunt, names.of(search, hunt.target), station);
  }
  for (const trail of trails.values()) yield* featuresOfTrail(trail, names.ofEvent(trail.first), station);
}
