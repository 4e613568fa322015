import { expect, test } from "bun:test";
import { rangeAndBearing, travel } from "../../../src/common/position.ts";
import { Decoder } from "../../../src/decoder/decoder.ts";
import { bytesOf } from "../../../src/dsp/samples.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/settings.ts";
import { scenarioNamed } from "../../../src/signals/simulator/scenarios.ts";
import { Scene } from "../../../src/signals/simulator/scene.ts";
import { emittersDuring, identityOf } from "../../../src/signals/simulator/staging.ts";

import { bodyOf } from "../../../src/tracking/events.ts";
import { exerciseEmitters } from "../../support/exercise.ts";

const SITE = { lat: -33.9, lon: 151.3 };
const RATE_HZ = 256_000;

/** What the decoders make of a few seconds of one band. */
function heard(name, signal, centerHz, fromS, toS) {
  const detections = [];
  const settings = { ...DEFAULT_SETTINGS, signals: [signal] };
  const decoder = new Decoder({ settings, onDetection: (each) => detections.push(each) });
  const scene = new Scene({ emitters: emittersDuring(scenarioNamed(name), SITE, fromS, toS) });
  for (let startS = fromS; startS < toS; startS += 0.125) {
    const tuning = { startS, rateHz: RATE_HZ, centerHz };
    const bytes = bytesOf(scene.render(new Float32Array(RATE_HZ / 4), tuning));
    decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning });
  }
  decoder.finish();
  return detections.map((each) => bodyOf(each, () => []));
}

test("the trial's file is the exercise, whichever way its time is cut up", () => {
  const outline = (emitters) =>
    new Set(emitters.map(({ frequencyHz, startS, endS }) => `${frequencyHz} ${startS} ${endS}`));
  const pieces = Array.from({ length: 200 }, (_, at) =>
    emittersDuring(scenarioNamed("trial"), SITE, 3 * at, 3 * at + 3),
  );
  expect(outline(pieces.flat())).toEqual(outline(exerciseEmitters()));
});

test("the capsule and its crew are heard at their places, but for Charlie", () => {
  const named = scenarioNamed("crew").transmitters.filter(({ name }) => name);
  const bursts = heard("crew", "fgb", 406_000_000, 2, 20).map((burst) => {
    const { name, offset } = named.find((each) => identityOf(each) === burst.hexId);
    return [name, rangeAndBearing(burst, travel(SITE, ...offset)).rangeM < 90];
  });
  expect(bursts).toEqual(["Capsule", "Alpha", "Bravo", "Delta"].map((name) => [name, true]));
});

test("the hangar's beacon gives no position away, and has a homer", () => {
  expect(heard("hangar", "fgb", 406_000_000, 4, 7)).toMatchObject([{ type: "burst", lat: null }]);
  expect(heard("hangar", "homer", 121_450_000, 0, 4)[0]).toMatchObject({ state: "on", channelHz: 121_500_000 });
});

test("the man overboard drifts", () => {
  const [report] = heard("overboard", "ais", 161_940_000, 602.5, 603.5);
  expect(report).toMatchObject({ device: "man overboard", category: "distress" });
  expect(rangeAndBearing(report, travel(SITE, 90, 603)).rangeM).toBeLessThan(1);
});

test("the distress is cancelled by the beacon that sent it", () => {
  const [[distress], [cancellation]] = [3, 104].map((atS) => heard("cancelled", "sgb", 405_990_000, atS - 1, atS + 2));
  expect([distress.category, cancellation.category]).toEqual(["distress", "cancellation"]);
  expect(cancellation.hexId).toBe(distress.hexId);
  expect(rangeAndBearing(distress, SITE).rangeM).toBeLessThan(5);
});
