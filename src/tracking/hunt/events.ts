// What a hunt logs. A place is `from`, never `lat` and `lon`, so that no reader can take it for the beacon's.
import * as v from "valibot";
import type { Position } from "../../common/position.ts";
import type { EventType, Timed } from "../../signals/event-type.ts";
import { between, lenient, oneLine, POSITION_KEYS } from "../../signals/relayed.ts";
import { type Bearing, SIGMA_RANGE_DEG, USUAL_SIGMA_DEG } from "../locate/bearings.ts";

/** The Yagi's spread is that of real hunts on foot. The other two are judged from published trials. */
export const METHODS = {
  yagi: { sigmaDeg: USUAL_SIGMA_DEG },
  "body fade": { sigmaDeg: 35 },
  "direction finder": { sigmaDeg: 10 },
};

export type Method = keyof typeof METHODS;

interface OfTarget extends Timed {
  /** A beacon's ID, or a frequency in megahertz to three decimals. A homer goes by its channel. */
  target: string;
}

export interface BearingTaken extends OfTarget, Bearing {
  type: "bearing";
  method: Method;
  /** What was added to a magnetic bearing to make it true. */
  declinationDeg?: number;
  /** A direction finder gave it, with nobody to judge it. */
  automatic?: true;
}

export interface Strike extends OfTarget {
  type: "strike";
  bearingUid: string;
}

export interface TrailPoint extends OfTarget {
  type: "trail";
  from: Position;
  /** Null where the case listened and did not hear it. */
  levelDbHz: number | null;
}

export type HuntBody = BearingTaken | Strike | TrailPoint;

export const TARGET = /^(\d{1,4}\.\d{3}|(DRILL-)?[0-9A-F]{9,23})$/;

export const frequencyTarget = (frequencyHz: number): string => (frequencyHz / 1e6).toFixed(3);
export const frequencyOfTarget = (target: string): number | null =>
  target.includes(".") ? Math.round(1e6 * Number(target)) : null;

const target = v.pipe(v.string(), v.regex(TARGET));
const from = v.object(POSITION_KEYS);

const BEARING: EventType<BearingTaken> = {
  type: "bearing",
  read: (bearing) => bearing,
  relayedKeys: {
    target,
    from,
    bearingDeg: between(0, 360),
    sigmaDeg: between(...SIGMA_RANGE_DEG),
    method: v.picklist(Object.keys(METHODS)),
    declinationDeg: lenient(between(-180, 180)),
    automatic: lenient(v.literal(true)),
  },
};

const STRIKE: EventType<Strike> = {
  type: "strike",
  read: (strike) => strike,
  relayedKeys: { target, bearingUid: oneLine(80) },
};

const TRAIL: EventType<TrailPoint> = {
  type: "trail",
  read: (point) => point,
  relayedKeys: { target, from, levelDbHz: v.nullable(between(-50, 300)) },
};

export const HUNT_EVENTS: EventType[] = [BEARING, STRIKE, TRAIL];
