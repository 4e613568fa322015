import { sightingDispatch } from "../../satellites/outputs/alert.ts";
import { gatherSightings } from "../../satellites/outputs/gather.ts";
import { withRescueRegion } from "../../satellites/outputs/rescue-region.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { gatherAlerts, gatherHomers } from "./alert.ts";
import { beaconDispatch, homerDispatch } from "./dispatch.ts";
import { withListedName } from "./listed-name.ts";

/** Each beacon's latest state, most urgent first, then each homer's, and then what satellites have heard. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const names = new ListedNames(source.log);
  const dispatches = [
    ...(yield* gatherAlerts(source)).map(([beacon]) => beaconDispatch(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerDispatch(...ends, source.station)),
    ...(yield* gatherSightings(source)).map(({ sightings, sighting }) =>
      sightingDispatch(sightings, sighting, source.station),
    ),
  ].map((dispatch) => withRescueRegion(withListedName(dispatch, names, source.filter.search), source.regions));
  if (dispatches.length === 0) yield `No ${source.onlyHomers ? "homer" : "beacon"} has been heard.\n`;
  for (const [index, { lines }] of dispatches.entries()) yield `${index > 0 ? "\n" : ""}${lines.join("\n")}\n`;
}
