import { describe, expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { wavesTrial } from "../../../support/rough-air.ts";
import {
  anyAlert,
  beneath,
  fading,
  onOwnRadio,
  onSharedTuner,
  repeating,
  strangers,
  washed,
  whenDue,
} from "../../../support/sgb-sea.ts";

// At least 0.3 s of every second is lost, so no burst can be read alone.
const ROUGH = { hz: 0.93, coveredShare: 0.33, turns: 0.2 };

describe("on a radio of its own", () => {
  test.each([
    ["fading at 2 Hz, 50 dB-Hz", (random) => fading(random, 50, 2)],
    ["fading at 5 Hz, 50 dB-Hz", (random) => fading(random, 50, 5)],
    ["fading at 30 Hz, 60 dB-Hz", (random) => fading(random, 60, 30)],
    ["55 dB-Hz, 15 dB under another burst", (random) => beneath(random, 55, 15)],
    ["36 dB-Hz, 25 dB under another burst", (random) => beneath(random, 36, 25)],
  ])("%s", (_, air) => {
    const random = new Random(1);
    for (let trial = 0; trial < 3; trial++)
      expect(onOwnRadio(random, air(random))).toMatchObject({ read: 1, wrong: 0 });
  });

  test("single bursts of 29 dB-Hz, through the gate", () => {
    const random = new Random(2);
    const { alone, wrong } = onOwnRadio(random, strangers(random, 29, 10), true);
    expect(alone).toBeGreaterThanOrEqual(8);
    expect(wrong).toBe(0);
  });

  test("waves that spoil every burst leave pieces that make the message", () => {
    const random = new Random(3);
    const { read, alone, wrong } = onOwnRadio(random, washed(random, 55, undefined, ROUGH));
    expect(read).toBeGreaterThan(0);
    expect({ alone, wrong }).toEqual({ alone: 0, wrong: 0 });
  });

  test("the first generation's identity comes through waves", () => {
    expect(wavesTrial(new Random(4), 55)).toMatchObject({ identified: true, wrong: [] });
  });

  test("a strong burst's image is not read as a second burst", () => {
    const random = new Random(5);
    const burst = anyAlert(random, 75);
    const image = { ...burst, cn0DbHz: 48, frequencyHz: 2 * 406_050_000 - burst.frequencyHz, qSense: -burst.qSense };
    const { found } = onOwnRadio(random, { sent: [burst, image] });
    expect(found).toMatchObject([{ hex: burst.hex, frequencyHz: expect.closeTo(burst.frequencyHz, -2) }]);
  });
});

describe("on a shared dongle", () => {
  test("the tuner stays through a long fade", () => {
    const random = new Random(6);
    const burst = anyAlert(random, 55);
    const path = (timeS) => [Math.abs(timeS - burst.startS - 0.6) < 0.2 ? 0.07 : 1, 0];
    expect(onSharedTuner(random, { sent: [{ ...burst, path }] })).toMatchObject({ read: 1, wrong: 0 });
  });

  test("it hears out a burst of 30 dB-Hz that is due, though it cannot see it", () => {
    const random = new Random(7);
    expect(whenDue(random, repeating(random, 30, 1))).toMatchObject({ read: 1, wrong: 0 });
  });

  test("a burst 15 dB under another", () => {
    const random = new Random(8);
    expect(onSharedTuner(random, beneath(random, 45, 15))).toMatchObject({ read: 1, wrong: 0 });
  });
});
