import { UserError } from "../../common/errors.ts";
import type { Position } from "../../common/position.ts";
import { sightingAlert } from "../../satellites/outputs/alert.ts";
import { gatherSightings } from "../../satellites/outputs/gather.ts";
import { withRescueRegion } from "../../satellites/outputs/rescue-region.ts";
import { ellipseWords, letterOf, oddsWords } from "../../satellites/views/doppler-words.ts";
import type { LoggedEvent } from "../../tracking/events.ts";
import type { ExportSource } from "../describe.ts";
import { ListedNames } from "../names.ts";
import { element, XML_DECLARATION } from "../xml.ts";
import { type Alert, beaconAlert, homerAlert, isEmergency, summaryOf } from "./alert.ts";
import { gatherChains, gatherHomers } from "./gather.ts";
import { withListedName } from "./listed-name.ts";

// CAP 1.2, 3.2.1: no spaces, commas, < or & in a sender or an identifier.
function token(text: string): string {
  return text.replace(/[\s,<&]/g, "_");
}

/** One message of a chain: what it says, and the event that made it news. */
interface Link {
  cause: LoggedEvent;
  alert: Alert;
}

/** Sender, identifier and time sent. They come from the event, so exporting an alert twice gives the same message. */
function nameOf({ cause, alert: { time } }: Link, { station, nowUtcMs }: ExportSource): [string, string, string] {
  const sentMs = time === null ? nowUtcMs : Date.parse(time);
  if (sentMs === null) {
    throw new UserError(
      "The time is not set, and a CAP alert must be dated. Use the text alert, or set the time first.",
    );
  }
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
function places({ fix, candidates = [], heardAt }: Alert): string[] {
  const area = (words: string, centre: Position, radiusM: number): string =>
    `<area>${element("areaDesc", words)}${element("circle", `${pairOf(centre)} ${radiusM / 1000}`)}</area>`;
  return [
    fix
      ? area("The position that the beacon sent", fix, fix.radiusM)
      : heardAt
        ? parameter("stationPosition", pairOf(heardAt))
        : "",
    ...candidates.map((each, rank, { length }) => {
      const which = length > 1 ? ` ${letterOf(rank)}, probability ${oddsWords(each)}` : "";
      return area(`Doppler position${which}, ${ellipseWords(each)}`, each, each.ellipse.majorM);
    }),
  ];
}

function info(alert: Alert, station: string): string[] {
  const { identity, identityKey, listedAs, subject, category, lines } = alert;
  const live = isEmergency(alert);
  return [
    "<info>",
    element("category", "Rescue"),
    element("event", subject),
    element("urgency", live ? "Immediate" : category === "cancellation" ? "Past" : "Unknown"),
    element("severity", live ? "Extreme" : "Minor"),
    element("certainty", "Observed"),
    element("senderName", `SAFE-T ${station}`),
    element("headline", summaryOf(alert)),
    element("description", lines.join("\n")),
    parameter(identityKey, identity),
    listedAs ? parameter("listedAs", listedAs) : "",
    ...places(alert),
    "</info>",
  ];
}

/** The first and the latest message about the most urgent beacon or, with no beacon, the foremost homer or sighting. */
function* chainOf(source: ExportSource): Generator<string, Link[]> {
  const { station } = source;
  const [[, chain] = []] = yield* gatherChains(source);
  if (chain) {
    return [chain.first, chain.changed].map(({ cause, beacon }) => ({
      cause: cause.event,
      alert: beaconAlert(beacon, station),
    }));
  }
  const [ends] = yield* gatherHomers(source);
  if (ends) return ends.map((cause) => ({ cause, alert: homerAlert(ends[0], cause, station) }));
  const [sighted] = yield* gatherSightings(source);
  if (sighted) {
    const alert = sightingAlert(sighted.sightings, sighted.sighting, station);
    const { first, changed } = sighted.sighting;
    return [
      { cause: first, alert: { ...alert, time: first.time } },
      { cause: changed, alert },
    ];
  }
  throw new UserError(
    `There is no ${source.onlyHomers ? "homer" : "beacon"} to make an alert of. Check which log and beacon were named.`,
  );
}

/** A CAP document holds one message. */
export function* writeCap(source: ExportSource): Generator<string> {
  const [first, changed] = yield* chainOf(source);
  const [sender, identifier, sent] = nameOf(changed, source);
  const named = withListedName(changed.alert, new ListedNames(source.log), source.filter.search);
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
    element("restriction", "For search-and-rescue services"),
    element("note", alert.time === null ? "Heard while the time was not set; dated when written." : null),
    element("references", isFirst ? null : nameOf(first, source).join(",")),
    ...info(alert, source.station),
    "</alert>",
  ];
  yield `${XML_DECLARATION}${lines.filter(Boolean).join("\n")}\n`;
}
