// What a ground station works out from the satellite's stream. Both are logged, so that alerts need no orbit.

import * as v from "valibot";
import { isoUtcMs } from "../../common/time.ts";
import type { EventType, Timed, Words } from "../../signals/event-type.ts";
import { between, oneLine, POSITION_KEYS } from "../../signals/relayed.ts";
import { TICKS } from "../../signals/sarp/frame.ts";
import type { PassSolution } from "../doppler/locate.ts";
import { candidateWords, passWords } from "../views/doppler-words.ts";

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
  reason: string | null;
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

export function counterWords({ zero, referenceId }: Omit<CounterDated, "t" | "type">): string {
  return `It read 0 at ${zero}, by ${referenceId ? `the pass of reference beacon ${referenceId}` : "the setting"}`;
}

const COUNTER: EventType<CounterDated> = {
  type: "counter",
  read: (dated) => dated,
  relayedKeys: { zero: time, referenceId: v.nullable(hexId) },
  plural: "Datings of a satellite's counter",
  line: (dated) => ["SATELLITE'S COUNTER", counterWords(dated)],
  row: (dated) => [counterWords(dated)],
  title: () => "Satellite's counter",
};

const dopplerRow = ({ hexId, pass, reason }: DopplerSolved): Words => [
  hexId,
  ...(pass ? [...pass.candidates.map(candidateWords), passWords(pass), ...pass.warnings] : ["no position", reason]),
];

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
        warnings: v.pipe(v.array(oneLine(300)), v.maxLength(8)),
      }),
    ),
    reason: v.nullable(oneLine(500)),
  },
  plural: "Doppler positions",
  noun: ({ pass }) => pass && "Doppler solution",
  line: (solved) => ["DOPPLER", ...dopplerRow(solved)],
  row: dopplerRow,
  title: () => "Doppler position",
};

export const SATELLITE_EVENTS: EventType[] = [COUNTER, DOPPLER];
