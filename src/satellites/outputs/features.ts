// What the map formats draw of Doppler positions. They are estimates, and are drawn as a hunt's are.

import { type ExportSource, kindOf } from "../../outputs/describe.ts";
import type { HuntFeature } from "../../outputs/exports/hunts.ts";
import { called, type ListedNames } from "../../outputs/names.ts";
import { regionAround } from "../../tracking/locate/ellipse.ts";
import { say } from "../../words/say.ts";
import { candidateWords, ellipseWords, letterOf, passWords, sideWords } from "../views/doppler-words.ts";
import { gatherSightings } from "./gather.ts";

/** A null only lets a caller pause. */
export function* dopplerFeatures(source: ExportSource, names: ListedNames): Generator<HuntFeature | null> {
  const { types } = source.filter;
  if (types && !types.includes("doppler")) return;
  const untyped = { ...source, filter: { ...source.filter, types: undefined } };
  for (const sighting of yield* gatherSightings(untyped, null)) {
    const { id: target, origin, latest, doppler, passes } = sighting;
    if (!doppler) continue;
    const subject = `${say(`capitals.${kindOf(latest)}`)} ${called(target, names.ofEvent(latest))}`;
    const lines = [say("doppler.notSent", { side: sideWords(doppler) }), ...passes.map(passWords)];
    const properties = { target, origin, source: "doppler", side: doppler.side };
    const shape = { region: regionAround(doppler.candidates) };
    yield {
      name: say("doppler.region", { subject }),
      lines,
      style: "region",
      properties: { type: "region", ...properties },
      shape,
    };
    for (const [rank, candidate] of doppler.candidates.entries()) {
      const { lat, lon, probability, ellipse } = candidate;
      yield {
        name: say("doppler.estimate", { letter: letterOf(rank), subject }),
        lines: [candidateWords(candidate, rank, doppler.candidates), ellipseWords(candidate), ...lines],
        style: "estimate",
        properties: { type: "estimate", ...properties, probability, reachM: ellipse.majorM },
        shape: { point: { lat, lon } },
      };
    }
  }
}
