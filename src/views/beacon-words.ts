import { degreesMinutes, plusMinus } from "../geo/format-position.ts";
import type { Position } from "../geo/position.ts";
import { METRES_PER_NAUTICAL_MILE, rangeAndBearing } from "../geo/range.ts";
import { summarize } from "../message/summary.ts";
import type { BeaconPicture } from "../watch/beacon-picture.ts";
import type { BeaconEvent, Grade } from "../watch/events.ts";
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

/** Set only where the position came with an earlier burst than the last, and so is older than it looks. */
export function olderFixWords({ fix, lastHeard }: BeaconPicture): string | null {
  if (!fix || Bun.deepEquals(fix.heard, lastHeard)) return null;
  return `position from ${ago(fix.heard) ?? when(fix.heard)}`;
}

/** The line under a beacon's position. `withMinutes` gives the position again as a chart plotter wants it. */
export function placeNote(beacon: BeaconPicture, withMinutes: boolean): string {
  const { fix, latest } = beacon;
  if (fix) {
    const older = olderFixWords(beacon);
    return joined(plusMinus(fix.resolutionDeg), older ?? (withMinutes && degreesMinutes(fix).join(" ")));
  }
  const partial = latest.type === "burst" && latest.grade === "valid";
  return partial ? "Only part of the message could be read" : "Find it by its signal, with Hunt";
}
