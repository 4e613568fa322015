import { say } from "../../words/say.ts";
import { sightingAlert } from "../../satellites/outputs/alert.ts";
import { gatherSightings } from "../../satellites/outputs/gather.ts";
import { withRescueRegion } from "../../satellites/outputs/rescue-region.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { beaconAlert, homerAlert, alertText } from "./alert.ts";
import { gatherChains, gatherHomers } from "./gather.ts";

/** Each beacon's latest state, most urgent first, then each homer's, and then what satellites have heard. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const names = new ListedNames(source.log);
  const alerts = [
    ...(yield* gatherChains(source)).map(([beacon]) => beaconAlert(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerAlert(...ends, source.station)),
    ...(yield* gatherSightings(source)).map(({ sightings, sighting }) =>
      sightingAlert(sightings, sighting, source.station),
    ),
  ].map((alert) => withRescueRegion(names.named(alert, source.filter.search), source.regions));
  const texts = alerts.map(alertText).join("\n\n");
  yield `${texts || say("alert.nothingHeard", { homers: source.onlyHomers === true })}\n`;
}
