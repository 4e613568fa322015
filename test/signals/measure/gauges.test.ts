import { describe, expect, test } from "bun:test";
import { Random } from "../../../src/common/random.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../../src/signals/sarsat/fgb/simulator.ts";
import { say } from "../../../src/words/say.ts";
import { CHANNEL_HZ, shortLooks, unbroken } from "../../support/homers.ts";
import { anyBurst, homerTruth, inspect, NASA_HEX, TARGETS } from "../../support/inspect.ts";

const NARROW = { rateHz: 50_000, centerHz: 406_020_000 };
const burstIn = (emitter, options) => inspect([emitter], options).detections.find(({ type }) => type === "burst");
const nominal = (options) =>
  fgbBurst({ hex: NASA_HEX, frequencyHz: 406_025_000, cn0DbHz: 65, startS: 0.2, ...options });

function expectClose(measured, truth, within) {
  const wrong = Object.keys(within).filter((name) => !(Math.abs(measured[name]?.value - truth[name]) <= within[name]));
  expect(wrong.map((name) => [name, measured[name], truth[name]])).toEqual([]);
}

describe("bursts", () => {
  test.each(["linear", "cosine", "simulator"])("%s edges at 75 dB-Hz are measured to the targets", (shape) => {
    for (const seed of [1, 2]) {
      const { truth, emitter } = anyBurst(new Random(seed), { shape });
      const { measured } = burstIn(emitter, { seed, lengthS: 0.8, format: "cs16" });
      expectClose(measured, truth, { ...TARGETS, symmetry: 0.005 });
      expect(Object.values(measured).filter(({ doubt }) => doubt)).toEqual([]);
    }
  });

  test("the stated uncertainty covers the truth about 95 times in 100", () => {
    const covered = Array.from({ length: 25 }, (_, seed) => {
      const { truth, emitter } = anyBurst(new Random(seed), { cn0DbHz: 52, frequencyHz: 406_025_000 });
      const { measured } = burstIn(emitter, { ...NARROW, seed, lengthS: 0.8 });
      return Object.entries(truth).map(
        ([name, value]) => Math.abs(measured[name].value - value) <= measured[name].uncertainty,
      );
    }).flat();
    expect(covered.filter(Boolean).length / covered.length).toBeWithin(0.9, 0.995);
  });

  test("a mirrored spectrum keeps each deviation's sign", () => {
    const { measured } = burstIn(nominal({ positiveRad: 1.18, negativeRad: 1.02, mirrored: true }), NARROW);
    expectClose(
      measured,
      { phasePositiveRad: 1.18, phaseNegativeRad: -1.02 },
      { phasePositiveRad: 0.02, phaseNegativeRad: 0.02 },
    );
    expect(say(measured.frequencyHz.doubt)).toContain("mirrored");
  });

  test("drift, fading and phase noise leave the figures right", () => {
    const { measured } = burstIn(nominal({ driftHzPerS: 50, fadingDb: 3, fadingHz: 1, phaseNoiseRad: 0.1 }), NARROW);
    const truth = { bitRate: 400, carrierMs: 160, phasePositiveRad: 1.1, riseUs: 150 };
    expectClose(measured, truth, { bitRate: 0.05, carrierMs: 0.6, phasePositiveRad: 0.05, riseUs: 20 });
  });

  test.each([
    ["clipped", { cn0DbHz: 85 }, { format: "cu8" }, "phasePositiveRad", "overloaded"],
    ["weak", { cn0DbHz: 45 }, {}, "riseUs", "too weak"],
    ["very weak", { cn0DbHz: 34 }, {}, "bitRate", "too weak"],
    ["narrow", {}, { rateHz: 12_000, centerHz: 406_025_500 }, "riseUs", "too narrow"],
  ])("a %s signal is said to be so", (_, burst, options, name, reason) => {
    expect(say(burstIn(nominal(burst), { ...NARROW, ...options }).measured[name].doubt)).toContain(reason);
  });

  test("a carrier whose start the tuner missed is given no length", () => {
    const { measured } = burstIn(nominal(), { ...NARROW, spans: [...unbroken(0, 0.1), ...unbroken(0.28, 1.2)] });
    expect(measured.carrierMs).toBeUndefined();
    expect(measured.burstMs).toBeUndefined();
    expect(measured.phasePositiveRad.value).toBeCloseTo(1.1, 1);
  });

  test("the plots show the first bit's step and the carrier's line", () => {
    const { phase, spectrum } = burstIn(nominal(), NARROW).plots;
    const at = ({ start, step, values }, x) => values[Math.round((x - start) / step)];
    expect([158, 160.6, 161.9].map((ms) => at(phase, ms))).toEqual([0, 1.1, -1.1].map((rad) => expect.closeTo(rad, 0)));
    expect(at(spectrum, 0)).toBe(0);
    expect(at(spectrum, 7000)).toBeLessThan(-30);
  });
});

describe("homers", () => {
  const HOMER = {
    frequencyHz: CHANNEL_HZ + 2000,
    cn0DbHz: 55,
    lowHz: 350,
    highHz: 1450,
    sweepsPerS: 2.7,
    depth: 0.9,
    duty: 0.4,
  };
  const OPTIONS = { signals: ["homer"], rateHz: 32_000, centerHz: CHANNEL_HZ };
  const within = {
    frequencyHz: 1,
    sweepLowHz: 15,
    sweepHighHz: 15,
    sweepsPerS: 0.01,
    depthPercent: 3,
    toneDutyPercent: 2,
  };

  test.each([
    { wave: "rectangular", direction: "down", curve: "curved" },
    { wave: "sine", direction: "up", curve: "straight" },
  ])("a $wave $curve sweep $direction is measured", (shape) => {
    const { measured } = inspect([homerTone({ ...HOMER, ...shape })], { ...OPTIONS, lengthS: 4 }).homers[0];
    expectClose(measured, homerTruth({ ...HOMER, ...shape }), within);
    expect(measured.sweepDirection.value).toBe(shape.direction === "up" ? 1 : -1);
  });

  test("its end brings its gaps and its share of the time", () => {
    const emitter = homerTone({
      ...HOMER,
      endS: 21,
      pausesS: [
        [5, 5.95],
        [12, 12.5],
      ],
    });
    const { measured } = inspect([emitter], { ...OPTIONS, lengthS: 26 }).detections[1];
    expectClose(
      measured,
      { gapCount: 2, longestGapS: 0.95, onAirPercent: 93 },
      { gapCount: 0, longestGapS: 0.02, onAirPercent: 1 },
    );
    expect(say(measured.onAirPercent.doubt)).toContain("less than");
  });

  test("short looks give the wave, and the sweep only as an indication", () => {
    const spans = shortLooks(0, 15, 0.05, () => 0.29);
    const { measured } = inspect([homerTone(HOMER)], { ...OPTIONS, spans }).homers[0];
    expectClose(measured, homerTruth(HOMER), { toneDutyPercent: 2, sweepHighHz: measured.sweepHighHz.uncertainty });
    expect(say(measured.sweepRangeHz.doubt)).toContain("shared");
    expect(measured.sweepsPerS).toBeUndefined();
  });
});
