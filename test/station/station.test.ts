import { expect, test } from "bun:test";
import { join } from "node:path";
import { coded } from "../../src/common/coded.ts";
import { Decoder } from "../../src/decoder/decoder.ts";
import { Log } from "../../src/log/log.ts";
import { BlockQueue } from "../../src/radio/block-queue.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { Station } from "../../src/station/station.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { burstAt, distressHex, handClock, homerAt, receiverStatus } from "../support/reports.ts";
import { safet, scratch, until } from "../support/safet.ts";

function open(settings = DEFAULT_SETTINGS) {
  const receivers = [];
  const clock = handClock();
  const startReceiver = (options) => {
    const receiver = { ...options, stopped: false, hold() {}, wantSpectra() {}, lockOn() {} };
    receivers.push(receiver);
    return Object.assign(receiver, { stop: async () => void Object.assign(receiver, { stopped: true }) });
  };
  const log = new Log(join(scratch(), "log.db"));
  return { station: new Station({ log, clock, settings, startReceiver }), receivers, clock };
}

test("a receiver that stops answering is shown as stalled, and nothing as calm", () => {
  const { station, receivers, clock } = open();
  receivers[0].onStatus(receiverStatus());
  receivers[0].onReport(homerAt(0, "on"));
  expect(station.status()).toMatchObject({
    receiver: "running",
    signals: { homerState: "present", beaconState: "not heard" },
  });
  clock.nowS = 3;
  expect(station.real.stalled).toBe(true);
  expect(station.status()).toMatchObject({
    receiver: "stalled",
    signals: { homerState: "unknown", beaconState: "unknown" },
  });
});

test("a drill goes to its own log, and a real beacon takes the screen back", async () => {
  const { station, receivers } = open();
  station.drill.start();
  const [real, drill] = receivers;
  expect(drill.settings.radios).toEqual(["drill"]);
  drill.onReport(burstAt(1));
  expect(station.status()).toMatchObject({ drill: true, signals: { beacons: [{ latest: { drill: true } }] } });
  expect(station.real.logbook.log.count({})).toBe(0);
  real.onReport(burstAt(2, distressHex(1, 50, 10)));
  expect(station.status()).toMatchObject({ drill: false, signals: { beacons: [{ category: "distress" }] } });
  await until(() => drill.stopped);
  expect([real.stopped, drill.stopped]).toEqual([false, true]);
});

test("no setting feeds the drill into a real log", () => {
  const { receivers } = open({ ...DEFAULT_SETTINGS, radios: ["Drill"] });
  expect(receivers[0].settings.radios).toEqual(["rtlsdr"]);
});

test("only settings that touch the radios interrupt reception", async () => {
  const { station, receivers } = open();
  await station.applySettings({ ...DEFAULT_SETTINGS, station: "Boat 2" });
  expect(receivers).toHaveLength(1);
  await station.applySettings({ ...DEFAULT_SETTINGS, ppm: 12 });
  expect(receivers.map(({ stopped, settings }) => [stopped, settings.ppm])).toEqual([
    [true, null],
    [false, 12],
  ]);
});

test("a drill cannot cover a real alarm or a beacon that is still radiating", () => {
  const { station, receivers } = open();
  receivers[0].onStatus(receiverStatus());
  receivers[0].onReport(burstAt(0, distressHex(1, 50, 10)));
  expect(() => station.drill.start()).toThrow("cannot start");
  station.real.logbook.acknowledge(station.status().signals.alarms.map(({ key }) => key));
  expect(() => station.drill.start()).toThrow("cannot start");
  expect(receivers).toHaveLength(1);
});

test("a recording is marked as one, on the screen and in its events", () => {
  const { station, receivers } = open({ ...DEFAULT_SETTINGS, radios: ["file:old.wav"] });
  receivers[0].onReport(burstAt(0));
  expect(say(station.status().warnings[0])).toContain("Playing a recording");
  expect(station.real.logbook.log.events({}, 1)[0].replayed).toBe(true);
});

test("the screen says when the first generation is off, or the samples are dead", () => {
  const { station, receivers } = open({ ...DEFAULT_SETTINGS, signals: ["sgb"] });
  receivers[0].onStatus({ ...receiverStatus(), warnings: [coded("radio.noiseless")] });
  expect(publicJson(station.status().warnings)).toMatch(/no noise.*switched off/);
});

test("beside a real radio, only what came from the recording is marked as replayed", async () => {
  const { station, receivers } = open({ ...DEFAULT_SETTINGS, radios: ["rtlsdr", "file:old.cu8"] });
  const decoder = new Decoder({
    measure: true,
    settings: station.settings.current,
    onDetection: receivers[0].onReport,
  });
  const queue = new BlockQueue(BlockQueue.allocate(1 << 20));
  for (const [centerHz, more] of [
    [406.02e6, { replayed: true }],
    [406.03e6, {}],
  ]) {
    const path = join(scratch(), `x_${centerHz / 1e6}M_48k.cu8`);
    await safet(["simulate", "-o", path, "--distress", "--serial", `${centerHz / 1e4 - 40_600}`]);
    queue.putBlock({
      kind: "iq",
      bytes: await Bun.file(path).bytes(),
      format: "cu8",
      rateHz: 48_000,
      centerHz,
      startS: 0,
      ...more,
    });
    queue.takeBlock((block) => decoder.push(block));
  }
  decoder.finish();
  const origins = station.status().signals.beacons.map(({ latest, origin }) => [latest.fields.serial, origin]);
  expect(origins.sort()).toEqual([
    [2, "replay"],
    [3, "real"],
  ]);
});
