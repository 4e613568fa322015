import { UserError } from "../../common/errors.ts";
import type { Position } from "../../common/position.ts";
import { ENGLISH, language, say } from "../../words/say.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { type Alert, alertText, isEmergency, type Link, summaryOf } from "./alert.ts";
import { gatherAlerts } from "./gather.ts";
import { withRescueRegion } from "./rescue-region.ts";

// CAP 1.2, 3.2.1: no spaces, commas, < or & in a sender or an identifier.
function token(text: string): string {
  return text.replace(/[\s,<&]/g, "_");
}

/** Sender, identifier and time sent. They come from the event, so exporting an alert twice gives the same message. */
function nameOf({ cause, alert: { time } }: Link, { station, nowUtcMs }: ExportSource): [string, string, string] {
  const sentMs = time === null ? nowUtcMs : Date.parse(time);
  if (sentMs === null) throw new UserError("cap.undated");
  // 3.3.2: UTC is written -00:00, never Z.
  return [token(station), token(`safet-${cause.uid}`), `${new Date(sentMs).toISOString().slice(0, 19)}-00:00`];
}

function statusOf({ origin, category }: Alert): "Actual" | "Exercise" | "Test" {
  if (origin !== "real") return "Exercise";
  return category === "distress" || category === "cancellation" ? "Actual" : "Test";
}

const parameter = (name: string, value: string): string =>
  `<parameter>${element("valueName", name)}${element("value", value)}</parameter>`;
const pairOf = ({ lat, lon }: Position): string => `${lat.toFixed(6)},${lon.toFixed(6)}`;

/** Any area would be drawn as the beacon's, so a station's own place is only a parameter. */
function places({ fix, estimates = [], heardAt }: Alert): string[] {
  const area = (words: string, centre: Position, radiusM: number): string =>
    `<area>${element("areaDesc", words)}${element("circle", `${pairOf(centre)} ${radiusM / 1000}`)}</area>`;
  return [
    fix ? area(say("cap.encodedArea"), fix, fix.radiusM) : heardAt ? parameter("stationPosition", pairOf(heardAt)) : "",
    ...estimates.map((each) => area(each.description, each, each.radiusM)),
  ];
}

function info(alert: Alert, station: string): string[] {
  const { identity, identityKey, listedAs, subject, category } = alert;
  const live = isEmergency(alert);
  return [
    "<info>",
    // 3.2.2: without it, en-US is meant.
    element("language", language() === ENGLISH ? null : language().tag),
    element("category", "Rescue"),
    element("event", say(subject)),
    element("urgency", live ? "Immediate" : category === "cancellation" ? "Past" : "Unknown"),
    element("severity", live ? "Extreme" : "Minor"),
    element("certainty", "Observed"),
    element("senderName", `SAFE-T ${station}`),
    element("headline", say(summaryOf(alert))),
    element("description", alertText(alert)),
    parameter(identityKey, identity),
    listedAs ? parameter("listedAs", listedAs) : "",
    ...places(alert),
    "</info>",
  ];
}

function* foremostOf(source: ExportSource): Generator<string, Link[]> {
  for (const piece of gatherAlerts(source, "chain")) {
    if (typeof piece !== "string") return piece;
    yield piece;
  }
  throw new UserError("cap.nothingHeard", { homers: source.onlyHomers === true });
}

/** A CAP document holds one message. */
export function* writeCap(source: ExportSource): Generator<string> {
  const [first, changed] = yield* foremostOf(source);
  const [sender, identifier, sent] = nameOf(changed, source);
  const named = new ListedNames(source.log).named(changed.alert, source.filter.search);
  const alert = withRescueRegion(named, source.regions);
  const isFirst = changed.cause === first.cause;
  const lines = [
    '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">',
    element("identifier", identifier),
    element("sender", sender),
    element("sent", sent),
    element("status", statusOf(alert)),
    element("msgType", alert.category === "cancellation" ? "Cancel" : isFirst ? "Alert" : "Update"),
    element("scope", "Restricted"),
    element("restriction", say("cap.restriction")),
    element("note", alert.time === null ? say("cap.datedLater") : null),
    element("references", isFirst ? null : nameOf(first, source).join(",")),
    ...info(alert, source.station),
    "</alert>",
  ];
  yield `${XML_DECLARATION}${lines.filter(Boolean).join("\n")}\n`;
}
