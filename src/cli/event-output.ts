import { decimalDegrees, plusMinus } from "../common/format-position.ts";
import { megahertz } from "../common/text.ts";
import { type LoggedEvent, typeOf } from "../tracking/events.ts";
import { fixOf, originOf } from "../tracking/observation.ts";
import { publicJson } from "../words/say.ts";

function place(event: LoggedEvent): string {
  const fix = fixOf(event);
  if (!fix) return "no position";
  return `${decimalDegrees(fix)} ${plusMinus(fix.withinDeg)}${fix.staleness ? ` (${fix.staleness})` : ""}`;
}

function signal(event: LoggedEvent): (string | null)[] {
  if (!("offsetHz" in event)) return [];
  const offset = event.offsetHz === null ? null : `${event.offsetHz > 0 ? "+" : ""}${event.offsetHz.toFixed(0)} Hz`;
  return [
    megahertz(event.frequencyHz, 4) ?? offset,
    event.cn0DbHz === null ? null : `${event.cn0DbHz.toFixed(0)} dB-Hz`,
  ];
}

export function eventLine(event: LoggedEvent): string {
  const origin = originOf(event);
  return [
    `${event.t.toFixed(2).padStart(8)} s`,
    event.time ? `${event.time.slice(0, 19)}Z` : "time not set",
    origin === "real" ? null : origin.toUpperCase(),
    event.station ? `via ${event.station}` : null,
    ...typeOf(event).line(event, place(event)),
    ...signal(event),
  ]
    .filter((part) => typeof part === "string")
    .join("  ");
}

export function printEvent(event: LoggedEvent, json = false): void {
  process.stdout.write(`${json ? publicJson(event) : eventLine(event)}\n`);
}
