// Debian's real modules for the HackRF and the Airspy over played libraries, and a stand-in for SDRplay's module.
import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { Random } from "../../src/common/random.ts";
import { FRAME_SAMPLES, measureSteps } from "../../src/radio/soapy/gain-steps.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { eventsOf, homerOn, untilStatus } from "../support/live-radio.ts";
import { ROOT } from "../support/needs.ts";
import { safet, startReceiver, until } from "../support/safet.ts";
import { lacksSoapyRadios, PlayedRadio } from "../support/soapy-radios/radios.ts";

const WALK = [process.execPath, join(ROOT, "test/support/soapy-radios/walk-gains.ts")];

describe.skipIf(lacksSoapyRadios())("a radio's own ways", () => {
  test.concurrent.each([
    ["hackrf", 66, 40],
    ["airspy", 26, 63],
    ["sdrplay", 33, 76],
  ])("%s is read in its whole %d ms, and each cut is what it says though orders fail", async (driver, ms, rangeDb) => {
    const { env } = new PlayedRadio(driver, { failOneIn: 7, signalDb: -20, blinks: 1 });
    const { stdout, stderr } = await safet(["28"], { command: WALK, env });
    expect(stdout, stderr).toStartWith("{");
    const { gainsDb, deliveriesMs, levelsDb } = JSON.parse(stdout);
    expect(deliveriesMs).toEqual([ms]);
    expect(gainsDb.at(-1) - gainsDb[0]).toBeWithin(rangeDb - 2, rangeDb + 2);
    // A carrier 12 dB below the rail.
    for (const levelDb of levelsDb) expect(levelDb).toBeWithin(-16.5, -13.5);
  });

  test.each(["hackrf", "airspy", "sdrplay"])("%s repeats a failed retune, and is lost if all fail", async (driver) => {
    const radio = new PlayedRadio(driver, { signalDb: -40, sweeps: 1, failOneIn: 5 });
    const env = { ...radio.env, SOAPY_SDR_LOG_LEVEL: "FATAL" };
    await using receiver = await startReceiver(["--radio", "soapy", "--bias-tee"], { env });
    expect((await homerOn(receiver)).frequencyHz).toBeCloseTo(EXERCISE.homerHz, -3);
    await untilStatus(receiver, ({ radios }) => radios[0].retries > 0);
    expect(JSON.stringify(eventsOf(receiver, "radio"))).not.toContain("wrong band");
    radio.set({ failOneIn: 1 });
    await untilStatus(
      receiver,
      ({ radios }) => radios[0].state === "lost" && /has failed|refused/.test(radios[0].detail),
    );
    // Beyond the rail, which an Airspy's floats put at 0.5.
    radio.set({ failOneIn: 0, signalDb: 1, sweeps: 0 });
    await until(() => eventsOf(receiver, "radio").some(({ state }) => state === "overloaded"), "an overload");
    expect(await receiver.stop()).toBe(0);
    expect([radio.notes("bias-tee")[0], radio.notes("bias-tee").at(-1)]).toEqual([1, 0]);
  });
});

describe("steps of gain are measured by the floor", () => {
  // biome-ignore format: a table
  const STEPS = [[8, 0, 0], [16, 8, 0], [24, 16, 0], [32, 16, 8], [40, 16, 16]];

  /** `air` gives the noise and a carrier at full gain, for each frame in turn. `own` arises between the stages. */
  function measure({ stretch = 1, own = 0, air = () => [1000, 0] }) {
    const random = new Random(5);
    let frames = 0;
    const steps = measureSteps(STEPS, ([, early, late]) => {
      const [first, last] = [early, late].map((db) => 10 ** ((stretch * (db - 16)) / 20));
      const [noise, carrier] = air(frames++);
      const sigma = Math.hypot(noise * first * last, own * last, 20);
      return Int16Array.from({ length: 2 * FRAME_SAMPLES }, (_, at) => {
        const value =
          sigma * random.gaussian() + carrier * first * last * Math.cos(0.3 * (at >> 1) - (at % 2) * 1.5708);
        return Math.max(-32768, Math.min(32767, value));
      });
    });
    return { gainsDb: steps.map(([gainDb]) => gainDb), frames };
  }

  test("wrong labels are mended, beside a signal that comes and goes", () => {
    const { gainsDb } = measure({ stretch: 1.5, air: (frame) => [1000, frame % 3 ? 0 : 15_000] });
    for (const [at, db] of [-8, 4, 16, 28, 40].entries()) expect(gainsDb[at]).toBeWithin(db - 0.6, db + 0.6);
  });

  test.each([
    ["they are right", {}, 6],
    ["the radio's own noise hides an early stage's cut", { own: 1000 }, 6],
    ["the noise changes meanwhile", { air: (frame) => [frame < 2 ? 2000 : 1000, 0] }, 12],
    ["a signal clips", { air: () => [1000, 60_000] }, 1],
  ])("labels stand when %s", (_, radio, frames) => {
    expect(measure(radio)).toEqual({ gainsDb: [8, 16, 24, 32, 40], frames });
  });
});

test.skipIf(lacksSoapyRadios())("an Airspy whose steps are larger than labelled is put right as it opens", async () => {
  const { env } = new PlayedRadio("airspy", { stretch: 1.3, noiseDb: -30, signalDb: -15, blinks: 1 });
  // A busy machine may spoil a measurement, and then the labels stand.
  const { levelsDb } = await until(async () => {
    const walk = JSON.parse((await safet(["18"], { command: WALK, env })).stdout);
    return walk.gainsDb.at(-3) < 22 && walk;
  }, "measured steps");
  for (const levelDb of levelsDb.slice(0, 3)) expect(levelDb).toBeWithin(-16.5, -13.5);
});
