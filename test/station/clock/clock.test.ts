import { expect, test } from "bun:test";
import { uptime } from "node:os";
import { checkClock } from "../../../src/cli/doctor-checks.ts";
import { applianceClock } from "../../../src/station/clock/appliance-clock.ts";
import { sincePowerOn } from "../../../src/station/clock/boot.ts";
import { systemClock } from "../../../src/station/clock/clock.ts";
import { fakeRoot } from "../../support/fake-root.ts";
import { scratch } from "../../support/safet.ts";

const NOON = Date.UTC(2027, 2, 1, 12);
const HOUR = 3_600_000;
const chipAt = (utcMs) => ({ "sys/class/rtc/rtc0/since_epoch": `${utcMs / 1000}\n` });

function caseClock({ folder = scratch(), files, bootKey = "one" } = {}) {
  return applianceClock({ folder, root: fakeRoot(files), boot: { bootKey, monotonicS: () => 100 } });
}

test("the system's clock is trusted, and every run in a boot shares its timeline", () => {
  const [earliestMs, earliestS] = [Date.now(), uptime()];
  const clock = systemClock();
  const nowS = clock.monotonicS();
  expect(clock.bootKey).toBe(systemClock().bootKey);
  expect(nowS).toBeWithin(earliestS - 2, uptime() + 2);
  expect(clock.utcMs(nowS - 60) + 60_000).toBeWithin(earliestMs - 2000, Date.now() + 2000);
});

test("time since power-on counts sleep, and no change of date", () => {
  const now = { running: 5, uptime: 1000, wall: 2e9 };
  const read = sincePowerOn({ runningS: () => now.running, uptimeS: () => now.uptime, wallS: () => now.wall });
  const after = (change) => {
    for (const [name, seconds] of Object.entries(change)) now[name] += seconds;
    return read();
  };
  expect(after({ running: 1, uptime: 1, wall: 1 })).toBe(1001);
  expect(after({ wall: -86_400 })).toBe(1001);
  expect(after({ wall: 1e6 })).toBe(1001);
  expect(after({ uptime: 600, wall: 600 })).toBe(1601);
});

test("the appliance has no time until a source speaks, and then takes only better ones", () => {
  const clock = caseClock({ files: chipAt(0) });
  const told = [];
  clock.onSet(() => told.push([clock.source, (clock.utcMs(100) - NOON) / HOUR]));
  for (const bad of [0, Date.UTC(2007, 4), Number.NaN, 1e18]) clock.offer("gps", bad);
  clock.offer("system", NOON);
  expect([clock.source, clock.utcMs(0)]).toEqual([null, null]);
  for (const [hours, source] of ["phone", "phone", "rtc", "phone", "ntp", "gps", "ntp", "gps"].entries()) {
    clock.offer(source, NOON + hours * HOUR);
  }
  clock.offer("gps", NOON + 7 * HOUR + 900);
  expect(told).toEqual([
    ["phone", 0],
    ["rtc", 2],
    ["ntp", 4],
    ["gps", 5],
    ["gps", 7],
  ]);
  expect(clock.utcMs(40)).toBe(NOON + 7 * HOUR - 60_000);
});

test("a correction by hand beats a phone, the chip and itself, and never GPS or NTP", () => {
  const folder = scratch();
  caseClock({ folder, bootKey: "before" }).offer("gps", NOON + 99 * HOUR);
  const clock = caseClock({ folder });
  const told = [];
  clock.onSet(() => told.push([clock.source, (clock.utcMs(100) - NOON) / HOUR]));
  for (const [hours, source] of ["phone", "hand", "rtc", "phone", "hand"].entries())
    clock.offer(source, NOON + hours * HOUR);
  expect(told).toEqual([
    ["phone", 0],
    ["hand", 1],
    ["hand", 4],
  ]);
  expect(caseClock({ folder, bootKey: "next", files: chipAt(NOON + 5 * HOUR) }).source).toBe("rtc");
  for (const source of ["ntp", "gps"]) {
    clock.offer(source, NOON);
    clock.offer("hand", NOON + HOUR);
    expect([clock.source, clock.utcMs(100)]).toEqual([source, NOON]);
  }
});

test("its time survives a restart of the service, and not of the case", () => {
  const folder = scratch();
  caseClock({ folder }).offer("phone", NOON);
  expect(caseClock({ folder }).utcMs(100)).toBe(NOON);
  expect(caseClock({ folder, bootKey: "two" }).source).toBeNull();
  expect(caseClock({ folder: fakeRoot({ "clock.json": "{" }) }).source).toBeNull();
});

test("it finds NTP and a clock chip, but believes no chip that is behind what GPS has said", () => {
  expect(caseClock({ files: { "run/systemd/timesync/synchronized": "" } }).source).toBe("ntp");
  const folder = scratch();
  const clock = caseClock({ folder, files: chipAt(NOON) });
  expect([clock.source, clock.utcMs(100)]).toEqual(["rtc", NOON + 500]);
  clock.offer("gps", NOON + HOUR);
  expect(caseClock({ folder, bootKey: "two", files: chipAt(NOON) }).source).toBeNull();
  expect(caseClock({ folder, bootKey: "two", files: chipAt(NOON + 2 * HOUR) }).source).toBe("rtc");
});

test("the doctor doubts a Pi's date unless something vouches for it", () => {
  const pi = { "etc/rpi-issue": "" };
  const levels = [{}, pi, { ...pi, ...chipAt(NOON) }].map((files) => checkClock(fakeRoot(files), NOON).level);
  expect([...levels, checkClock(fakeRoot(), 0).level]).toEqual(["ok", "warning", "ok", "fault"]);
});
