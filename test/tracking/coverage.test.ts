import { expect, test } from "bun:test";
import { openCase, PHONE } from "../support/case.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

const DISTRESS = distressHex(1, 50, 10);
const signals = (safet) => safet.station.status().signals;

test("a homer stays present and acknowledged through a new search, a phone's time and a restart", async () => {
  const folder = scratch();
  {
    await using safet = openCase({ timeIsSet: false, folder });
    safet.homer("on");
    await safet.post("/search/new");
    await safet.post("/clock", { utcMs: Date.parse("2027-03-01T08:00:00Z") }, { peer: PHONE });
    expect(await safet.text("/")).toContain("Homer 121.65 MHz present since 08:00:00 UTC");
    expect(signals(safet).alarms).toEqual([]);
  }
  await using safet = openCase({ folder });
  expect(signals(safet)).toMatchObject({ homers: [{ channelHz: 121.65e6 }], alarms: [] });
});

test("a training band does not answer for 406 MHz, nor 243 MHz for 121.5", async () => {
  await using safet = openCase({ settings: { extraBeaconRangesHz: [[433.8e6, 434.1e6]], homersHz: [121.5e6, 243e6] } });
  expect(signals(safet)).toMatchObject({ beaconState: "not heard", homerState: "not heard" });
  for (const band of ["433", "243"]) {
    safet.station.shown.receiver.hold(band);
    expect(signals(safet)).toMatchObject({ beaconState: "unknown", homerState: "unknown" });
    expect(await safet.text("/")).not.toContain("Listening");
  }
});

test("a beacon is silent only after three bursts' worth of real listening", async () => {
  await using safet = openCase();
  safet.pass(600);
  safet.burst(DISTRESS);
  safet.station.shown.receiver.hold("121");
  safet.pass(300);
  safet.station.shown.receiver.hold(null);
  safet.pass(1);
  expect(signals(safet)).toMatchObject({ beaconState: "unknown", beacons: [{ state: "unknown" }] });
  expect(await safet.text("/")).toContain("Listening for only 1 s");
  safet.pass(150);
  safet.station.shown.receiver.hold("121");
  safet.pass(6);
  safet.station.shown.receiver.hold(null);
  safet.pass(4);
  expect(signals(safet).beaconState).toBe("unknown");
  safet.pass(6);
  expect(signals(safet).beaconState).toBe("silent");
});

test("a beacon whose generation has been switched off is not called silent", async () => {
  await using safet = openCase();
  safet.burst(DISTRESS);
  await safet.station.applySettings({ ...safet.station.settings.current, signals: ["sgb"] });
  safet.pass(600);
  expect(signals(safet).beacons[0].state).toBe("unknown");
});

test("an hour's sleep is not counted as listening, and bursts on both sides of it keep their true times", async () => {
  await using safet = openCase();
  safet.pass(200);
  safet.burst(DISTRESS);
  // The receiver's own time stands still while the computer sleeps.
  safet.clock.nowS += 3600;
  safet.receiver.now = () => safet.clock.nowS - 3600;
  safet.pass(1);
  expect(signals(safet).beaconState).toBe("unknown");
  safet.burst(distressHex(2, 50, 10), { t: 199.5 });
  safet.burst(DISTRESS);
  expect(safet.log.events({}, 9).map(({ time }) => time.slice(11, 19))).toEqual(["12:03:20", "12:03:19", "13:03:21"]);
  expect(signals(safet).beacons[0]).toMatchObject({ state: "radiating", lastHeard: { ageS: 0 } });
});
