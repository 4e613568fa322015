import { isByHand, type Place } from "../common/place.ts";
import { duration } from "./format.ts";
import { say } from "./say.ts";

/** `a phone's GPS, ±8 m, 3 s old` or `typed, 2 h old`. Null for a place that an older release logged. */
export function sourceWords(place: Place): string | null {
  const { source, accuracyM, ageS, team = "" } = place;
  if (!source) return null;
  const age = ageS === null ? say("source.ageUnknown") : ageS ? say("source.age", { age: duration(ageS) }) : null;
  return [
    source === "radioed" ? say("source.radioed", { team }) : say(`source.${source}`),
    accuracyM !== undefined && say("source.accuracy", { metres: Math.ceil(accuracyM) }),
    isByHand(place) && ageS === undefined ? say("source.confirmed") : age,
  ]
    .filter(Boolean)
    .join(", ");
}
