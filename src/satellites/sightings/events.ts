// What a ground station works out from the satellite's stream. Both are logged, so that alerts need no orbit.

import * as v from "valibot";
import { isoUtcMs } from "../../common/time.ts";
import type { EventType } from "../../signals/event-type.ts";
import { type BodyOf, between, lenient, oneLine, POSITION_KEYS, plainEvent, worded } from "../../signals/relayed.ts";
import { TICKS } from "../../signals/sarp/frame.ts";

const time = v.pipe(
  v.string(),
  v.isoTimestamp(),
  v.check((text) => (isoUtcMs(text) ?? 0) > 0),
);
const hexId = v.pipe(v.string(), v.regex(/^[0-9A-F]{15}$/));
const count = v.pipe(between(0, 1e5), v.integer());
const lengthM = between(1, 1e7);

const COUNTER = plainEvent("counter", {
  /** A UTC at which the satellite's counter read 0. */
  zero: time,
  /** The beacon whose pass dated it; null if the user did. */
  referenceId: v.nullable(hexId),
});

const candidate = v.object({
  ...POSITION_KEYS,
  probability: between(0, 1),
  ellipse: v.object({ majorM: lengthM, minorM: lengthM, bearingDeg: between(0, 180) }),
});

const solution = v.object({
  satellite: oneLine(40),
  /** For the likelier candidate, as are the next three. */
  tca: time,
  ctaDeg: between(-180, 180),
  /** What the beacon sends on. */
  beaconHz: between(0, 1e10),
  rmsHz: between(0, 1e4),
  /** How many were used. */
  points: count,
  quality: v.picklist(["nominal", "marginal"]),
  elementsAgeDays: between(0, 1e4),
  /** Likelier first. One alone lies so near the track that the two sides have met. */
  candidates: v.pipe(v.array(candidate), v.minLength(1), v.maxLength(2)),
  warnings: v.pipe(v.array(worded(300)), v.maxLength(8)),
});

/** One pass over one beacon. It replaces any earlier one whose `tick` is of the same pass. */
const DOPPLER = plainEvent("doppler", {
  hexId,
  /** Of the first burst. */
  tick: between(0, TICKS),
  /** What it was worked out from. */
  bursts: count,
  zero: v.nullable(time),
  elementsEpoch: v.nullable(time),
  /** The set that first gave a `pass`. Whatever is pasted later, the pass is solved again only with this. */
  elements: lenient(v.pipe(v.string(), v.maxLength(1000))),
  pass: v.nullable(solution),
  /** Why there is no `pass`. */
  reason: v.nullable(worded(500)),
});

export type PassSolution = v.InferOutput<typeof solution>;
export type CounterDated = BodyOf<typeof COUNTER>;
export type DopplerSolved = BodyOf<typeof DOPPLER>;
export type SatelliteBody = CounterDated | DopplerSolved;

export const SATELLITE_EVENTS: EventType[] = [COUNTER, DOPPLER];
