import { expect, test } from "bun:test";
import { carrier } from "../../src/signals/simulator/scene.ts";
import { airfieldDay } from "../support/airfield.ts";
import { openCase } from "../support/case.ts";
import { lacksTool } from "../support/needs.ts";
import { simulatedReceiver } from "../support/simulated-receiver.ts";
import { receiveSimulated } from "../support/simulated-tuner.ts";

test.skipIf(lacksTool("espeak-ng"))("an airfield's busiest hour raises nothing but its ELT test", async () => {
  const day = await airfieldDay({ seed: 28, fromHour: 14, stretches: 1, heardS: 24, everyS: 24, testEvery: 1 });
  expect(day.untrue).toEqual([]);
  expect(Object.values(day.told)).toEqual([1, 1, 1]);
});

test("a tuner that is too slow to look at AIS is not deaf", async () => {
  const receive = simulatedReceiver({ retuneS: 0.2 });
  await using safet = openCase({ receive, settings: { signals: ["fgb", "ais"] } });
  while (safet.clock.nowS < 2) await safet.receiver.tick();
  expect(safet.station.status().bands.map(({ watch }) => watch)).toEqual(["watched", "mostly missed"]);
});

test("the gain comes back after a near aircraft's call, beside a station that is loud and does not clip", () => {
  const station = carrier({ frequencyHz: 121_850_000, cn0DbHz: 81 });
  const call = carrier({ frequencyHz: 121_700_000, cn0DbHz: 100, startS: 1, endS: 2 });
  const { radios, overloads } = receiveSimulated([station, call], { settings: { signals: ["homer"] }, lengthS: 6 });
  expect(overloads).toHaveLength(2);
  expect(radios[0].tuner.history.at(-1).gainDb).toBe(40.2);
});
