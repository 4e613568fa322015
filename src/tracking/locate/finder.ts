// Bearings that a direction finder gives by itself, several a second.

import type { Bearing } from "./bearings.ts";

/** So that an estimate stays quick on a Pi. */
export const MOST_AUTOMATIC = 40;
// They share the error of its heading, so no number of them is worth more than this many.
const INDEPENDENT = 8;

/** By how much to widen each of so many. */
export const wideningOf = (count: number): number => Math.sqrt(Math.max(1, count / INDEPENDENT));

/** Those that stand for a whole log, spread evenly through it. */
export function thinned(bearings: readonly Bearing[]): Bearing[] {
  const length = Math.min(bearings.length, MOST_AUTOMATIC);
  const kept = Array.from({ length }, (_, at) => bearings[Math.floor(((at + 0.5) * bearings.length) / length)]);
  // Those from one spot already count as one.
  const spots = new Set(kept.map(({ from }) => `${from.lat.toFixed(4)} ${from.lon.toFixed(4)}`));
  return kept.map((each) => ({ ...each, sigmaDeg: each.sigmaDeg * wideningOf(spots.size) }));
}
