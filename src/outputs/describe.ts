import { decimalDegrees } from "../common/format-position.ts";
import { shifted } from "../common/time.ts";
import type { Region } from "../input/regions.ts";
import type { EventFilter } from "../log/event-rows.ts";
import type { Log } from "../log/log.ts";
import type { Category } from "../signals/event-type.ts";
import { type BeaconEvent, type HomerEvent, type LoggedEvent, shiftOfS } from "../tracking/events.ts";
import { claimOf, fixOf, type Origin, originOf } from "../tracking/observation.ts";
import { describe } from "../words/events/describe.ts";
import { factLines } from "../words/events/description.ts";
import { dateAndTime, guessedTime, megahertz, plusMinus } from "../words/format.ts";
import { betweenWords } from "../words/homer-end.ts";
import { say } from "../words/say.ts";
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
  return `${say(`capitals.${kindOf(event)}`)} ${called(claimOf(event).identity, name)}`;
}

/** Of what it tells of, which for a homer is a little before the decoder decided. */
export function timeOf(event: LoggedEvent, shiftS = shiftOfS(event)): string {
  const time = say("event.time", { time: clockTimeOf(event, shiftS), replayed: event.replayed === true });
  return event.type === "homer" && event.stoppedAfter !== undefined ? betweenWords(event.stoppedAfter, time) : time;
}

function clockTimeOf({ time, timeGuessed, boot, monotonicS, station }: LoggedEvent, shiftS: number): string {
  if (time !== null) return (timeGuessed ? guessedTime : dateAndTime)(shifted(time, shiftS));
  return station ? say("format.noTime") : say("event.undated", { seconds: Math.round(monotonicS + shiftS), boot });
}

export const levelOf = (cn0DbHz: number | null): string | null =>
  cn0DbHz === null ? null : `${Math.round(cn0DbHz)} dB-Hz`;

/** The message in words, for a placemark or a waypoint. */
export function placemarkLines(event: BeaconEvent, listedAs: string | null): string[] {
  const fix = fixOf(event);
  const { id, country, hexId, protocol, device, mmsi, text, grade, hex, nmea, route } = describe(event).facts;
  const who = { kind: say(`export.kind.${kindOf(event)}`), listedAs, id, country, hexId, protocol, device, mmsi, text };
  const heard = {
    position: fix ? `${decimalDegrees(fix)} (${plusMinus(fix.withinDeg)})` : say("export.noLocation"),
    positionAge: fix?.staleness && say(fix.staleness),
    received: timeOf(event),
    frequency: megahertz(event.frequencyHz, 4),
    signal: levelOf(event.cn0DbHz),
  };
  return factLines({ ...who, ...heard, grade, hex, nmea, route, heardBy: event.station }, "placemark");
}

/** `Homer start on 121.6500 MHz, 2026-01-31 12:00:00 UTC` */
export function homerLine(event: HomerEvent, name: string | null): string {
  const { drill = false, station, frequencyHz } = event;
  const state = event.resumed ? "resumed" : event.state;
  const time = timeOf(event);
  const what = say("export.homer", { drill, state, frequency: megahertz(frequencyHz, 4) ?? "null", time });
  const value = station ? say("export.heardBy", { what, station }) : what;
  return name ? say("event.line", { label: name, value }) : value;
}
