import { say } from "../../words/say.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { OUTPUT_PLUGINS } from "../plugin.ts";
import { alertText, beaconAlert, homerAlert } from "./alert.ts";
import { gatherChains, gatherHomers } from "./gather.ts";
import { withRescueRegion } from "./rescue-region.ts";

/** Each beacon's latest state, most urgent first, then each homer's, and then the plug-ins'. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const names = new ListedNames(source.log);
  const alerts = [
    ...(yield* gatherChains(source)).map(([beacon]) => beaconAlert(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerAlert(...ends, source.station)),
  ];
  for (const plugin of OUTPUT_PLUGINS) alerts.push(...(yield* plugin.chains(source)).map(([, { alert }]) => alert));
  const texts = alerts.map((alert) =>
    alertText(withRescueRegion(names.named(alert, source.filter.search), source.regions)),
  );
  yield `${texts.join("\n\n") || say("alert.nothingHeard", { homers: source.onlyHomers === true })}\n`;
}
