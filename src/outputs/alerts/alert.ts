import { decimalDegrees, degreesMinutes, plusMinus } from "../../common/format-position.ts";
import type { Fix, Position } from "../../common/position.ts";
import { megahertz } from "../../common/text.ts";
import type { DopplerCandidate } from "../../satellites/doppler/resolve.ts";
import type { Category, Lines } from "../../signals/event-type.ts";
import type { Activation } from "../../tracking/activation.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import { type BeaconEvent, beaconTypeOf, type HomerEvent, type LoggedEvent, shiftOfS } from "../../tracking/events.ts";
import { frequencyTarget } from "../../tracking/hunt/events.ts";
import { MAIN_HOMER_HZ } from "../../tracking/hunt/targets.ts";
import { type Origin, originOf } from "../../tracking/observation.ts";
import { labelled, timeOf } from "../describe.ts";
import { called } from "../names.ts";

/** What is said to others about a beacon or a homer, in whatever format. */
export interface Alert {
  /** A hex ID, an MMSI or a homer's channel in MHz, and the key under which alerts give it. */
  identity: string;
  identityKey: string;
  /** The search in which it was last heard, and its name on the roll call once that has been looked up. */
  search: number;
  listedAs?: string | null;
  /** Such as "406 MHz distress beacon". */
  subject: string;
  category: Category;
  origin: Origin;
  /** In the order that a rescue centre expects. The first is the headline. */
  lines: string[];
  time: string | null;
  /** The position that the beacon sent, and when. */
  fix: (Fix & { time: string | null }) | null;
  /** Where Doppler puts it, likeliest first. Only a beacon that was heard by satellite has the key. */
  candidates?: DopplerCandidate[];
  /** Where the station was that heard it. */
  heardAt: Position | null;
  /** It was first heard with no position. */
  beganUnplaced: boolean;
  /** A homer that has stopped. */
  ceased?: boolean;
}

export const isEmergency = ({ category, origin }: Alert): boolean => category === "distress" && origin === "real";

/** Its headline and who it is, in one line. */
export const summaryOf = ({ lines, identity, listedAs }: Alert): string => `${lines[0]} ${called(identity, listedAs)}`;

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

// A homer on any other channel is for training.
const DISTRESS_HOMERS_HZ = [MAIN_HOMER_HZ, 243_000_000];

const placeWords = (place: Position): string => `${degreesMinutes(place).join(" ")} (${decimalDegrees(place)})`;

/** All that is known of where something is that sends no position. */
function heardLines({ stationPosition, cn0DbHz }: LoggedEvent & { cn0DbHz: number | null }): Lines {
  return {
    Position: "none sent",
    "Heard from": stationPosition
      ? `${placeWords(stationPosition)}, which is where the STATION was, not the beacon`
      : "the station does not know its own position",
    "Signal there": cn0DbHz === null ? "not measured" : `${Math.round(cn0DbHz)} dB-Hz`,
  };
}

export function fixLines(fix: Fix, event: BeaconEvent): Lines {
  return {
    Position: placeWords(fix),
    Resolution: plusMinus(fix.withinDeg),
    "Position age": fix.staleness,
    "Position source": beaconTypeOf(event).positionSource(event) ?? "not stated",
  };
}

function positionLines({ latest, located }: Activation): Lines {
  if (!located) return heardLines(latest.event);
  const { fix, event } = located;
  return { ...fixLines(fix, event), "Position received": located === latest ? null : timeOf(event) };
}

/** `name` is what its signal calls a distress, if more than that. */
export function headlineOf({ category, origin }: Pick<Alert, "category" | "origin">, name?: string | null): string {
  return origin === "real" ? (category === "distress" && name) || HEADLINES[category] : UNREAL_HEADLINES[origin];
}

export const reporterOf = ({ station }: LoggedEvent, ownStation: string): Lines => ({
  "Reporting station": station ? `${station}, passed on by ${ownStation}` : ownStation,
});

export function beaconAlert({ shown, doubtfulCancellation: doubtful }: Beacon, ownStation: string): Alert {
  const { category, origin, first, latest, located, spells } = shown;
  const { event, identity, identityKey } = latest;
  const { names, alert, alertName } = beaconTypeOf(event);
  const [before, after] = alert(
    event,
    spells.flatMap(({ kept }) => kept.map((each) => each.event)),
  );
  const lines = [
    `${headlineOf(shown, alertName?.(event))} (${names.signal})`,
    ...labelled({
      [names.identity]: identity,
      Time: timeOf(event),
      "First heard": first.event.uid === event.uid ? null : timeOf(first.event),
      "Possibly cancelled":
        doubtful && `${doubtful.station ?? ownStation} heard a cancellation, ${timeOf(doubtful.event)}`,
      Frequency: megahertz(event.frequencyHz, 4) ?? "not measured",
      ...before,
      ...positionLines(shown),
      ...after,
      ...reporterOf(event, ownStation),
    }),
  ];
  return {
    identity,
    identityKey,
    search: event.search,
    subject: names.subject,
    category,
    origin,
    lines,
    time: event.time,
    fix: located && { ...located.fix, time: located.event.time },
    heardAt: event.stationPosition ?? null,
    beganUnplaced: first.fix === null,
  };
}

export function homerOrigin(start: HomerEvent): Alert["origin"] {
  const stated = originOf(start);
  return stated === "real" && !DISTRESS_HOMERS_HZ.includes(start.channelHz ?? MAIN_HOMER_HZ) ? "training" : stated;
}

/** `latest` is its start again, or its end. */
export function homerAlert(start: HomerEvent, latest: HomerEvent, ownStation: string): Alert {
  const channelHz = start.channelHz ?? MAIN_HOMER_HZ;
  const origin = homerOrigin(start);
  const ceased = latest.state === "off";
  const real = ceased ? "DISTRESS HOMER NO LONGER HEARD" : "DISTRESS HOMER HEARD";
  const lines = [
    `${origin === "real" ? real : UNREAL_HEADLINES[origin]} (${start.channelHz === null ? "swept tone" : `${channelHz / 1e6} MHz homer`})`,
    ...labelled({
      "First heard": timeOf(start, shiftOfS(start)),
      "Last heard": ceased ? timeOf(latest, shiftOfS(latest)) : null,
      Frequency: megahertz(start.frequencyHz, 4) ?? "not measured",
      "Out of limits": latest.outOfLimits,
      Identity: "a homer sends none",
      ...heardLines(start),
      ...reporterOf(start, ownStation),
    }),
  ];
  return {
    identity: frequencyTarget(channelHz),
    identityKey: "homerMhz",
    search: latest.search,
    subject: "Swept-tone homer",
    category: "distress",
    origin,
    lines,
    time: latest.time,
    fix: null,
    heardAt: start.stationPosition ?? null,
    beganUnplaced: true,
    ceased,
  };
}

/** Takes an emergency back, because its search has ended. */
export function withdrawal(alert: Alert, time: string | null): Alert {
  const lines = [
    "SEARCH ENDED - ALERT WITHDRAWN BY THE STATION",
    `It was: ${summaryOf(alert)}`,
    ...alert.lines.slice(-1),
  ];
  return { ...alert, category: "cancellation", lines, time, fix: null, candidates: alert.candidates && [] };
}
