import type { ExportSource } from "../../outputs/describe.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import { isRepeated } from "../../tracking/observation.ts";
import type { Sighting } from "../sightings/sighting.ts";
import { Sightings } from "../sightings/sightings.ts";

export interface GatheredSighting {
  sighting: Sighting;
  /** Of its search. */
  sightings: Sightings;
}

/** Each beacon that satellites heard, as the latest search to do so has it, most urgent first. Yields `pause` now and then. */
export function* gatherSightings<Pause>(
  { log, filter, onlyHomers }: ExportSource,
  pause: Pause,
): Generator<Pause, GatheredSighting[]> {
  const searches = new Map<number, Sightings>();
  const add = (event: LoggedEvent): void => searches.get(event.search)?.add(event);
  for (const event of onlyHomers ? [] : log.each({ ...filter, repeated: true })) {
    yield pause;
    if (!isRepeated(event)) continue;
    if (!searches.has(event.search)) searches.set(event.search, new Sightings());
    add(event);
  }
  if (searches.size === 0) return [];
  // Another beacon's live message may be all that dates this one's.
  const types = ["counter", "doppler", ...(filter.beacon ? ["downlink"] : [])];
  for (const event of log.each({ search: filter.search, types })) {
    yield pause;
    if (event.type !== "downlink" || event.live) add(event);
  }
  const gathered = new Map<string, GatheredSighting>();
  for (const sightings of [...searches.values()].reverse()) {
    for (const sighting of sightings.all()) {
      if (!gathered.has(sighting.id) && sighting.id === (filter.beacon ?? sighting.id))
        gathered.set(sighting.id, { sighting, sightings });
    }
  }
  return [...gathered.values()];
}
