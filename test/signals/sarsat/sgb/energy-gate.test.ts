import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { carrier } from "../../../../src/signals/simulator/scene.ts";
import { gateTrial, NOISES } from "../../../support/sgb-gate.ts";
import { SGB_HZ } from "../../../support/sgb-trial.ts";

test("in steady noise it passes bursts of 29 dB-Hz, and is shut most of the time", () => {
  const { bursts, quiet } = gateTrial(new Random(1), 29, 20);
  expect(bursts).toBeGreaterThan(0.89);
  expect(quiet).toBeLessThan(0.35);
});

test.each(Object.entries(NOISES).slice(1))("with %s it still passes bursts, and still shuts", (_, noise) => {
  const { bursts, quiet } = gateTrial(new Random(2), 30, 8, noise);
  expect(bursts).toBeCloseTo(1);
  expect(quiet).toBeLessThan(0.7);
});

test("clicks that hide a burst's energy keep it open", () => {
  const others = Array.from({ length: 900 }, (_, n) =>
    carrier({ frequencyHz: SGB_HZ, cn0DbHz: 90, startS: n / 50, endS: n / 50 + 20e-6 }),
  );
  expect(gateTrial(new Random(3), 29, 1, { others })).toEqual({ bursts: 1, quiet: 1 });
});
