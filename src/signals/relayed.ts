// The parts from which a type of event builds the keys that another station may send.

import * as v from "valibot";
import { verbatim } from "../common/coded.ts";
import type { EventType, Timed } from "./event-type.ts";

export const between = (low: number, high: number) => v.pipe(v.number(), v.minValue(low), v.maxValue(high));
export const oneLine = (length: number) => v.pipe(v.string(), v.maxLength(length), v.regex(/^\P{C}*$/u));
/** What the other station has put in words. */
export const worded = (length: number) => v.pipe(oneLine(length), v.transform(verbatim));
/** A key whose mistake does not spoil the event. */
export const lenient = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);
export const SECONDS = between(-60, 1e10);
export const HERTZ = v.nullish(between(0, 1e10), null);

export const HEARD_KEYS = {
  frequencyHz: HERTZ,
  offsetHz: v.nullish(between(-1e8, 1e8), null),
  cn0DbHz: v.nullish(between(-50, 300), null),
};
export const POSITION_KEYS = { lat: between(-90, 90), lon: between(-180, 180) };
export const PLACE_KEYS = { lat: v.nullish(POSITION_KEYS.lat, null), lon: v.nullish(POSITION_KEYS.lon, null) };

// Positions are written to six decimals.
const SAME_POSITION_DEG = 2e-6;

type Place = { lat: number | null; lon: number | null };

export function isSamePlace(a: Place, b: Place): boolean {
  const near = (x: number | null, y: number | null): boolean =>
    x === null || y === null ? x === y : Math.abs(x - y) < SAME_POSITION_DEG;
  return near(a.lat, b.lat) && near(a.lon, b.lon);
}

/** A type of event that is logged and relayed just as it is given, so that its keys say all of it. */
export function plainEvent<Type extends string, Keys extends v.ObjectEntries>(
  type: Type,
  relayedKeys: Keys,
): EventType<Timed & { type: Type } & v.InferOutput<v.ObjectSchema<Keys, undefined>>> {
  return { type, relayedKeys, read: (given) => given };
}

export type BodyOf<Type extends EventType> = ReturnType<Type["read"]>;
