import { decimalDegrees, degreesMinutes, plusMinus } from "../geo/format-position.ts";
import type { Position } from "../geo/position.ts";
import { METRES_PER_NAUTICAL_MILE, rangeAndBearing } from "../geo/range.ts";
import { summarize } from "../message/summary.ts";
import type { BeaconPicture } from "../watch/beacon-picture.ts";
import type { BeaconEvent, Fix, Grade } from "../watch/events.ts";
import { ago, joined, when } from "./words.ts";

export const GRADE_WORDS: Record<Grade, string> = {
  valid: "Only the first part of the message could be trusted. The identity is good; any position is coarse.",
  complete: "The whole message passed its checks. It has been heard once so far.",
  confirmed: "The whole message passed its checks, and the very same message was heard again.",
};

export function generationWords(generation: 1 | 2): string {
  return generation === 1 ? "first generation" : "second generation";
}

export function kindWords(event: BeaconEvent): string {
  if (event.type === "ais") return joined("AIS", event.text);
  return joined(summarize(event).beaconClass ?? event.protocol, event.generation === 2 && "2nd generation");
}

function distance(rangeM: number): string {
  if (rangeM < 999.5) return `${rangeM.toFixed(0)} m`;
  const decimals = rangeM < 100_000 ? 1 : 0;
  return `${(rangeM / 1000).toFixed(decimals)} km (${(rangeM / METRES_PER_NAUTICAL_MILE).toFixed(decimals)} NM)`;
}

/** `047°T 2.3 km (1.2 NM)` */
export function rangeWords(from: Position, to: Position): string {
  const { rangeM, bearingDeg } = rangeAndBearing(from, to);
  return `${String(Math.round(bearingDeg) % 360).padStart(3, "0")}°T ${distance(rangeM)}`;
}

// A first-generation message without its second field is good to no better than this.
const COARSE_DEG = 1 / 60;

/** A position for a single line. A coarse one never goes without its resolution. */
export function placeWords(fix: Fix): string {
  return fix.resolutionDeg < COARSE_DEG
    ? decimalDegrees(fix)
    : `${decimalDegrees(fix)} ${plusMinus(fix.resolutionDeg)}`;
}

/** Why a position is worth less than it looks: it is coarse, or it came with an earlier burst than the last. */
export function placeCaveat({ fix, lastHeard }: BeaconPicture): string {
  if (!fix) return "";
  return joined(
    fix.resolutionDeg >= COARSE_DEG && `Coarse: ${plusMinus(fix.resolutionDeg)}`,
    !Bun.deepEquals(fix.heard, lastHeard) && `Position from ${ago(fix.heard) ?? when(fix.heard)}`,
  );
}

/** The line under a beacon's position, which gives it again as a chart plotter wants it. */
export function placeNotes({ fix, latest }: BeaconPicture): string[] {
  if (fix)
    return [...(fix.resolutionDeg < COARSE_DEG ? [plusMinus(fix.resolutionDeg)] : []), degreesMinutes(fix).join(" ")];
  const partial = latest.type === "burst" && latest.grade === "valid";
  return [partial ? "Only part of the message could be read" : "Find it by its signal, with Hunt"];
}
