import { sightingAlert } from "../../satellites/outputs/alert.ts";
import { gatherSightings } from "../../satellites/outputs/gather.ts";
import { withRescueRegion } from "../../satellites/outputs/rescue-region.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { beaconAlert, homerAlert } from "./alert.ts";
import { gatherChains, gatherHomers } from "./gather.ts";
import { withListedName } from "./listed-name.ts";

/** Each beacon's latest state, most urgent first, then each homer's, and then what satellites have heard. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const names = new ListedNames(source.log);
  const alerts = [
    ...(yield* gatherChains(source)).map(([beacon]) => beaconAlert(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerAlert(...ends, source.station)),
    ...(yield* gatherSightings(source)).map(({ sightings, sighting }) =>
      sightingAlert(sightings, sighting, source.station),
    ),
  ].map((alert) => withRescueRegion(withListedName(alert, names, source.filter.search), source.regions));
  if (alerts.length === 0) yield `No ${source.onlyHomers ? "homer" : "beacon"} has been heard.\n`;
  for (const [index, { lines }] of alerts.entries()) yield `${index > 0 ? "\n" : ""}${lines.join("\n")}\n`;
}
