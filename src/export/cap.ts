import { UserError } from "../common/errors.ts";
import { cellRadiusM } from "../geo/range.ts";
import { fixOf } from "../watch/events.ts";
import { type Alert, type AlertState, gatherAlerts } from "./alert.ts";
import { alertLines, headlineOf } from "./alert-text.ts";
import { identityOf } from "./describe.ts";
import type { ExportSource } from "./source.ts";
import { element, XML_DECLARATION } from "./xml.ts";

// CAP 1.2, 3.2.1: no spaces, commas, < or & in a sender or an identifier.
function token(text: string): string {
  return text.replace(/[\s,<&]/g, "_");
}

/** Sender, identifier and time sent. They come from the event, so exporting an alert twice gives the same message. */
function nameOf({ event }: AlertState, { station, nowUtcMs }: ExportSource): [string, string, string] {
  const sentMs = event.time === null ? nowUtcMs : Date.parse(event.time);
  if (sentMs === null) {
    throw new UserError(
      "The time is not set, and a CAP alert must be dated. Use the text alert, or set the time first.",
    );
  }
  // 3.3.2: UTC is written -00:00, never Z.
  return [token(station), token(`safet-${event.uid}`), `${new Date(sentMs).toISOString().slice(0, 19)}-00:00`];
}

function statusOf({ first }: Alert): "Actual" | "Exercise" | "Test" {
  if (first.event.drill) return "Exercise";
  return first.category === "distress" || first.category === "cancellation" ? "Actual" : "Test";
}

function area({ located }: AlertState): string {
  const fix = located && fixOf(located);
  if (!fix) return "";
  const radiusKm = Math.ceil(cellRadiusM(fix, fix.resolutionDeg)) / 1000;
  const circle = element("circle", `${fix.lat.toFixed(6)},${fix.lon.toFixed(6)} ${radiusKm}`);
  return `<area>${element("areaDesc", "The position that the beacon sent")}${circle}</area>`;
}

function info(state: AlertState, live: boolean, station: string): string[] {
  const { event } = state;
  const idName = element("valueName", event.type === "ais" ? "mmsi" : "hexId");
  return [
    "<info>",
    element("category", "Rescue"),
    element("event", event.type === "ais" ? "AIS distress device" : "406 MHz distress beacon"),
    element("urgency", live ? "Immediate" : state.category === "cancellation" ? "Past" : "Unknown"),
    element("severity", live ? "Extreme" : "Minor"),
    element("certainty", "Observed"),
    element("senderName", `SAFE-T ${station}`),
    element("headline", `${headlineOf(state)} ${identityOf(event)}`),
    element("description", alertLines(state, station).join("\n")),
    `<parameter>${idName}${element("value", identityOf(event))}</parameter>`,
    area(state),
    "</info>",
  ];
}

/** A CAP document holds one message: the latest about the most urgent beacon. */
export function* writeCap(source: ExportSource): Generator<string> {
  const [alert] = yield* gatherAlerts(source);
  if (!alert) throw new UserError("There is no beacon to make an alert of. Check which log and beacon were named.");
  const { first, changed } = alert;
  const [sender, identifier, sent] = nameOf(changed, source);
  const status = statusOf(alert);
  const lines = [
    '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">',
    element("identifier", identifier),
    element("sender", sender),
    element("sent", sent),
    element("status", status),
    element("msgType", changed.category === "cancellation" ? "Cancel" : changed === first ? "Alert" : "Update"),
    element("scope", "Restricted"),
    element("restriction", "For search-and-rescue services"),
    element("note", changed.event.time === null ? "Heard while the time was not set; dated when written." : null),
    element("references", changed === first ? null : nameOf(first, source).join(",")),
    ...info(changed, status === "Actual" && changed.category === "distress", source.station),
    "</alert>",
  ];
  yield `${XML_DECLARATION}${lines.filter(Boolean).join("\n")}\n`;
}
