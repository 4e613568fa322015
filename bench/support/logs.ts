// Long logs of one search, each of a shape that is hard in its own way.
import { join } from "node:path";
import { verbatim } from "../../src/common/coded.ts";
import { rangeAndBearing, travel } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { Log } from "../../src/log/log.ts";
import { bodyOf } from "../../src/tracking/events.ts";
import { HILL } from "../../test/support/hunts.ts";
import { aisAt, burstAt, distressHex, homerAt } from "../../test/support/reports.ts";
import { scratch } from "../../test/support/safet.ts";

const read = (report) => bodyOf(report, () => []);

/** Beacons that take turns, each among 25 places. */
function bursts(random: Random, beacons: number) {
  const bodies = new Map();
  const body = (n: number) => read(burstAt(0, distressHex(n % beacons, random.uniform(38, 39), random.uniform(7, 8))));
  return (n: number) => bodies.getOrInsertComputed(n % (25 * beacons), body);
}

export function bearingOn(random: Random) {
  const from = travel(HILL.truth, random.uniform(0, 360), random.uniform(500, 5000));
  const bearingDeg = (rangeAndBearing(from, HILL.truth).bearingDeg + 10 * random.gaussian() + 360) % 360;
  return { from, bearingDeg, sigmaDeg: 10 };
}

/** Each gives the body of the nth of `count` events. */
const SHAPES = {
  watch: (random: Random) => bursts(random, 20),
  crowd: (random: Random, count: number) => bursts(random, count),
  hunt: (random: Random) => (n: number) => ({
    ...{ type: "bearing", target: "121.500", ...bearingOn(random) },
    ...(n % 10 === 0 ? { method: "yagi" } : { method: "direction finder", automatic: true }),
  }),
  /** Ships, a homer that comes and goes, unread bursts, a trail, and one beacon in 100 events, some from other stations. */
  harbour(random: Random, count: number) {
    const burst = bursts(random, count / 100);
    const place = () => travel(HILL.truth, random.uniform(0, 360), random.uniform(0, 2000));
    return (n: number) => {
      const [turn, kind] = [Math.floor(n / 10), n % 10];
      if (kind === 0) return burst(turn);
      if (kind === 1) return { ...burst(turn), station: `case-${turn % 7}` };
      if (kind === 2) return read(homerAt(0, turn % 2 ? "off" : "on"));
      if (kind === 3) return { type: "trail", target: "121.650", from: place(), levelDbHz: random.uniform(30, 70) };
      if (kind === 4)
        return read({ type: "unreadable", t: 0, reason: verbatim("x"), frequencyHz: 406_031_000, cn0DbHz: 50 });
      return read(aisAt(0, { mmsi: String(235e6 + random.below(count / 50)), category: null, ...place(), nmea: "" }));
    };
  },
};

export type Shape = keyof typeof SHAPES;

/** Gives the log's path. */
export function longLog(shape: Shape, count: number, seed = 1): string {
  using log = new Log(join(scratch(), "log.db"));
  const [boot, bodyAt] = [log.bootNumber("earlier"), SHAPES[shape](new Random(seed), count)];
  const eventAt = (n: number) => {
    const [t, body] = [2.5 * n, bodyAt(n)];
    const time = new Date(Date.UTC(2026, 0, 1) + 1000 * t).toISOString();
    return { ...body, t, ...("heardT" in body && { heardT: t }), time, uid: crypto.randomUUID(), boot, monotonicS: t };
  };
  for (let from = 0; from < count; from += 5000)
    log.append(Array.from({ length: Math.min(5000, count - from) }, (_, n) => eventAt(from + n)));
  return log.path;
}
