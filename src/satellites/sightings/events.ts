// What a ground station works out from the satellite's stream. Both are logged, so that alerts need no orbit.

import * as v from "valibot";
import { type Coded, verbatim } from "../../common/coded.ts";
import { isoUtcMs } from "../../common/time.ts";
import type { EventType, Timed } from "../../signals/event-type.ts";
import { between, oneLine, POSITION_KEYS } from "../../signals/relayed.ts";
import { TICKS } from "../../signals/sarp/frame.ts";
import type { PassSolution } from "../doppler/locate.ts";

export interface CounterDated extends Timed {
  type: "counter";
  /** A UTC at which the satellite's counter read 0. */
  zero: string;
  /** The beacon whose pass dated it; null if the user did. */
  referenceId: string | null;
}

/** One pass over one beacon. It replaces any earlier one whose `tick` is of the same pass. */
export interface DopplerSolved extends Timed {
  type: "doppler";
  hexId: string;
  /** Of the first burst. */
  tick: number;
  /** What it was worked out from. */
  bursts: number;
  zero: string | null;
  elementsEpoch: string | null;
  pass: PassSolution | null;
  /** Why there is no `pass`. */
  reason: Coded | null;
}

export type SatelliteBody = CounterDated | DopplerSolved;

const time = v.pipe(
  v.string(),
  v.isoTimestamp(),
  v.check((text) => (isoUtcMs(text) ?? 0) > 0),
);
const hexId = v.pipe(v.string(), v.regex(/^[0-9A-F]{15}$/));
const count = v.pipe(between(0, 1e5), v.integer());
const lengthM = between(1, 1e7);

const COUNTER: EventType<CounterDated> = {
  type: "counter",
  read: (dated) => dated,
  relayedKeys: { zero: time, referenceId: v.nullable(hexId) },
};

const candidate = v.object({
  ...POSITION_KEYS,
  probability: between(0, 1),
  ellipse: v.object({ majorM: lengthM, minorM: lengthM, bearingDeg: between(0, 180) }),
});

const DOPPLER: EventType<DopplerSolved> = {
  type: "doppler",
  read: (solved) => solved,
  relayedKeys: {
    hexId,
    tick: between(0, TICKS),
    bursts: count,
    zero: v.nullable(time),
    elementsEpoch: v.nullable(time),
    pass: v.nullable(
      v.object({
        satellite: oneLine(40),
        tca: time,
        ctaDeg: between(-180, 180),
        beaconHz: between(0, 1e10),
        rmsHz: between(0, 1e4),
        points: count,
        quality: v.picklist(["nominal", "marginal"]),
        elementsAgeDays: between(0, 1e4),
        candidates: v.pipe(v.array(candidate), v.minLength(1), v.maxLength(2)),
        warnings: v.pipe(v.array(v.pipe(oneLine(300), v.transform(verbatim))), v.maxLength(8)),
      }),
    ),
    reason: v.nullable(v.pipe(oneLine(500), v.transform(verbatim))),
  },
};

export const SATELLITE_EVENTS: EventType[] = [COUNTER, DOPPLER];
