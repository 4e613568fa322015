// What a hunt logs. A place is `from`, never `lat` and `lon`, so that no reader can take it for the beacon's.
import * as v from "valibot";
import { PLACE_SOURCES, type Place } from "../../common/place.ts";
import { roundedPosition } from "../../common/position.ts";
import type { EventType } from "../../signals/event-type.ts";
import { type BodyOf, between, lenient, oneLine, POSITION_KEYS, plainEvent, SECONDS } from "../../signals/relayed.ts";
import { SIGMA_RANGE_DEG, USUAL_SIGMA_DEG } from "../locate/bearings.ts";

/** The Yagi's spread is that of real hunts on foot. The other two are judged from published trials. */
export const METHODS = {
  yagi: { sigmaDeg: USUAL_SIGMA_DEG },
  "body fade": { sigmaDeg: 35 },
  "direction finder": { sigmaDeg: 10 },
};

export type Method = keyof typeof METHODS;

export const LONGEST_TEAM = 40;

export const TARGET = /^(\d{1,4}\.\d{3}|(DRILL-)?[0-9A-F]{9,23})$/;

export const frequencyTarget = (frequencyHz: number): string => (frequencyHz / 1e6).toFixed(3);
export const frequencyOfTarget = (target: string): number | null =>
  target.includes(".") ? Math.round(1e6 * Number(target)) : null;

/** A beacon's ID, or a frequency in megahertz to three decimals. A homer goes by its channel. */
const target = v.pipe(v.string(), v.regex(TARGET));
const from = v.object(POSITION_KEYS);

const BEARING = plainEvent("bearing", {
  target,
  from,
  /** The rest of its `Place`, as that stood when the bearing was logged. */
  fromSource: lenient(v.picklist(PLACE_SOURCES)),
  fromAccuracyM: lenient(between(0, 1e8)),
  fromAgeS: lenient(v.nullable(SECONDS)),
  team: lenient(oneLine(LONGEST_TEAM)),
  /** True. */
  bearingDeg: between(0, 360),
  sigmaDeg: between(...SIGMA_RANGE_DEG),
  method: v.picklist(Object.keys(METHODS) as Method[]),
  /** What was added to a magnetic bearing to make it true. */
  declinationDeg: lenient(between(-180, 180)),
  /** It was fitted to a sweep. */
  swept: lenient(v.literal(true)),
  /** A direction finder gave it, with nobody to judge it. */
  automatic: lenient(v.literal(true)),
});
const STRIKE = plainEvent("strike", { target, bearingUid: oneLine(80) });
/** Undoes one strike, and no other, so that the order in which they reach a station does not matter. */
const REINSTATE = plainEvent("reinstate", { target, bearingUid: oneLine(80), strikeUid: oneLine(80) });
/** Whether two targets are in one place, so that their bearings make one estimate. */
const JOIN = plainEvent("join", { target, other: target, joined: v.boolean() });
/** The level is null where the case listened and did not hear it. */
const TRAIL = plainEvent("trail", { target, from, levelDbHz: v.nullable(between(-50, 300)) });

export type BearingTaken = BodyOf<typeof BEARING>;
export type Strike = BodyOf<typeof STRIKE>;
export type Reinstatement = BodyOf<typeof REINSTATE>;
export type Join = BodyOf<typeof JOIN>;
export type TrailPoint = BodyOf<typeof TRAIL>;
export type HuntBody = BearingTaken | Strike | Reinstatement | Join | TrailPoint;

type TakenFrom = Pick<BearingTaken, "from" | "fromSource" | "fromAccuracyM" | "fromAgeS" | "team">;

export const takenFrom = ({ lat, lon, source, accuracyM, ageS, team }: Place): TakenFrom => ({
  from: roundedPosition({ lat, lon }),
  ...(source && { fromSource: source }),
  ...(accuracyM !== undefined && { fromAccuracyM: accuracyM }),
  ...(ageS !== undefined && { fromAgeS: ageS }),
  ...(team && { team }),
});

export function bearingPlaceOf({ from, fromSource, fromAccuracyM, fromAgeS, team }: TakenFrom): Place {
  return { ...from, source: fromSource, accuracyM: fromAccuracyM, ageS: fromAgeS, team };
}

export const HUNT_EVENTS: EventType[] = [BEARING, STRIKE, REINSTATE, JOIN, TRAIL];
