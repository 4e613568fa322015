import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import {
  agrees,
  burstTimes,
  CHANGES,
  changeTrial,
  hearSeries,
  randomBeacon,
  repeat,
} from "../../../support/fgb-trials.ts";

const burstsOf = (sent, random) => hearSeries(sent, random.bits()).filter(({ type }) => type === "burst");
const weakBeacon = (random) => ({ ...randomBeacon(random), cn0DbHz: 26 });

test("seven bursts at 26 dB-Hz give the message nine times in ten, and say how many it took", () => {
  const random = new Random(26);
  let whole = 0;
  for (let trial = 0; trial < 20; trial++) {
    const beacon = weakBeacon(random);
    const bursts = burstsOf(repeat(beacon, burstTimes(random, 7), random), random);
    expect(bursts.filter((burst) => !agrees(burst, beacon.hex))).toEqual([]);
    if (bursts.some(({ hex, combined }) => hex === beacon.hex && combined > 1)) whole++;
  }
  expect(whole).toBeGreaterThanOrEqual(18);
});

test.each([
  ["frequency", (each, index) => ({ frequencyHz: each.frequencyHz + 500 * index })],
  ["bit rate", (_, index) => ({ bitRate: 392 + 4 * index })],
  ["rhythm", (_, index) => ({ startS: 0.4 + 33 * index })],
])("bursts that differ in %s are not combined", (_, differ) => {
  const random = new Random(1);
  const sent = repeat({ ...weakBeacon(random), cn0DbHz: 27 }, burstTimes(random, 3), random);
  expect(burstsOf(sent, random).some(({ combined }) => combined > 1)).toBe(true);
  const apart = sent.map((each, index) => ({ ...each, ...differ(each, index) }));
  expect(burstsOf(apart, random).filter(({ combined }) => combined > 1)).toEqual([]);
});

test("two beacons on one frequency are each read as themselves", () => {
  const random = new Random(2);
  const first = weakBeacon(random);
  const beacons = [first, { ...first, hex: randomBeacon(random).hex }];
  const sent = beacons.flatMap((beacon, index) => repeat(beacon, burstTimes(random, 8, 0.4 + 20 * index), random));
  const bursts = burstsOf(sent, random);
  for (const burst of bursts)
    expect(agrees(burst, sent.find(({ startS }) => Math.abs(startS - burst.t) < 1).hex)).toBe(true);
  for (const { hex } of beacons) expect(bursts.map((burst) => burst.hex)).toContain(hex);
});

test.each(Object.keys(CHANGES))("nothing is blended when a beacon %s", (name) => {
  const random = new Random(3);
  const trials = Array.from({ length: 10 }, () => changeTrial(random, 26, CHANGES[name]));
  expect(trials.flatMap(({ bursts }) => bursts).length).toBeGreaterThan(10);
  expect(trials.flatMap(({ stale }) => stale)).toEqual([]);
});

test.each([
  ["bursts from before and after a move do not add up to a third position", 78, "moves 500 m"],
  [
    "three bursts that barely favour their own ID are not given the next",
    16_608,
    "gives way to the next serial number",
  ],
  ["noise does not add up to a place far from the coarse one", 253_163, "gives way to the next serial number"],
])("%s", (_, seed, name) => {
  const random = new Random(seed);
  expect(changeTrial(random, random.uniform(24, 28), CHANGES[name]).stale).toEqual([]);
});

test("a known beacon does not make noise, or a bare carrier, look like itself", () => {
  const random = new Random(4);
  const sent = repeat({ ...randomBeacon(random), cn0DbHz: 40 }, burstTimes(random, 12), random);
  const faded = sent.map((each, index) =>
    index < 3 ? each : { ...each, ...(index % 2 ? { cn0DbHz: 0 } : { cn0DbHz: 28, positiveRad: 0, negativeRad: 0 }) },
  );
  expect(hearSeries(faded, 1)).toHaveLength(3);
});
