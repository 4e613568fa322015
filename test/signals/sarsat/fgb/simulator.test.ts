import { expect, test } from "bun:test";
import { fgbBurst } from "../../../../src/signals/sarsat/fgb/simulator.ts";

const HEX = "FFFE2F970E00800127299B1E21F600657969";

/** One sample of a burst at 0 Hz that starts at 1 s. */
function at(timeS, options) {
  const iq = new Float32Array(2);
  const emitter = fgbBurst({ hex: HEX, frequencyHz: 0, cn0DbHz: 0, startS: 1, ...options });
  emitter.addTo(iq, { startS: timeS, rateHz: 1e6, centerHz: 0 });
  return { power: iq[0] ** 2 + iq[1] ** 2, phaseRad: Math.atan2(iq[1], iq[0]) };
}

test("the power passes 90 % at the start and after the last bit", () => {
  expect([0.99, 1, 1.3, 1.52, 1.53].map((timeS) => at(timeS).power.toFixed(2))).toEqual([
    "0.00",
    "0.90",
    "1.00",
    "0.90",
    "0.00",
  ]);
  expect(at(1.45, { bitCount: 112 }).power).toBe(0);
});

test("a one advances the phase first and a zero retards it, unless mirrored", () => {
  const halves = (bit, options) =>
    [0.25, 0.75].map((part) => at(1.16 + (bit - 1 + part) / 400, options).phaseRad.toFixed(2));
  expect(halves(1, { positiveRad: 1.3, negativeRad: 0.9 })).toEqual(["1.30", "-0.90"]);
  expect(halves(16)).toEqual(["-1.10", "1.10"]);
  expect(halves(1, { mirrored: true })).toEqual(["-1.10", "1.10"]);
});

test("edges take their time from 10 % to 90 %, and asymmetry lengthens the positive half", () => {
  expect(at(1.1625 + 100e-6, { riseS: 200e-6 }).phaseRad).toBeCloseTo(0.8 * 1.1, 3);
  expect(at(1.16125 + 25e-6, { fallS: 50e-6 }).phaseRad).toBeCloseTo(-0.8 * 1.1, 3);
  for (const timeS of [1.1625 - 31.25e-6, 1.16375 + 31.25e-6])
    expect(at(timeS, { symmetry: 0.05 }).phaseRad).toBeCloseTo(0, 3);
});

test("drift turns the carrier by the square of the time", () => {
  expect(at(1.1, { driftHzPerS: 50 }).phaseRad).toBeCloseTo(Math.PI / 2, 3);
});
