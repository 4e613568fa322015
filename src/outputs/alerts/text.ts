import { say } from "../../words/say.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { type Alert, alertText } from "./alert.ts";
import { gatherAlerts } from "./gather.ts";
import { withRescueRegion } from "./rescue-region.ts";

export function* writeAlertText(source: ExportSource, write: (alert: Alert) => string = alertText): Generator<string> {
  const names = new ListedNames(source.log);
  let gap = "";
  for (const piece of gatherAlerts(source, "latest")) {
    const alert = typeof piece !== "string" && names.named(piece[piece.length - 1].alert, source.filter.search);
    yield alert ? gap + write(withRescueRegion(alert, source.regions)) : "";
    if (alert) gap = "\n\n";
  }
  yield `${gap ? "" : say("alert.nothingHeard", { homers: source.onlyHomers === true })}\n`;
}
