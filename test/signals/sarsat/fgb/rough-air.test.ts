import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { NARROW } from "../../../support/fgb-trials.ts";
import { collisionTrial, fadingTrial, MISHAPS, mishapTrial, sevenTrial, slip } from "../../../support/rough-air.ts";
import { slippedAis, slippedAudio, slippedSgb } from "../../../support/slipped.ts";

function repeated(count, trial) {
  const random = new Random(5);
  return Array.from({ length: count }, () => trial(random));
}

test.each(Object.keys(MISHAPS))("%s: nothing wrong is read, and an ID that came before it is", (name) => {
  const trials = repeated(60, (random) => mishapTrial(random, 55, MISHAPS[name]));
  expect(trials.flatMap(({ wrong }) => wrong)).toEqual([]);
  const late = trials.filter(({ bit }) => bit > 107);
  expect(late.length).toBeGreaterThan(3);
  expect(late.filter(({ identified }) => !identified)).toEqual([]);
});

// Without the check of length, a third of these give another beacon's ID.
test("a repeat of nearly whole bits, which breaks the clock only in the second field, gives nothing wrong", () => {
  const timing = {
    startS: 0.38081,
    carrierS: 0.15863,
    bitRate: 398.58,
    riseS: 170e-6,
    fallS: 214e-6,
    symmetry: -0.028,
  };
  const wave = { frequencyHz: 406_039_662.7, positiveRad: 1.09, negativeRad: 1.17 };
  const beacon = { hex: "FFFE2FA1164FCD081146D4935F7784E115EF", ...timing, ...wave };
  const repeat = () => [46.79, (atS) => slip(atS, -0.005213, NARROW.rateHz)];
  expect(repeated(12, (random) => mishapTrial(random, 55, repeat, beacon)).flatMap(({ wrong }) => wrong)).toEqual([]);
});

test.each([
  ["fading at 30 Hz", 30, 0.9, (random) => fadingTrial(random, 50, 30)],
  ["fading at 75 Hz", 30, 0.75, (random) => fadingTrial(random, 60, 75)],
  ["a burst 10 dB stronger", 16, 0.75, (random) => collisionTrial(random, 45, 10)],
  ["a burst 25 dB stronger", 16, 0.75, (random) => collisionTrial(random, 45, 25)],
  ["seven bursts of 24 dB-Hz", 20, 0.9, (random) => sevenTrial(random, 24)],
])("a whole message is read through %s", (_, count, share, trial) => {
  const trials = repeated(count, trial);
  expect(trials.flatMap(({ wrong }) => wrong)).toEqual([]);
  expect(trials.filter(({ whole }) => whole).length).toBeGreaterThanOrEqual(share * count);
});

test.each([
  ["FM audio", 25, (random) => slippedAudio(random, { fromBit: 104, slipS: 0.0025 * (1 + random.below(3)) })],
  ["second-generation bursts", 12, slippedSgb],
  ["AIS", 200, slippedAis],
])("lost samples make no wrong message of %s", (_, count, trial) => {
  const trials = repeated(count, trial);
  expect(trials.filter(({ wrong }) => wrong > 0)).toEqual([]);
  expect(trials.some(({ right }) => right > 0)).toBe(true);
});
