import { decimalDegrees, plusMinus } from "../geo/format-position.ts";
import type { Category } from "../message/message.ts";
import { type EventOf, fixOf, type LoggedEvent } from "../watch/events.ts";

/** An event that may carry a position. */
export type Sighting = EventOf<"burst" | "ais">;

export const SIGHTING_TYPES = ["burst", "ais"] as const;

export type Kind = Category | "drill" | "ship";

export function kindOf(event: Sighting): Kind {
  return event.drill ? "drill" : (event.category ?? "ship");
}

export function identityOf(event: Sighting): string {
  return event.type === "burst" ? event.hexId : event.mmsi;
}

/** `DISTRESS 2E1C010002FFBFF` */
export function titleOf(event: Sighting): string {
  return `${kindOf(event).toUpperCase()} ${identityOf(event)}`;
}

export function timeOf(event: LoggedEvent, shiftS = 0): string {
  return clockTimeOf(event, shiftS) + (event.replayed ? ", when a RECORDING of it was played" : "");
}

function clockTimeOf({ time, boot, monotonicS, station }: LoggedEvent, shiftS: number): string {
  if (time !== null)
    return `${new Date(Date.parse(time) + 1000 * shiftS).toISOString().slice(0, 19).replace("T", " ")} UTC`;
  return station ? "time not set" : `time not set (${Math.round(monotonicS + shiftS)} s after power-on ${boot})`;
}

export function megahertz(frequencyHz: number | null): string | null {
  return frequencyHz === null ? null : `${(frequencyHz / 1e6).toFixed(4)} MHz`;
}

/** `Name: value`, a line for each value that is known. */
export function labelled(values: Record<string, string | number | null | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value == null ? [] : [`${name}: ${value}`]));
}

/** The message in words, for a placemark or a waypoint. */
export function messageLines(event: Sighting): string[] {
  const fix = fixOf(event);
  const location = fix ? `${decimalDegrees(fix)} (${plusMinus(fix.resolutionDeg)})` : "none";
  return labelled({
    Kind: kindOf(event),
    ...(event.type === "burst"
      ? { Country: `${event.country} (${event.countryCode})`, ID: event.hexId, Protocol: event.protocol }
      : { Device: event.device, MMSI: event.mmsi, Text: event.text }),
    Location: location,
    "Location age": fix?.staleness,
    Received: timeOf(event),
    Frequency: megahertz(event.frequencyHz),
    Signal: event.cn0DbHz === null ? null : `${Math.round(event.cn0DbHz)} dB-Hz`,
    ...(event.type === "burst" ? { Grade: event.grade, Message: event.hex } : { Message: event.nmea }),
    "Heard by": event.station,
  });
}

/** `Homer start on 121.6500 MHz, 2026-01-31 12:00:00 UTC` */
export function homerLine(event: EventOf<"homer">): string {
  const what = `${event.drill ? "DRILL homer" : "Homer"} ${event.state === "on" ? "start" : "end"}`;
  const frequency = megahertz(event.frequencyHz);
  const by = event.station ? `, heard by ${event.station}` : "";
  return `${what}${frequency ? ` on ${frequency}` : ""}, ${timeOf(event, event.heardT - event.t)}${by}`;
}
