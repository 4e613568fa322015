import type { OutputPlugin } from "../../outputs/plugin.ts";
import { isInArea, sightingsIn } from "../sightings/follower.ts";
import { sightingAlert } from "./alert.ts";
import { dopplerFeatures } from "./features.ts";
import { gatherSightings } from "./gather.ts";

export const outputs: OutputPlugin = {
  // Those in the alarm area. What is heard of the same beacon directly is fresher, and is sent instead.
  alerts(tracker, given, station, changedBy) {
    return sightingsIn(tracker)
      .all()
      .filter(({ changed }) => changed.station === undefined && changed === (changedBy ?? changed))
      .filter((each) => isInArea(each, given) && tracker.beacon(each.id)?.shown.category !== each.category)
      .map((each) => sightingAlert(each, station));
  },
  *chains(source) {
    return (yield* gatherSightings(source, "")).map((sighting) => {
      const alert = sightingAlert(sighting, source.station);
      return [
        { cause: sighting.first, alert: { ...alert, time: sighting.first.time } },
        { cause: sighting.changed, alert },
      ];
    });
  },
  features: dopplerFeatures,
};
