import { say } from "../../words/say.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { type Alert, alertText } from "./alert.ts";
import { gatherAlerts } from "./gather.ts";
import { withRescueRegion } from "./rescue-region.ts";

export function* writeAlertText(source: ExportSource, write: (alert: Alert) => string = alertText): Generator<string> {
  const names = new ListedNames(source.log);
  const texts: string[] = [];
  for (const piece of gatherAlerts(source)) {
    const alert = typeof piece !== "string" && names.named(piece[piece.length - 1].alert, source.filter.search);
    if (alert) texts.push(write(withRescueRegion(alert, source.regions)));
    yield "";
  }
  yield `${texts.join("\n\n") || say("alert.nothingHeard", { homers: source.onlyHomers === true })}\n`;
}
