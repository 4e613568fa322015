import { decimalDegrees, degreesMinutes, plusMinus } from "../geo/format-position.ts";
import type { Category } from "../message/message.ts";
import { summarize } from "../message/summary.ts";
import type { Activation } from "../tracking/activation.ts";
import type { Beacon } from "../tracking/beacon.ts";
import type { BeaconEvent } from "../tracking/events.ts";
import type { Origin } from "../tracking/observation.ts";
import { gatherAlerts } from "./alert.ts";
import { labelled, megahertz, timeOf } from "./describe.ts";
import type { ExportSource } from "./source.ts";

const HEADLINES: Record<Category, string> = {
  distress: "DISTRESS ALERT",
  cancellation: "DISTRESS CANCELLED BY THE BEACON",
  test: "TEST - NOT A DISTRESS",
  "self-test": "SELF-TEST - NOT A DISTRESS",
  system: "SYSTEM BEACON - NOT A DISTRESS",
};

const UNREAL_HEADLINES: Record<Exclude<Origin, "real">, string> = {
  drill: "DRILL - NOT A REAL ALERT",
  replay: "RECORDING - NOT A REAL ALERT",
  training: "TRAINING BEACON - NOT A REAL ALERT",
};

type Lines = Record<string, string | null>;

/** The words that differ from one signal to another. */
interface Wording {
  signal: string;
  /** CAP's name for the event. */
  subject: string;
  identityLabel: string;
  positionSource: string | null;
  before: Lines;
  after: Lines;
}

export function wordingOf(event: BeaconEvent): Wording {
  if (event.type === "ais") {
    return {
      signal: "AIS",
      subject: "AIS distress device",
      identityLabel: "MMSI",
      positionSource: "the device's own receiver",
      before: { Beacon: event.device, "406 MHz ID": event.hexId, Text: event.text },
      after: { "Raw message": event.nmea.replaceAll("\n", " ") },
    };
  }
  const { beaconClass, identity, emergency, homing, positionSource } = summarize(event);
  return {
    signal: "406 MHz",
    subject: "406 MHz distress beacon",
    identityLabel: "Hex ID",
    positionSource,
    before: {
      Country: `${event.country} (${event.countryCode})`,
      Beacon: [beaconClass ?? event.protocol, identity].filter(Boolean).join(", "),
      "Emergency code": emergency ?? "none sent",
    },
    after: { Homing: homing ?? "not stated", "Raw hex": event.hex },
  };
}

export function headlineOf({ latest, category, origin }: Activation): string {
  return `${origin === "real" ? HEADLINES[category] : UNREAL_HEADLINES[origin]} (${wordingOf(latest.event).signal})`;
}

function positionLines({ latest, located }: Activation): Lines {
  if (!located) return { Position: "none sent" };
  const { fix, event } = located;
  return {
    Position: `${degreesMinutes(fix).join(" ")} (${decimalDegrees(fix)})`,
    Resolution: plusMinus(fix.withinDeg),
    "Position age": fix.staleness,
    "Position source": wordingOf(event).positionSource ?? "not stated",
    "Position received": located === latest ? null : timeOf(event),
  };
}

/** In the order that a rescue centre expects. */
export function alertLines({ shown, doubtfulCancellation: doubtful }: Beacon, ownStation: string): string[] {
  const { event, identity, station } = shown.latest;
  const { identityLabel, before, after } = wordingOf(event);
  return [
    headlineOf(shown),
    ...labelled({
      [identityLabel]: identity,
      Time: timeOf(event),
      "Possibly cancelled":
        doubtful && `${doubtful.station ?? ownStation} heard a cancellation, ${timeOf(doubtful.event)}`,
      Frequency: megahertz(event.frequencyHz) ?? "not measured",
      ...before,
      ...positionLines(shown),
      ...after,
      "Reporting station": station ? `${station}, passed on by ${ownStation}` : ownStation,
    }),
  ];
}

/** Each beacon's latest state, most urgent first. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const alerts = yield* gatherAlerts(source);
  if (alerts.length === 0) yield "No beacon has been heard.\n";
  for (const [index, [beacon]] of alerts.entries()) {
    yield `${index > 0 ? "\n" : ""}${alertLines(beacon, source.station).join("\n")}\n`;
  }
}
