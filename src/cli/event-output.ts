import { megahertz } from "../export/describe.ts";
import { decimalDegrees, plusMinus } from "../geo/format-position.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { fixOf, originOf } from "../tracking/observation.ts";

function place(event: LoggedEvent): string {
  const fix = fixOf(event);
  if (!fix) return "no position";
  return `${decimalDegrees(fix)} ${plusMinus(fix.withinDeg)}${fix.staleness ? ` (${fix.staleness})` : ""}`;
}

function content(event: LoggedEvent): (string | null)[] {
  switch (event.type) {
    case "burst":
      return [
        `406 ${event.category.toUpperCase()} ${event.hexId}`,
        `${event.country} (${event.countryCode})`,
        place(event),
        event.protocol,
        event.combined > 1 ? `${event.grade} from ${event.combined} bursts` : event.grade,
        event.hex,
      ];
    case "unreadable":
      return ["406 UNREADABLE", event.reason];
    case "homer":
      return [
        event.state === "on" ? "HOMER PRESENT" : "HOMER CEASED",
        `${event.state === "on" ? "first" : "last"} heard at ${event.heardT.toFixed(1)} s`,
      ];
    case "ais":
      return [
        `AIS ${event.category?.toUpperCase() ?? "ship"} ${event.mmsi}`,
        event.device,
        event.text === null ? place(event) : JSON.stringify(event.text),
        event.nmea.replaceAll("\n", " "),
      ];
    case "radio":
      return [`RADIO ${event.state.toUpperCase()}`, event.detail];
  }
}

function signal(event: LoggedEvent): (string | null)[] {
  if (event.type === "radio") return [];
  const offset = event.offsetHz === null ? null : `${event.offsetHz > 0 ? "+" : ""}${event.offsetHz.toFixed(0)} Hz`;
  return [megahertz(event.frequencyHz) ?? offset, event.cn0DbHz === null ? null : `${event.cn0DbHz.toFixed(0)} dB-Hz`];
}

export function eventLine(event: LoggedEvent): string {
  const origin = originOf(event);
  return [
    `${event.t.toFixed(2).padStart(8)} s`,
    event.time ? `${event.time.slice(0, 19)}Z` : "time not set",
    origin === "real" ? null : origin.toUpperCase(),
    event.station ? `via ${event.station}` : null,
    ...content(event),
    ...signal(event),
  ]
    .filter((part) => part !== null)
    .join("  ");
}

export function printEvent(event: LoggedEvent, json = false): void {
  process.stdout.write(`${json ? JSON.stringify(event) : eventLine(event)}\n`);
}
