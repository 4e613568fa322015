import { decimalDegrees, degreesMinutes, plusMinus } from "../geo/format-position.ts";
import type { Category } from "../message/message.ts";
import { summarize } from "../message/summary.ts";
import { type BeaconEvent, fixOf } from "../watch/events.ts";
import { type AlertState, gatherAlerts } from "./alert.ts";
import { identityOf, labelled, megahertz, timeOf } from "./describe.ts";
import type { ExportSource } from "./source.ts";

const HEADLINES: Record<Category, string> = {
  distress: "DISTRESS ALERT",
  cancellation: "DISTRESS CANCELLED BY THE BEACON",
  test: "TEST - NOT A DISTRESS",
  "self-test": "SELF-TEST - NOT A DISTRESS",
  system: "SYSTEM BEACON - NOT A DISTRESS",
};

export function headlineOf({ event, category }: AlertState): string {
  const signal = event.type === "ais" ? "AIS" : "406 MHz";
  return `${event.drill ? "DRILL - NOT A REAL ALERT" : HEADLINES[category]} (${signal})`;
}

function positionLines({ event, located }: AlertState): Record<string, string | null> {
  const fix = located && fixOf(located);
  if (!located || !fix) return { Position: "none sent" };
  const source = located.type === "ais" ? "the device's own receiver" : summarize(located).positionSource;
  return {
    Position: `${degreesMinutes(fix).join(" ")} (${decimalDegrees(fix)})`,
    Resolution: plusMinus(fix.resolutionDeg),
    "Position age": fix.staleness,
    "Position source": source ?? "not stated",
    "Position received": located === event ? null : timeOf(located),
  };
}

function beaconLines(event: BeaconEvent): Record<"before" | "after", Record<string, string | null>> {
  if (event.type === "ais") {
    return {
      before: { Beacon: event.device, "406 MHz ID": event.hexId, Text: event.text },
      after: { "Raw message": event.nmea.replaceAll("\n", " ") },
    };
  }
  const { beaconClass, identity, emergency, homing } = summarize(event);
  return {
    before: {
      Country: `${event.country} (${event.countryCode})`,
      Beacon: [beaconClass ?? event.protocol, identity].filter(Boolean).join(", "),
      "Emergency code": emergency ?? "none sent",
    },
    after: { Homing: homing ?? "not stated", "Raw hex": event.hex },
  };
}

/** In the order that a rescue centre expects. */
export function alertLines(state: AlertState, ownStation: string): string[] {
  const { event } = state;
  const { before, after } = beaconLines(event);
  return [
    headlineOf(state),
    ...labelled({
      [event.type === "ais" ? "MMSI" : "Hex ID"]: identityOf(event),
      Time: timeOf(event),
      Frequency: megahertz(event.frequencyHz) ?? "not measured",
      ...before,
      ...positionLines(state),
      ...after,
      "Reporting station": event.station ? `${event.station}, passed on by ${ownStation}` : ownStation,
    }),
  ];
}

/** Each beacon's latest state, most urgent first. */
export function* writeAlertText(source: ExportSource): Generator<string> {
  const alerts = yield* gatherAlerts(source);
  if (alerts.length === 0) yield "No beacon has been heard.\n";
  for (const [index, { track }] of alerts.entries()) {
    const lines = alertLines({ event: track.latest, category: track.category, located: track.located }, source.station);
    yield `${index > 0 ? "\n" : ""}${lines.join("\n")}\n`;
  }
}
