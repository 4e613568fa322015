import { expect, test } from "bun:test";
import { centerOf, planTunings } from "../../src/radio/tuning-plan.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";

test.each([
  ["the default bands", {}, 1_024_000],
  ["a homer on 243 MHz", { homersHz: [121.5e6, 121.65e6, 121.775e6, 243e6] }, 1_024_000],
  ["homers too far apart for one tuning", { homersHz: [121.5e6, 122e6] }, 1_024_000],
  ["training beacons on 433-434 MHz", { extraBeaconRangesHz: [[433e6, 434e6]] }, 2_400_000],
])("%s: each channel is clear of the spike, the edges, other tunings and other offsets", (_, changes, rateHz) => {
  const bands = planBands({ ...DEFAULT_SETTINGS, ...changes });
  const plan = planTunings(bands);
  expect(plan.rateHz).toBe(rateHz);
  const channels = bands.flatMap((band) =>
    band.channels.map((channel) => ({ ...channel, band, offsetHz: channel.centerHz - centerOf(plan, band) })),
  );
  for (const { band, offsetHz, spanHz, centerHz } of channels) {
    expect(Math.abs(offsetHz) - spanHz / 2).toBeGreaterThan(30_000);
    expect(Math.abs(offsetHz) + spanHz / 2).toBeLessThan(0.45 * rateHz);
    for (const other of channels.filter((each) => each.band !== band)) {
      expect(Math.abs(offsetHz - other.offsetHz)).toBeGreaterThanOrEqual((spanHz + other.spanHz) / 2);
      expect(Math.abs(centerHz - centerOf(plan, other.band))).toBeGreaterThan(rateHz / 2);
    }
  }
});
