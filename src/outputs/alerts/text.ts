import type { ExportSource } from "../describe.ts";
import { gatherAlerts, gatherHomers } from "./alert.ts";
import { beaconDispatch, homerDispatch } from "./dispatch.ts";

/** Each beacon's latest state, most urgent first, and then each homer's. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const dispatches = [
    ...(yield* gatherAlerts(source)).map(([beacon]) => beaconDispatch(beacon, source.station)),
    ...(yield* gatherHomers(source)).map((ends) => homerDispatch(...ends, source.station)),
  ];
  if (dispatches.length === 0) yield `No ${source.onlyHomers ? "homer" : "beacon"} has been heard.\n`;
  for (const [index, { lines }] of dispatches.entries()) yield `${index > 0 ? "\n" : ""}${lines.join("\n")}\n`;
}
