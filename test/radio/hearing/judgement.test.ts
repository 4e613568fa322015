import { expect, test } from "bun:test";
import { judgeBand, judgeRadio, watchOf } from "../../../src/radio/hearing/judgement.ts";
import { shareOut } from "../../../src/radio/sharing/share-out.ts";
import { DEFAULT_PLAN, planBands } from "../../../src/signals/bands.ts";
import { NASA, openCase } from "../../support/case.ts";

test.each([
  [1, "406 watched, 121 watched, AIS mostly missed"],
  [2, "406 watched, 121 watched, AIS mostly missed"],
  [3, "406 watched, 121 watched, AIS watched"],
])("with %d dongles: %s", (count, wanted) => {
  const tuners = Array(count).fill({ kind: "tuner", outOfReach: [], remote: false, bands: [] });
  const watches = shareOut(tuners, planBands(DEFAULT_PLAN), null).flatMap((bands) => {
    const names = bands.map(({ name }) => name);
    return bands.map((band) => `${band.name} ${watchOf(band, tuners[0], names, null)}`);
  });
  expect(watches.join(", ")).toBe(wanted);
});

test("the strip says what sharing means, and a lost sample hides no deaf band", async () => {
  await using safet = openCase();
  const { radios, bands } = safet.receiver.status;
  radios[0].droppedSamples = 1;
  safet.pass(1);
  expect(await safet.text("/")).toContain("Radio OK AIS mostly missed · 406, 121 watched");
  expect(await safet.text("/health")).toContain("mostly missed, since it shares a radio");
  Object.assign(bands[0], { listening: false, watch: "deaf" });
  safet.pass(1);
  expect(await safet.text("/")).toContain("Not all heard 406: deaf");
});

test("Health keeps a day of the floor, and no more", async () => {
  await using safet = openCase();
  const [band] = safet.receiver.status.bands;
  for (let minute = 0; minute < 30 * 60; minute += 5) {
    band.noiseRiseDb = minute === 60 || minute === 20 * 60 ? 15 : 1;
    safet.clock.nowS += 300;
    safet.receiver.answer();
  }
  const day = safet.station.real.diary.dayOf("406");
  expect(day).toHaveLength(144);
  expect(day.flatMap(({ ageS, riseDb }) => (riseDb === 15 ? Math.round(ageS / 3600) : []))).toEqual([10]);
  expect(safet.log.recall("hearing diary").entries).toHaveLength(144);
});

test.each([
  [45, "unknown", "unknown"],
  [70, "silent", "ceased"],
])("under 15 dB of noise, a beacon and homer of %d dB-Hz that go quiet are %s", async (cn0DbHz, beacon, homer) => {
  await using safet = openCase();
  safet.burst(NASA.hex, { cn0DbHz });
  safet.homer("on", { cn0DbHz });
  for (const band of safet.receiver.status.bands) Object.assign(band, { noiseFault: "noisy", noiseRiseDb: 15 });
  safet.pass(5);
  safet.homer("off");
  expect(safet.station.status().signals.beaconState).toBe("radiating");
  safet.pass(400);
  expect(safet.station.status().signals).toMatchObject({ beaconState: beacon, homerState: homer });
});

test("a floor that has fallen raises the alarm of a deaf radio", async () => {
  await using safet = openCase();
  const { radios, bands } = safet.receiver.status;
  const [band] = planBands(DEFAULT_PLAN);
  const floor = { fault: "fallen", riseDb: -17 };
  const device = { kind: "tuner" };
  const { state, detail } = judgeRadio({ device, clipping: [], floors: [{ band, ...floor }] });
  Object.assign(radios[0], { state, detail });
  Object.assign(bands[0], judgeBand([watchOf(band, device, [band.name], floor)]));
  safet.pass(30);
  expect(safet.station.status().signals.alarms).toMatchObject([{ cause: "deaf" }]);
});
