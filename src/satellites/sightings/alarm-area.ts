import { type Position, rangeAndBearing, travel } from "../../common/position.ts";
import { type Region, regionsAt } from "../../input/regions.ts";

/** A place, and how far from it the beacon may be. */
export interface Place extends Position {
  radiusM: number;
}

export type AlarmArea = (place: Place) => boolean;

// A poor pass must not raise the alarm from the other side of an ocean.
const MOST_MARGIN_M = 50_000;

/** In doubt it alarms: a place counts if the beacon may be inside. `centre` may move, and is null while unknown. */
export function alarmArea(
  regions: readonly Region[],
  radiusM: number | null,
  centre: () => Position | null,
): AlarmArea {
  const known = new WeakMap<Place, boolean>();
  const touches = (place: Position, marginM: number): boolean =>
    [place, ...[0, 90, 180, 270].map((bearingDeg) => travel(place, bearingDeg, marginM))].some(
      (each) => regionsAt(regions, each).length > 0,
    );
  return (place) => {
    const marginM = Math.min(MOST_MARGIN_M, place.radiusM);
    const here = centre();
    if (radiusM !== null && here && rangeAndBearing(here, place).rangeM <= radiusM + marginM) return true;
    return regions.length > 0 && known.getOrInsertComputed(place, () => touches(place, marginM));
  };
}
