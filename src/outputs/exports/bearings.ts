import type { Hunt } from "../../tracking/hunt/hunts.ts";
import { BYTE_ORDER_MARK, csvRow } from "./csv.ts";

/** The bearings that are not struck out, as `safet locate` reads them. */
export function bearingsCsv(hunts: readonly Hunt[], ownStation: string): string {
  const rows = hunts.flatMap(({ target, origin, bearings, struck }) =>
    bearings
      .filter(({ uid }) => !struck.has(uid))
      .map(({ from, bearingDeg, sigmaDeg, method, time, station = ownStation, fromSource, fromAgeS, team }) => {
        const set = origin === "real" ? target : `${origin} ${target}`;
        return [set, from.lat, from.lon, bearingDeg, sigmaDeg, method, time, station, fromSource, fromAgeS, team];
      }),
  );
  const heading = [
    "set",
    "lat",
    "lon",
    "bearingDeg",
    "sigmaDeg",
    "method",
    "time",
    "station",
    "fromSource",
    "fromAgeS",
    "team",
  ];
  return BYTE_ORDER_MARK + [heading, ...rows].map(csvRow).join("");
}
