import { Log } from "../../src/log/log.ts";

export const START_MS = Date.UTC(2026, 5, 1, 12);

/** A logged burst of the usual size, whose `t` is `n`. */
export const burst = (n, changes = {}) => ({
  type: "burst",
  t: n,
  frequencyHz: 406_025_000 + (n % 7),
  offsetHz: -25_000,
  cn0DbHz: 48.5,
  generation: 1,
  hex: "FFFE2F970E00800127299B1E21F600657969",
  rawHex: "FFFE2F970E00800127299B1E21F600657969",
  hexId: "2E1C010002FFBFF",
  countryCode: 368,
  country: "USA",
  protocol: "Standard test location",
  selfTest: false,
  lat: 38.998889,
  lon: -76.841111,
  fields: { positionSource: "internal", homing: false, filler: "x".repeat(400) },
  grade: "complete",
  combined: 1,
  category: "test",
  resolutionDeg: 1 / 900,
  uid: `event-${n}`,
  time: new Date(START_MS + 1000 * n).toISOString(),
  boot: 1,
  monotonicS: n,
  ...changes,
});

export const bursts = (from, count, changes) => Array.from({ length: count }, (_, n) => burst(from + n, changes));

/** Opens a log for one piece of work. */
export function withLog(path, mode, work) {
  const log = new Log(path, mode);
  try {
    return work(log);
  } finally {
    log.close();
  }
}

export const eventsIn = (path) => withLog(path, "read", (log) => [...log.each({})]);
