// What `safet locate` makes of one beacon's Doppler points, with any bearings on it.

import type { Position } from "../../common/position.ts";
import { type DopplerPoint, locateByDoppler, passesAmong } from "../../satellites/doppler/locate.ts";
import { resolveSide } from "../../satellites/doppler/resolve.ts";
import type { Orbit } from "../../satellites/orbit/orbit.ts";
import {
  candidateWords,
  ellipseWords,
  passWarnings,
  passWords,
  sideWords,
} from "../../satellites/views/doppler-words.ts";
import { type Bearing, narrowByBearings } from "../../tracking/locate/bearings.ts";
import { regionAround } from "../../tracking/locate/ellipse.ts";
import type { Estimate } from "../../tracking/locate/estimate.ts";
import { say } from "../../words/say.ts";
import type { DrawnPass, DrawnSet } from "./drawing.tsx";

export interface DopplerQuestion {
  points: DopplerPoint[];
  bearings: Bearing[];
  orbitAt(utcMs: number): Orbit;
  heightM?: number;
  encoded?: Position;
}

export interface DopplerAnswer {
  json: object;
  lines: string[];
  warnings: string[];
  /** Null where no pass gave a place. */
  drawn: Omit<DrawnSet, "set"> | null;
  /** Where bearings have narrowed it. */
  narrowed?: Estimate;
}

export function answerByDoppler({ points, bearings, orbitAt, heightM, encoded }: DopplerQuestion): DopplerAnswer {
  const passes: DrawnPass[] = [];
  const failed: { reason: string; from: string }[] = [];
  for (const own of passesAmong(points)) {
    const orbit = orbitAt(own[0].utcMs);
    const solution = locateByDoppler(orbit, own, { heightM });
    if ("reason" in solution) failed.push({ reason: say(solution.reason), from: new Date(own[0].utcMs).toISOString() });
    else passes.push({ orbit, points: own, solution });
  }
  if (passes.length === 0) {
    const [{ reason }] = failed;
    return { json: { reason }, lines: [`No Doppler position. ${reason}`], warnings: [], drawn: null };
  }
  const solutions = passes.map(({ solution }) => solution);
  const resolution = resolveSide(solutions, encoded ? { ...encoded, radiusM: 0 } : null);
  const narrowed = bearings.length > 0 ? narrowByBearings(resolution.candidates, bearings) : undefined;
  if (narrowed === null) resolution.side = "conflict";
  const warnings = [
    ...new Set(solutions.flatMap(passWarnings)),
    ...failed.map(({ from, reason }) => `The points from ${from} were not used. ${reason}`),
    ...(narrowed === null ? ["No candidate is within radio range of where the bearings were taken."] : []),
  ];
  const lines = [
    `By Doppler: ${sideWords(resolution)}`,
    ...resolution.candidates.map((each, rank, all) => `${candidateWords(each, rank, all)}, ${ellipseWords(each)}`),
    ...solutions.map((solution) => `Pass of ${passWords(solution)}`),
  ];
  const side = resolution.side === "ambiguous" && narrowed?.candidates.length === 1 ? "resolved" : resolution.side;
  const json = {
    ...resolution,
    region: regionAround(resolution.candidates),
    ...narrowed,
    side,
    passes: solutions,
    warnings,
  };
  return { json, lines, warnings, drawn: { ...resolution, passes }, narrowed: narrowed ?? undefined };
}
