import { decimalDegrees, plusMinus } from "../common/format-position.ts";
import { megahertz } from "../common/text.ts";
import type { EventFilter } from "../log/event-rows.ts";
import type { Log } from "../log/log.ts";
import type { Region } from "../satellites/sightings/regions.ts";
import type { Category } from "../signals/event-type.ts";
import { type BeaconEvent, beaconTypeOf, type HomerEvent, type LoggedEvent, shiftOfS } from "../tracking/events.ts";
import { claimOf, fixOf, type Origin, originOf } from "../tracking/observation.ts";
import { called } from "./names.ts";

/** What to export. */
export interface ExportSource {
  log: Log;
  filter: EventFilter;
  /** This station's name. */
  station: string;
  /** Null while the time is not set. */
  nowUtcMs: number | null;
  /** For an alert: leave the beacons out. */
  onlyHomers?: boolean;
  /** For an alert: the rescue regions. */
  regions?: readonly Region[];
}

export type Label = Category | Exclude<Origin, "real"> | "ship";

/** What is not real goes by its origin, whatever its message says. */
export function kindOf(event: BeaconEvent): Label {
  const origin = originOf(event);
  return origin === "real" ? (event.category ?? "ship") : origin;
}

/** `DISTRESS 2E1C010002FFBFF` */
export function titleOf(event: BeaconEvent, name: string | null): string {
  return `${kindOf(event).toUpperCase()} ${called(claimOf(event).identity, name)}`;
}

export function timeOf(event: LoggedEvent, shiftS = 0): string {
  return clockTimeOf(event, shiftS) + (event.replayed ? ", when a RECORDING of it was played" : "");
}

function clockTimeOf({ time, boot, monotonicS, station }: LoggedEvent, shiftS: number): string {
  if (time !== null)
    return `${new Date(Date.parse(time) + 1000 * shiftS).toISOString().slice(0, 19).replace("T", " ")} UTC`;
  return station ? "time not set" : `time not set (${Math.round(monotonicS + shiftS)} s after power-on ${boot})`;
}

/** `Name: value`, a line for each value that is known. */
export function labelled(values: Record<string, string | number | null | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value == null ? [] : [`${name}: ${value}`]));
}

/** The message in words, for a placemark or a waypoint. */
export function messageLines(event: BeaconEvent, name: string | null): string[] {
  const fix = fixOf(event);
  const location = fix ? `${decimalDegrees(fix)} (${plusMinus(fix.withinDeg)})` : "none";
  const [before, after] = beaconTypeOf(event).placemark(event);
  return labelled({
    Kind: kindOf(event),
    "Listed as": name,
    ...before,
    Location: location,
    "Location age": fix?.staleness,
    Received: timeOf(event),
    Frequency: megahertz(event.frequencyHz, 4),
    Signal: event.cn0DbHz === null ? null : `${Math.round(event.cn0DbHz)} dB-Hz`,
    ...after,
    "Heard by": event.station,
  });
}

/** `Homer start on 121.6500 MHz, 2026-01-31 12:00:00 UTC` */
export function homerLine(event: HomerEvent, name: string | null): string {
  const what = `${event.drill ? "DRILL homer" : "Homer"} ${event.state === "on" ? "start" : "end"}`;
  const frequency = megahertz(event.frequencyHz, 4);
  const by = event.station ? `, heard by ${event.station}` : "";
  return `${name ? `${name}: ` : ""}${what}${frequency ? ` on ${frequency}` : ""}, ${timeOf(event, shiftOfS(event))}${by}`;
}
