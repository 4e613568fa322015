import type { ExportSource } from "../../outputs/describe.ts";
import { isRepeated } from "../../tracking/observation.ts";
import type { Sighting } from "../sightings/sighting.ts";
import { Sightings } from "../sightings/sightings.ts";

/** Each beacon that satellites heard, as the latest search to do so has it, most urgent first. Yields `pause` now and then. */
export function* gatherSightings<Pause>(
  { log, filter, onlyHomers }: ExportSource,
  pause: Pause,
): Generator<Pause, Sighting[]> {
  const searches = new Map<number, Sightings>();
  for (const event of onlyHomers ? [] : log.each({ ...filter, repeated: true })) {
    yield pause;
    if (isRepeated(event)) searches.getOrInsertComputed(event.search, () => new Sightings()).add(event);
  }
  if (searches.size === 0) return [];
  // Another beacon's live message may be all that dates this one's.
  const types = ["counter", "doppler", ...(filter.beacon ? ["downlink"] : [])];
  for (const event of log.each({ search: filter.search, types })) {
    yield pause;
    if (event.type !== "downlink" || event.live) searches.get(event.search)?.add(event);
  }
  const latestFirst = [...searches.values()].reverse().flatMap((sightings) => sightings.all());
  const wanted = latestFirst.filter(({ id }) => id === (filter.beacon ?? id));
  return [...Map.groupBy(wanted, ({ id }) => id).values()].map(([latest]) => latest);
}
