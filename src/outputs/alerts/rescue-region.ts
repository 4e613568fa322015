import type { Position } from "../../common/position.ts";
import { type Region, regionsAt } from "../../input/regions.ts";
import { factLines } from "../../words/events/description.ts";
import { language, say } from "../../words/say.ts";
import type { Alert } from "./alert.ts";

/** Says whose region each of its places is in, just above the line that names the station. */
export function withRescueRegion(alert: Alert, regions: readonly Region[] = []): Alert {
  if (regions.length === 0) return alert;
  const { fix, estimates = [], heardAt, details, spoken } = alert;
  const at = (place: Position): string =>
    new Intl.ListFormat(language().tag).format(regionsAt(regions, place)) || say("rescueRegion.none");
  const places = [...(fix ? [{ ...fix, name: say("rescueRegion.sent") }] : []), ...estimates];
  const each = places.map((place) => say("rescueRegion.for", { regions: at(place), place: place.name }));
  const added = factLines({
    rescueRegion: new Set(places.map(at)).size > 1 ? each.join("; ") : places.map(at)[0],
    stationRegion: places.length === 0 && heardAt ? at(heardAt) : null,
  });
  return { ...alert, details: [...details, ...added], spoken: spoken && [...spoken, ...added] };
}
