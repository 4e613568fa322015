import type { Position } from "../../common/position.ts";
import type { Alert } from "../../outputs/alerts/alert.ts";
import { labelled } from "../../outputs/describe.ts";
import { type Region, regionsAt } from "../sightings/regions.ts";
import { letterOf } from "../views/doppler-words.ts";

/** Says whose region each of its places is in, just above the line that names the station. */
export function withRescueRegion(alert: Alert, regions: readonly Region[] = []): Alert {
  if (regions.length === 0) return alert;
  const { fix, candidates = [], heardAt, lines } = alert;
  const at = (place: Position): string => regionsAt(regions, place).join(" and ") || "none of those on file";
  const places = [
    ...(fix ? [["the position sent", at(fix)]] : []),
    ...candidates.map((each, rank, { length }) => [length > 1 ? letterOf(rank) : "the Doppler position", at(each)]),
  ];
  const areAlike = places.every(([, names]) => names === places[0][1]);
  const added = labelled({
    "Rescue region": areAlike ? places[0]?.[1] : places.map(([which, names]) => `${names}, for ${which}`).join("; "),
    "Rescue region of the station": places.length === 0 && heardAt ? at(heardAt) : null,
  });
  return { ...alert, lines: lines.toSpliced(-1, 0, ...added) };
}
