import { UserError } from "../../common/errors.ts";
import type { Activation } from "../../tracking/activation.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import { beaconTypeOf } from "../../tracking/events.ts";
import type { ExportSource } from "../describe.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { type AlertState, gatherAlerts } from "./alert.ts";
import { alertLines, headlineOf } from "./text.ts";

// CAP 1.2, 3.2.1: no spaces, commas, < or & in a sender or an identifier.
function token(text: string): string {
  return text.replace(/[\s,<&]/g, "_");
}

/** Sender, identifier and time sent. They come from the event, so exporting an alert twice gives the same message. */
function nameOf({ cause, beacon }: AlertState, { station, nowUtcMs }: ExportSource): [string, string, string] {
  const { time } = beacon.shown.latest.event;
  const sentMs = time === null ? nowUtcMs : Date.parse(time);
  if (sentMs === null) {
    throw new UserError(
      "The time is not set, and a CAP alert must be dated. Use the text alert, or set the time first.",
    );
  }
  // 3.3.2: UTC is written -00:00, never Z.
  return [token(station), token(`safet-${cause.event.uid}`), `${new Date(sentMs).toISOString().slice(0, 19)}-00:00`];
}

function statusOf({ origin, category }: Activation): "Actual" | "Exercise" | "Test" {
  if (origin !== "real") return "Exercise";
  return category === "distress" || category === "cancellation" ? "Actual" : "Test";
}

function area({ located }: Activation): string {
  if (!located) return "";
  const { lat, lon, radiusM } = located.fix;
  const circle = element("circle", `${lat.toFixed(6)},${lon.toFixed(6)} ${radiusM / 1000}`);
  return `<area>${element("areaDesc", "The position that the beacon sent")}${circle}</area>`;
}

function info(beacon: Beacon, station: string): string[] {
  const { shown } = beacon;
  const { event, identity, identityKey } = shown.latest;
  const live = shown.origin === "real" && shown.category === "distress";
  return [
    "<info>",
    element("category", "Rescue"),
    element("event", beaconTypeOf(event).names.subject),
    element("urgency", live ? "Immediate" : shown.category === "cancellation" ? "Past" : "Unknown"),
    element("severity", live ? "Extreme" : "Minor"),
    element("certainty", "Observed"),
    element("senderName", `SAFE-T ${station}`),
    element("headline", `${headlineOf(shown)} ${identity}`),
    element("description", alertLines(beacon, station).join("\n")),
    `<parameter>${element("valueName", identityKey)}${element("value", identity)}</parameter>`,
    area(shown),
    "</info>",
  ];
}

/** A CAP document holds one message: the latest about the most urgent beacon. */
export function* writeCap(source: ExportSource): Generator<string> {
  const [[, alert] = []] = yield* gatherAlerts(source);
  if (!alert) throw new UserError("There is no beacon to make an alert of. Check which log and beacon were named.");
  const { first, changed } = alert;
  const [sender, identifier, sent] = nameOf(changed, source);
  const { shown } = changed.beacon;
  const lines = [
    '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">',
    element("identifier", identifier),
    element("sender", sender),
    element("sent", sent),
    element("status", statusOf(shown)),
    element("msgType", shown.category === "cancellation" ? "Cancel" : changed === first ? "Alert" : "Update"),
    element("scope", "Restricted"),
    element("restriction", "For search-and-rescue services"),
    element("note", shown.latest.event.time === null ? "Heard while the time was not set; dated when written." : null),
    element("references", changed === first ? null : nameOf(first, source).join(",")),
    ...info(changed.beacon, source.station),
    "</alert>",
  ];
  yield `${XML_DECLARATION}${lines.filter(Boolean).join("\n")}\n`;
}
