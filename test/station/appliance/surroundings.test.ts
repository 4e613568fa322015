import { expect, jest, test } from "bun:test";
import { join } from "node:path";
import { checkStorage, checkSupply } from "../../../src/cli/doctor-checks.ts";
import { IN_MEMORY, Log } from "../../../src/log/log.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/settings.ts";
import { readHotspot } from "../../../src/station/appliance/hotspot.ts";
import { watchSurroundings } from "../../../src/station/appliance/surroundings.ts";
import { recordingClock } from "../../../src/station/clock/clock.ts";
import { Station } from "../../../src/station/station.ts";
import { fakeRoot } from "../../support/fake-root.ts";
import { fakeTimers } from "../../support/fake-timers.ts";
import { bursts, withLog } from "../../support/log-events.ts";
import { lacksTool } from "../../support/needs.ts";
import { notifySocket } from "../../support/notify-socket.ts";
import { startReceiver, until } from "../../support/safet.ts";

test.skipIf(lacksTool("/proc/self"))("the service says when it is ready, and feeds the watchdog", async () => {
  const { env, take } = notifySocket();
  await using _receiver = await startReceiver(["--appliance", "--radio", "none"], { env });
  const messages = [];
  await until(() => messages.push(...take()) >= 2);
  expect(messages.slice(0, 2)).toEqual(["READY=1", "WATCHDOG=1"]);
});

test.skipIf(lacksTool("/proc/self"))("the watchdog starves while the working loop is silent", () => {
  using _timers = fakeTimers();
  const { env, take } = notifySocket();
  let [nowS, answer] = [0, null];
  const station = new Station({
    log: new Log(IN_MEMORY),
    clock: { ...recordingClock(null), monotonicS: () => nowS },
    settings: DEFAULT_SETTINGS,
    startReceiver: ({ onStatus }) => {
      answer = () => onStatus({ t: 0, radios: [], bands: [], heldBand: null, homers: [], rejections: {} });
      return {};
    },
  });
  Object.assign(process.env, env);
  const stop = watchSurroundings(station, { appliance: false });
  for (const name of Object.keys(env)) delete process.env[name];
  const saidIn200Ms = () => take(jest.advanceTimersByTime(200));
  expect(saidIn200Ms()).toContain("WATCHDOG=1");
  nowS = 60;
  expect(saidIn200Ms()).toEqual([]);
  answer();
  expect(saidIn200Ms()).toContain("WATCHDOG=1");
  stop();
  expect(take().at(-1)).toBe("STOPPING=1");
});

test("the doctor reads the kernel's voltage alarm", async () => {
  const pi = (alarm) =>
    fakeRoot({
      "sys/class/hwmon/hwmon0/name": "cpu_thermal\n",
      "sys/class/hwmon/hwmon1/name": "rpi_volt\n",
      "sys/class/hwmon/hwmon1/in0_lcrit_alarm": `${alarm}\n`,
    });
  expect(await checkSupply(pi(1))).toMatchObject({ level: "fault", detail: expect.stringContaining("Low voltage") });
  expect(await checkSupply(pi(0))).toMatchObject({ level: "ok", detail: "The voltage is good." });
  expect((await checkSupply(fakeRoot())).detail).toContain("does not report");
  const at = (temp) =>
    fakeRoot({ "sys/class/thermal/thermal_zone0/type": "cpu-thermal\n", "sys/class/thermal/thermal_zone0/temp": temp });
  expect(await checkSupply(at("81234\n"))).toMatchObject({
    level: "warning",
    detail: expect.stringContaining("Too hot"),
  });
  expect((await checkSupply(at("61234\n"))).detail).toBe("It is not too hot. This kernel does not report the voltage.");
});

test("the doctor tells a sound log from a missing and a damaged one", () => {
  const folder = fakeRoot({ "damaged.db": "x".repeat(5000) });
  withLog(join(folder, "log.db"), "write", (log) => log.append(bursts(1, 3)));
  expect(checkStorage(join(folder, "log.db")).detail).toContain("holds 3 events");
  expect(checkStorage(join(folder, "new/log.db")).detail).toContain("no log");
  expect(checkStorage(join(folder, "damaged.db"))).toMatchObject({
    level: "fault",
    detail: expect.stringContaining("damaged"),
  });
});

test("a hotspot file that is missing or incomplete means no hotspot", () => {
  const hotspot = { ssid: "SAFE-T-AB23", password: "abcdefgh2345", url: "http://10.42.0.1/" };
  const folder = fakeRoot({ good: JSON.stringify(hotspot), bad: '{"ssid": "x"}' });
  expect(["good", "bad", "none"].map((name) => readHotspot(join(folder, name)))).toEqual([hotspot, null, null]);
});
