import { decimalDegrees, degreesMinutes, plusMinus } from "../../common/format-position.ts";
import { megahertz } from "../../common/text.ts";
import type { Category, Lines } from "../../signals/event-type.ts";
import type { Activation } from "../../tracking/activation.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import { beaconTypeOf } from "../../tracking/events.ts";
import type { Origin } from "../../tracking/observation.ts";
import { type ExportSource, labelled, timeOf } from "../describe.ts";
import { gatherAlerts } from "./alert.ts";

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

export function headlineOf({ latest, category, origin }: Activation): string {
  return `${origin === "real" ? HEADLINES[category] : UNREAL_HEADLINES[origin]} (${beaconTypeOf(latest.event).names.signal})`;
}

function positionLines({ latest, located }: Activation): Lines {
  if (!located) return { Position: "none sent" };
  const { fix, event } = located;
  return {
    Position: `${degreesMinutes(fix).join(" ")} (${decimalDegrees(fix)})`,
    Resolution: plusMinus(fix.withinDeg),
    "Position age": fix.staleness,
    "Position source": beaconTypeOf(event).positionSource(event) ?? "not stated",
    "Position received": located === latest ? null : timeOf(event),
  };
}

/** In the order that a rescue centre expects. */
export function alertLines({ shown, doubtfulCancellation: doubtful }: Beacon, ownStation: string): string[] {
  const { event, identity, station } = shown.latest;
  const { names, alert } = beaconTypeOf(event);
  const [before, after] = alert(event);
  return [
    headlineOf(shown),
    ...labelled({
      [names.identity]: identity,
      Time: timeOf(event),
      "Possibly cancelled":
        doubtful && `${doubtful.station ?? ownStation} heard a cancellation, ${timeOf(doubtful.event)}`,
      Frequency: megahertz(event.frequencyHz, 4) ?? "not measured",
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
