import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { OUTPUT_PLUGINS } from "../plugin.ts";
import { beaconAlert, homerAlert } from "./alert.ts";
import { gatherChains, gatherHomers } from "./gather.ts";
import { withListedName } from "./listed-name.ts";
import { withRescueRegion } from "./rescue-region.ts";

/** Each beacon's latest state, most urgent first, then each homer's, and then the plug-ins'. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const names = new ListedNames(source.log);
  const alerts = [
    ...(yield* gatherChains(source)).map(([beacon]) => beaconAlert(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerAlert(...ends, source.station)),
  ];
  for (const plugin of OUTPUT_PLUGINS) alerts.push(...(yield* plugin.chains(source)).map(([, { alert }]) => alert));
  if (alerts.length === 0) yield `No ${source.onlyHomers ? "homer" : "beacon"} has been heard.\n`;
  for (const [index, alert] of alerts.entries()) {
    const { lines } = withRescueRegion(withListedName(alert, names, source.filter.search), source.regions);
    yield `${index > 0 ? "\n" : ""}${lines.join("\n")}\n`;
  }
}
