import { decimalDegrees, degreesMinutes, mgrsOf, type PositionFormat, utmOf } from "../common/format-position.ts";
import { isByHand, type Place } from "../common/place.ts";
import type { Position } from "../common/position.ts";
import { duration } from "./format.ts";
import { say, withDecimalMark } from "./say.ts";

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

/** `degreesMinutes` in the language's own marks. Decimal degrees keep their point in every language, as maps want it. */
export function anglesWords(position: Position, resolutionDeg = 0): string[] {
  const cardinals = say("script.cardinals");
  return degreesMinutes(position, resolutionDeg).map((angle) =>
    withDecimalMark(angle).replace(/.$/, (side) => cardinals["NESW".indexOf(side)]),
  );
}

/** In the form that the team has chosen. Near the poles, the grids give way to degrees and minutes. */
export function positionWords(position: Position, format: PositionFormat, resolutionDeg: number): string {
  if (format === "decimal") return decimalDegrees(position, resolutionDeg);
  const grid = format === "minutes" ? null : (format === "utm" ? utmOf : mgrsOf)(position, resolutionDeg);
  return grid ?? anglesWords(position, resolutionDeg).join(" ");
}
