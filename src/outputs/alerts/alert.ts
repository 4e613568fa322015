import { type Coded, coded, verbatim } from "../../common/coded.ts";
import { decimalDegrees } from "../../common/format-position.ts";
import { isDoubtful, type Place } from "../../common/place.ts";
import type { Fix, Position } from "../../common/position.ts";
import type { Category, Heard } from "../../signals/event-type.ts";
import type { Activation } from "../../tracking/activation.ts";
import type { Beacon } from "../../tracking/beacon.ts";
import type { BeaconEvent, HomerEvent, LoggedEvent, Stamp } from "../../tracking/events.ts";
import { stationPlaceOf } from "../../tracking/events.ts";
import { frequencyTarget } from "../../tracking/hunt/events.ts";
import { MAIN_HOMER_HZ } from "../../tracking/hunt/targets.ts";
import { type Origin, originOf } from "../../tracking/observation.ts";
import { describe } from "../../words/events/describe.ts";
import { type Facts, factLines, labelled } from "../../words/events/description.ts";
import { inGroups, megahertz, plusMinus } from "../../words/format.ts";
import { anglesWords, sourceWords } from "../../words/place.ts";
import { say } from "../../words/say.ts";
import { levelOf, timeOf } from "../describe.ts";
import { called } from "../names.ts";

/** Where a beacon may be, though it did not say so. */
export interface EstimatedPlace extends Position {
  radiusM: number;
  letter: string;
  /** Within a sentence, on a marker, and in full. */
  name: string;
  label: string;
  description: string;
}

/** What is said to others about a beacon or a homer, in whatever format. */
export interface Alert {
  /** A hex ID, an MMSI or a homer's channel in MHz, and the key under which alerts give it. */
  identity: string;
  identityKey: string;
  /** The search in which it was last heard, and its name on the roll call once that has been looked up. */
  search: number;
  listedAs?: string | null;
  /** Such as "406 MHz distress beacon". */
  subject: Coded;
  category: Category;
  origin: Origin;
  headline: Coded;
  /** What a withdrawal takes back. */
  was?: Coded;
  /** What stands between who it is and who reports it, in the order that a rescue centre expects. */
  details: string[];
  /** The same, without what cannot be read over a radio. */
  spoken?: string[];
  reporter: Coded;
  time: string | null;
  /** The position that the beacon sent, and when. */
  fix: (Fix & { time: string | null }) | null;
  /** Likeliest first. Only what was not heard here has the key. */
  estimates?: EstimatedPlace[];
  /** Where the station was that heard it. */
  heardAt: Place | null;
  /** It was first heard with no position. */
  beganUnplaced: boolean;
  /** A homer that has stopped. */
  ceased?: boolean;
  /** It is of no beacon that can be named, and goes only where people read it. */
  news?: "deaf" | "recovered" | "restarted" | "heartbeat" | "unreadable";
}

/** One message of a chain: what it says, and the event that made it news. */
export interface Link {
  cause: LoggedEvent;
  alert: Alert;
}

export const isEmergency = ({ category, origin }: Alert): boolean => category === "distress" && origin === "real";

/** Its headline and who it is, in one line. */
export const summaryOf = ({ headline, identity, listedAs }: Alert): Coded =>
  coded("alert.summary", { headline, who: called(identity, listedAs) });

export function alertText({ headline, was, identity, identityKey, listedAs, details, reporter }: Alert): string {
  const named = identityKey === "homerMhz" || !identity ? [] : [say("alert.identity", { identityKey, identity })];
  const who = was ? factLines({ was: say(was) }) : [...named, ...factLines({ listedAs })];
  return [say(headline), ...who, ...details, ...factLines({ reporter: say(reporter) })].join("\n");
}

/** With its ID in groups, and the `warnings` of its card at the top. */
export function spokenText(alert: Alert, warnings: string[]): string {
  const details = [...warnings.map((warning) => say("alert.warning", { warning })), ...(alert.spoken ?? alert.details)];
  return alertText({ ...alert, identity: inGroups(alert.identity), details });
}

// A homer on any other channel is for training.
const DISTRESS_HOMERS_HZ = [MAIN_HOMER_HZ, 243_000_000];

export const placeWords = (place: Position): string => `${anglesWords(place).join(" ")} (${decimalDegrees(place)})`;

export const frequencyWords = (frequencyHz: number | null): string =>
  megahertz(frequencyHz, 4) ?? say("alert.notMeasured");

/** All that is known of where something is that sends no position. */
export function heardFacts(event: Stamp & Pick<Heard, "cn0DbHz">): Facts {
  const at = stationPlaceOf(event);
  const source = at && sourceWords(at);
  const known = at && source ? `. ${say("source.inAlert", { source, doubtful: isDoubtful(at, "alert") })}` : "";
  return {
    position: say("alert.noneSent"),
    heardFrom: at ? say("alert.stationPlace", { place: placeWords(at) }) + known : say("alert.stationUnplaced"),
    signal: levelOf(event.cn0DbHz) ?? say("alert.notMeasured"),
  };
}

export function fixFacts(fix: Fix, event: BeaconEvent): Facts {
  return {
    position: placeWords(fix),
    resolution: plusMinus(fix.withinDeg),
    positionAge: fix.staleness && say(fix.staleness),
    positionSource: describe(event).facts.positionSource ?? say("alert.notStated"),
  };
}

function positionFacts({ latest, located }: Activation): Facts {
  if (!located) return heardFacts(latest.event);
  const { fix, event } = located;
  return { ...fixFacts(fix, event), positionReceived: located === latest ? null : timeOf(event) };
}

/** What a message says, after the lines that say when it was `heard`, and around those that say `where`. */
export function messageLines(
  event: BeaconEvent,
  heard: string[],
  where: string[],
  recent: readonly BeaconEvent[] = [],
): Pick<Alert, "details" | "spoken"> {
  const { facts, reported } = describe(event);
  const { country, partnerId, text, remarks, hex } = facts;
  const beacon = [facts.device ?? facts.beacon ?? facts.protocol, facts.identity].filter(Boolean).join(", ") || null;
  const emergency = facts.emergency === null ? say("alert.noneSent") : facts.emergency;
  const homing = facts.homing === null ? say("alert.notStated") : facts.homing;
  const lines = (isAloud: boolean): string[] => [
    ...heard,
    ...factLines(
      { country, beacon, emergency, partnerId: partnerId && (isAloud ? inGroups(partnerId) : partnerId), text },
      "alert",
    ),
    ...where,
    ...labelled(reported?.(recent, isAloud) ?? {}),
    ...factLines({ homing, remarks, ...(!isAloud && { hex, nmea: facts.nmea?.replaceAll("\n", " ") }) }, "alert"),
  ];
  return { details: lines(false), spoken: lines(true) };
}

/** `name` is what its signal calls a distress, if more than that. */
export function headlineOf(
  { category, origin }: Pick<Alert, "category" | "origin">,
  signal: Coded,
  name?: Coded,
): Coded {
  const kind = origin === "real" ? category : origin;
  return coded("alert.headline", { what: (kind === "distress" && name) || coded(`alert.${kind}`), signal });
}

export const reporterOf = ({ station }: LoggedEvent, ownStation: string): Coded =>
  station ? coded("alert.passedOn", { station, ownStation }) : verbatim(ownStation);

export function beaconAlert(
  { shown, doubtfulCancellation: doubtful }: Pick<Beacon, "shown" | "doubtfulCancellation">,
  ownStation: string,
): Alert {
  const { category, origin, first, latest, located, clearest, spells } = shown;
  const { event, identity, identityKey } = latest;
  const { signal, subject, alertName } = describe(event);
  const recent = spells.flatMap(({ kept }) => kept.map((each) => each.event));
  const heard = factLines({
    time: timeOf(event),
    firstHeard: first.event.uid === event.uid ? null : timeOf(first.event),
    heardClearly: clearest === latest ? null : timeOf(clearest.event),
    possiblyCancelled:
      doubtful &&
      say("alert.doubtfulCancellation", { station: doubtful.station ?? ownStation, time: timeOf(doubtful.event) }),
    frequency: frequencyWords(event.frequencyHz),
  });
  return {
    identity,
    identityKey,
    search: event.search,
    subject,
    category,
    origin,
    headline: headlineOf(shown, signal, alertName),
    ...messageLines(clearest.event, heard, factLines(positionFacts(shown), "alert"), recent),
    reporter: reporterOf(event, ownStation),
    time: event.time,
    fix: located && { ...located.fix, time: located.event.time },
    heardAt: stationPlaceOf(event),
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
  const signal =
    start.channelHz === null ? coded("alert.sweptTone") : coded("alert.homerChannel", { megahertz: channelHz / 1e6 });
  const facts = {
    firstHeard: timeOf(start),
    [latest.stoppedAfter === undefined ? "lastHeard" : "stopped"]: ceased ? timeOf(latest) : null,
    frequency: frequencyWords(start.frequencyHz),
    outOfLimits: latest.outOfLimits && say(latest.outOfLimits),
    identity: say("alert.homerIdentity"),
    ...heardFacts(start),
  };
  return {
    identity: frequencyTarget(channelHz),
    identityKey: "homerMhz",
    search: latest.search,
    subject: coded("alert.homerSubject"),
    category: "distress",
    origin,
    headline: headlineOf({ category: "distress", origin }, signal, coded("alert.homer", { ceased })),
    details: factLines(facts, "alert"),
    reporter: reporterOf(start, ownStation),
    time: latest.time,
    fix: null,
    heardAt: stationPlaceOf(start),
    beganUnplaced: true,
    ceased,
  };
}

/** Takes an emergency back, because its search has ended. */
export function withdrawal(alert: Alert, time: string | null): Alert {
  const words = { headline: coded("alert.withdrawn"), was: summaryOf(alert), details: [], spoken: undefined };
  return { ...alert, ...words, category: "cancellation", time, fix: null, estimates: alert.estimates && [] };
}
