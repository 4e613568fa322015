import { decimalDegrees, plusMinus } from "../common/format-position.ts";
import { type Fix, METRES_PER_NAUTICAL_MILE, type Position, rangeAndBearing } from "../common/position.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { Moment } from "../tracking/moment.ts";
import { ago, when } from "./words.ts";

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

export function isCoarse({ resolutionDeg }: Fix): boolean {
  return resolutionDeg >= COARSE_DEG;
}

/** A position for a single line. A coarse one never goes without its resolution. */
export function placeWords(fix: Fix): string {
  return isCoarse(fix) ? `${decimalDegrees(fix)} ${plusMinus(fix.withinDeg)}` : decimalDegrees(fix);
}

/** What the beacon itself says against its position. */
export function stalenessWords({ staleness }: Fix): string | null {
  return staleness && `Position: ${staleness}`;
}

export function cancellationWarning({ doubtfulCancellation: doubtful }: BeaconPicture): string | null {
  return doubtful && `Possibly cancelled: heard ${doubtful.station === null ? "here" : `by ${doubtful.station}`}`;
}

// For a beacon with no rhythm, such as one that last sent a self-test.
const USUAL_PERIOD_S = 60;

/** Some messages carry no position, such as an AIS device's text, so a position may lag by up to a period. */
function lagsBehind(heard: Moment, { lastHeard, periodS }: BeaconPicture): boolean {
  if (heard.ageS === null || lastHeard.ageS === null) return !Bun.deepEquals(heard, lastHeard);
  return heard.ageS - lastHeard.ageS > (periodS ?? USUAL_PERIOD_S);
}

/** Why a position is older than the time at which its beacon was last heard; null if it is not. */
export function ageWarning(beacon: BeaconPicture): string | null {
  const { fix } = beacon;
  if (!fix) return null;
  if (!lagsBehind(fix.heard, beacon)) return stalenessWords(fix);
  const received = ago(fix.heard) ?? when(fix.heard);
  return fix.staleness ? `From ${received}, ${fix.staleness}` : `Position from ${received}`;
}
