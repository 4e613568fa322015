// The whole program over the stand-in library. How soon each thing happens is in bench/live.bench.ts.
import { describe, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/simulator/exercise.ts";
import { eventsOf, hearBurst, radioEvents, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { StandIn } from "../support/stand-in.ts";

const states = (events) => events.map(({ state }) => state);
const homerOn = (receiver) => until(() => eventsOf(receiver, "homer")[0], "the homer");

describe.skipIf(lacksTool("gcc"))("a dongle", () => {
  test.concurrent("hears both bands, 50 ppm off, and is set up and shut down in the driver's order", async () => {
    const air = new StandIn({ ppm: 53, dc: 4 });
    air.homer();
    await using receiver = await startReceiver(["--gain", "30", "--ppm", "3", "--bias-tee"], air);
    expect((await homerOn(receiver)).frequencyHz).toBeCloseTo(EXERCISE.homerHz * (1 - 50e-6), -3);
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
    const { radios, bands } = await receiver.status();
    expect(radios[0].retuneMs).toBeGreaterThanOrEqual(40);
    expect(
      bands.slice(0, 2).every(({ heardShare, gainDb }) => heardShare > 0 && heardShare < 1 && gainDb === 29.7),
    ).toBe(true);
    expect(await receiver.stop()).toBe(0);
    const calls = air
      .calls()
      .map(({ call, value }) => (["frequency", "read"].includes(call) ? call : `${call} ${value}`));
    expect(calls.slice(0, 9).join()).toBe("open 0,rate 1024000,ppm 3,frequency,manual 1,gain 297,bias 1,reset 0,read");
    expect(calls.slice(-2)).toEqual(["bias 0", "close 0"]);
  });

  test.concurrent("that is absent, unplugged or silent is reported, leaves the homer unknown, and is taken back", async () => {
    const air = new StandIn({ dongles: ["unplugged"] });
    air.homer();
    await using receiver = await startReceiver([], air);
    expect((await radioEvents(receiver, 1))[0].detail).toContain("No RTL-SDR dongle is plugged in");
    air.setState("denied");
    expect((await radioEvents(receiver, 2))[1].detail).toContain("No permission");
    let count = 2;
    for (const fault of ["unplugged", "stalled"]) {
      air.setState("ok");
      await untilStatus(receiver, ({ signals }) => signals.homers[0]?.state === "present");
      air.setState(fault);
      count += 2;
      expect((await radioEvents(receiver, count)).at(-1).detail).toContain(
        fault === "stalled" ? "stopped sending" : fault,
      );
      const { bands } = await untilStatus(receiver, ({ signals }) => signals.homers[0].state === "unknown");
      expect(bands.some(({ listening }) => listening)).toBe(false);
    }
    air.setState("ok");
    await hearBurst(receiver, () => air.burst());
    expect(states(eventsOf(receiver, "radio"))).toEqual(["lost", "lost", "ready", "lost", "ready", "lost", "ready"]);
    expect(states(eventsOf(receiver, "homer"))).toEqual(["on"]);
    expect(air.calls("bias").every(({ value }) => value === 0)).toBe(true);
  });

  test.concurrent("shares out the bands with another that comes and goes, though both have one serial", async () => {
    const air = new StandIn({ dongles: [{ serial: "1" }, { serial: "1", state: "unplugged" }] });
    await using receiver = await startReceiver([], air);
    const shares = (wanted) =>
      untilStatus(receiver, ({ radios }) => radios.map(({ bands }) => bands).join("|") === wanted);
    await shares("406,121,AIS");
    air.setState("ok", 1);
    await shares("406|121,AIS");
    air.setState("unplugged", 0);
    await shares("|406,121,AIS");
    air.setState("ok", 0);
    await shares("121,AIS|406");
    air.homer();
    expect((await homerOn(receiver)).state).toBe("on");
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
  });

  // Not concurrent, which keeps the receivers that run at once down to three.
  test("with no driver says what to install, and the pages are still served", async () => {
    const folder = scratch();
    for (const name of ["librtlsdr.so.0", "librtlsdr.so.2"]) writeFileSync(join(folder, name), "");
    await using receiver = await startReceiver([], { env: { LD_LIBRARY_PATH: folder } });
    expect((await radioEvents(receiver, 1))[0]).toMatchObject({
      state: "lost",
      detail: expect.stringContaining("apt install"),
    });
    await untilStatus(receiver, ({ radios }) => radios[0]?.state === "lost");
    expect(await (await fetch(receiver.url)).text()).toContain("librtlsdr");
  });

  test.concurrent("needs only the driver's essential calls, takes any block length, and counts what it drops", async () => {
    const air = new StandIn({ defines: ["ESSENTIALS_ONLY"], blockBytes: 262_144 });
    await using receiver = await startReceiver(["--signals", "fgb"], air);
    await hearBurst(receiver, () => air.burst());
    const before = (await receiver.status()).radios[0].droppedSamples;
    air.drop(700);
    await untilStatus(receiver, ({ radios }) => radios[0].droppedSamples - before > 600_000);
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
  });

  test.concurrent("reports a beacon across a pool once, and lowers that band's gain", async () => {
    const air = new StandIn({ dongles: ["ok", "ok"] });
    await using receiver = await startReceiver([], air);
    await untilStatus(receiver, ({ radios }) => radios[0]?.bands.length > 0 && radios[1]?.bands.length > 0);
    await hearBurst(receiver, () => air.burst({ cn0DbHz: 110 }));
    const { bands } = await untilStatus(receiver, () => air.calls("gain").some(({ value }) => value < 250));
    expect(bands.map(({ gainDb }) => gainDb < 25)).toEqual([true, false, false]);
    expect(states(eventsOf(receiver, "radio"))).toContain("overloaded");
    const starts = eventsOf(receiver, "burst").map(({ t }) => t);
    expect(starts.every((t, index) => index === 0 || t - starts[index - 1] > 2)).toBe(true);
    expect(eventsOf(receiver, "unreadable")).toEqual([]);
  });
});
