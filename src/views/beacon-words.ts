import { decimalDegrees, type PositionFormat, threeDigits } from "../common/format-position.ts";
import { type Fix, type Position, rangeAndBearing } from "../common/position.ts";
import type { OwnPosition } from "../station/whereabouts.ts";
import type { BeaconPicture } from "../tracking/beacon-picture.ts";
import type { Moment } from "../tracking/moment.ts";
import { describe } from "../words/events/describe.ts";
import { ageWords, distance, nauticalMiles, plusMinus } from "../words/format.ts";
import { positionWords } from "../words/place.ts";
import { say } from "../words/say.ts";
import { agoOrWhen } from "./words.ts";

type Here = OwnPosition;

/** What goes with every range and bearing while the GPS has no fix. */
export function fromWords({ source, ageS, awaitsGps }: Here): string | null {
  if (source === "last fix") return say("lastFix.from", { age: ageWords(ageS) });
  return awaitsGps ? say("lastFix.typed") : null;
}

export const withFrom = (from: Here, way: string): string => [way, fromWords(from) ?? []].flat().join(" ");

/** `047°T 2.3 km (1.2 NM)` */
export function rangeWords(from: Here, to: Position, withMiles = true): string {
  const { rangeM, bearingDeg } = rangeAndBearing(from, to);
  const miles = withMiles && nauticalMiles(rangeM);
  const way = say("place.way", { bearing: threeDigits(bearingDeg), range: distance(rangeM) });
  return withFrom(from, miles ? `${way} (${miles})` : way);
}

// The horizon between sea level and an aircraft at 5,000 m.
const RADIO_RANGE_M = 300_000;
// What is heard above this has come by way of a satellite.
const DOWNLINK_HZ = 1e9;

/** A beacon that is heard here is near, so either its position or the case's is wrong. */
export function rangeWarning({ fix, latestOwn }: BeaconPicture, here: Position | null): string | null {
  if (!fix || !latestOwn || !here || (latestOwn.frequencyHz ?? 0) > DOWNLINK_HZ) return null;
  const isBeyond = rangeAndBearing(latestOwn.stationPosition ?? here, fix).rangeM - fix.radiusM > RADIO_RANGE_M;
  return isBeyond && rangeAndBearing(here, fix).rangeM > RADIO_RANGE_M ? say("place.beyondRange") : null;
}

// A first-generation message without its second field is good to no better than this.
const COARSE_DEG = 1 / 60;

export function isCoarse({ resolutionDeg }: Fix): boolean {
  return resolutionDeg >= COARSE_DEG;
}

/** A position for a single line, to the last digit unless a form is asked for. A coarse one never goes without its resolution. */
export function placeWords(fix: Fix, format?: PositionFormat): string {
  const place = format ? positionWords(fix, format, fix.resolutionDeg) : decimalDegrees(fix);
  return isCoarse(fix) ? `${place} ${plusMinus(fix.withinDeg)}` : place;
}

/** What the beacon itself says against its position. */
export function stalenessWords({ staleness }: Fix): string | null {
  return staleness && say("place.stale", { staleness });
}

export function cancellationWarning({ doubtfulCancellation: doubtful }: BeaconPicture): string | null {
  if (!doubtful) return null;
  const { station } = doubtful;
  return station === null ? say("place.cancelledHere") : say("place.cancelledElsewhere", { station });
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
  const received = agoOrWhen(fix.heard);
  return fix.staleness
    ? say("place.oldAndStale", { received, staleness: fix.staleness })
    : say("place.old", { received });
}

/** All that a beacon's card marks, for a text that is read out in its place. */
export function cardWarnings(beacon: BeaconPicture, here: Position | null): string[] {
  const { fix, latest } = beacon;
  return [
    cancellationWarning(beacon),
    rangeWarning(beacon, here),
    ageWarning(beacon),
    fix && isCoarse(fix) && say("card.coarse", { resolution: plusMinus(fix.withinDeg) }),
    !fix && describe(latest).partial && say("card.partial"),
  ].filter((warning) => typeof warning === "string");
}
