import { expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { SampleClock } from "../../../src/radio/tuner/sample-clock.ts";

/** Blocks of 10 samples at 1 kS/s from t = 5 s, each arriving at `arrival(takenS)`. */
function play(lengthS, arrival) {
  const clock = new SampleClock({ rateHz: 1000, patienceS: 1, leastLossS: 0.006 });
  const losses = [];
  for (let block = 1; block <= 100 * lengthS; block++) {
    losses.push(...[clock.arrive(10, arrival(5 + block / 100)) ?? []].flat());
    clock.stampS(0);
  }
  return Object.assign(clock, { losses });
}

test("jitter and a long pause that is made up neither move the clock nor count as drops", () => {
  const random = new Random(1);
  const clock = play(6, (takenS) => (takenS > 7 && takenS < 10 ? 10 : takenS + random.uniform(0, 0.009)));
  expect(clock.takenS(0)).toBeCloseTo(5, 2);
  expect(clock.droppedSamples).toBe(0);
});

test("a drop is counted, and stamps keep their course until told to jump", () => {
  const clock = play(4, (takenS) => takenS + (takenS > 7 ? 0.3 : 0));
  expect(clock.losses).toEqual([{ fromSample: 2000, toSample: 2010, lengthS: expect.closeTo(0.3, 3) }]);
  expect(clock.droppedSamples).toBe(300);
  expect(clock.stampErrorS).toBeCloseTo(0.3, 6);
  clock.restamp();
  expect(clock.stampS(clock.count)).toBeCloseTo(9.3, 6);
});

test("a queue that overflows during a pause has its loss placed at the end of the rush", () => {
  const clock = play(5, (takenS) => (takenS <= 7 ? takenS : Math.max(8, takenS + 0.5)));
  expect(clock.losses).toMatchObject([{ fromSample: 2000, toSample: 2500, lengthS: expect.closeTo(0.5, 3) }]);
});

test.each([100, -100])("follows a crystal %d ppm off for ten minutes, and counts no drop", (ppm) => {
  const clock = play(600, (takenS) => takenS * (1 + ppm / 1e6));
  expect(clock.takenS(clock.count)).toBeCloseTo(605 * (1 + ppm / 1e6), 3);
  expect(clock.droppedSamples).toBe(0);
});
