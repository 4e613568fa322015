import { decimalDegrees } from "../common/format-position.ts";
import { levelOf } from "../outputs/describe.ts";
import type { LoggedEvent } from "../tracking/events.ts";
import { fixOf, originOf } from "../tracking/observation.ts";
import { describe, placeOr } from "../words/events/describe.ts";
import type { Words } from "../words/events/description.ts";
import { megahertz, plusMinus } from "../words/format.ts";
import { ENGLISH, inLanguage, publicJson, say } from "../words/say.ts";

function content(event: LoggedEvent): Words {
  const [description, fix] = [describe(event), fixOf(event)];
  const { route, country, device, text, protocol, trust, hex, nmea } = description.facts;
  const place =
    fix && `${decimalDegrees(fix)} ${plusMinus(fix.withinDeg)}${fix.staleness ? ` (${say(fix.staleness)})` : ""}`;
  const said = [placeOr(event, description, place), text && JSON.stringify(text), protocol, trust];
  return [description.tag, route, country, device, ...said, hex, nmea?.replaceAll("\n", " "), ...description.notes];
}

function signal(event: LoggedEvent): (string | null)[] {
  if (!("offsetHz" in event)) return [];
  const offset = event.offsetHz === null ? null : `${event.offsetHz > 0 ? "+" : ""}${event.offsetHz.toFixed(0)} Hz`;
  return [megahertz(event.frequencyHz, 4) ?? offset, levelOf(event.cn0DbHz)];
}

function eventLine(event: LoggedEvent): string {
  const origin = originOf(event);
  return [
    `${event.t.toFixed(2).padStart(8)} s`,
    event.time ? `${event.timeGuessed ? "time unknown, perhaps " : ""}${event.time.slice(0, 19)}Z` : "time not set",
    origin === "real" ? null : origin.toUpperCase(),
    event.station ? `via ${event.station}` : null,
    ...content(event),
    ...signal(event),
  ]
    .filter((part) => typeof part === "string")
    .join("  ");
}

/** In English, even for a bearing that came from a page in another language. */
export function printEvent(event: LoggedEvent, json = false): void {
  process.stdout.write(`${json ? publicJson(event) : inLanguage(ENGLISH, () => eventLine(event))}\n`);
}
