import type { Position } from "../../common/position.ts";
import { type Region, regionsAt } from "../../input/regions.ts";
import { labelled } from "../../words/events/description.ts";
import type { Alert } from "./alert.ts";

/** Says whose region each of its places is in, just above the line that names the station. */
export function withRescueRegion(alert: Alert, regions: readonly Region[] = []): Alert {
  if (regions.length === 0) return alert;
  const { fix, estimates = [], heardAt, details } = alert;
  const at = (place: Position): string => regionsAt(regions, place).join(" and ") || "none of those on file";
  const places = [...(fix ? [["the position sent", at(fix)]] : []), ...estimates.map((each) => [each.name, at(each)])];
  const areAlike = places.every(([, names]) => names === places[0][1]);
  const added = labelled({
    "Rescue region": areAlike ? places[0]?.[1] : places.map(([which, names]) => `${names}, for ${which}`).join("; "),
    "Rescue region of the station": places.length === 0 && heardAt ? at(heardAt) : null,
  });
  return { ...alert, details: [...details, ...added] };
}
