import { expect, test } from "bun:test";
import { GainControl } from "../../src/radio/tuner/gain-control.ts";
import { carrier } from "../../src/signals/simulator/scene.ts";
import { airfieldDay } from "../support/airfield.ts";
import { openCase } from "../support/case.ts";
import { lacksTool } from "../support/needs.ts";
import { simulatedReceiver } from "../support/simulated-receiver.ts";
import { receiveSimulated } from "../support/simulated-tuner.ts";

test.skipIf(lacksTool("espeak-ng"))("an airfield's busiest hour raises nothing but its ELT test", async () => {
  const day = await airfieldDay({ seed: 28, fromHour: 14, stretches: 1, heardS: 24, everyS: 24, testEvery: 1 });
  expect(day).toMatchObject({ untrue: [], tests: 1, missed: [] });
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

test("a spark neither cuts a band's gain nor keeps it down", () => {
  const gain = new GainControl([0, 20, 40], 40, 2);
  const spark = { clippedShare: 0.001, peak: 1, rms: 0.03 };
  gain.see(spark, 20, 0);
  expect(gain.overloaded).toBe(false);
  gain.see({ clippedShare: 0.5, peak: 1, rms: 0.9 }, 40, 0.1);
  for (let tenth = 2; tenth < 30; tenth++)
    gain.see(tenth % 4 ? { clippedShare: 0, peak: 0.012, rms: 0.004 } : spark, gain.wantedDb, tenth / 10);
  expect(gain.wantedDb).toBe(40);
});
