// What the map formats draw of Doppler positions. They are estimates, and are drawn as a hunt's are.

import { type ExportSource, kindOf } from "../../outputs/describe.ts";
import type { HuntFeature } from "../../outputs/exports/hunts.ts";
import { called, type ListedNames } from "../../outputs/names.ts";
import { regionAround } from "../../tracking/locate/ellipse.ts";
import { candidateWords, ellipseWords, letterOf, passWords, sideWords } from "../views/doppler-words.ts";
import { gatherSightings } from "./gather.ts";

/** A null only lets a caller pause. */
export function* dopplerFeatures(source: ExportSource, names: ListedNames): Generator<HuntFeature | null> {
  const { types } = source.filter;
  if (types && !types.includes("doppler")) return;
  const gathering = gatherSightings({ ...source, filter: { ...source.filter, types: undefined } });
  let step = gathering.next();
  for (; !step.done; step = gathering.next()) yield null;
  for (const { sighting } of step.value) {
    const { id: target, origin, latest, doppler, passes } = sighting;
    if (!doppler) continue;
    const subject = `${kindOf(latest).toUpperCase()} ${called(target, names.ofEvent(latest))}`;
    const lines = [`By Doppler: ${sideWords(doppler)}. The beacon did not send it.`, ...passes.map(passWords)];
    const properties = { target, origin, source: "doppler", side: doppler.side };
    const shape = { region: regionAround(doppler.candidates) };
    yield {
      name: `95 % region for ${subject}`,
      lines,
      style: "region",
      properties: { type: "region", ...properties },
      shape,
    };
    for (const [rank, candidate] of doppler.candidates.entries()) {
      const { lat, lon, probability, ellipse } = candidate;
      yield {
        name: `DOPPLER ESTIMATE ${letterOf(rank)} for ${subject}`,
        lines: [candidateWords(candidate, rank, doppler.candidates), ellipseWords(candidate), ...lines],
        style: "estimate",
        properties: { type: "estimate", ...properties, probability, reachM: ellipse.majorM },
        shape: { point: { lat, lon } },
      };
    }
  }
}
