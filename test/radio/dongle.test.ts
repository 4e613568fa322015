// The whole program over the real librtlsdr and libusb. How soon each thing happens is in bench/live.bench.ts.
import { describe, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeAisPosition } from "../../src/signals/ais/message/encode.ts";
import { encodeSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { eventsOf, hear, hearBurst, homerOn, radioEvents, untilStatus } from "../support/live-radio.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const states = (events) => events.map(({ state }) => state);
const listening = (names) => (status) =>
  status.bands.flatMap((band) => (band.listening ? band.name : [])).join() === names;

describe.skipIf(lacksDongle())("a dongle", () => {
  test.concurrent("hears both bands, 50 ppm off, while its callback runs on the retuning thread", async () => {
    const air = new PlayedDongles({ ppm: 50, dc: 4 });
    air.homer();
    await using receiver = await startReceiver(["--gain", "30", "--bias-tee"], air);
    expect((await homerOn(receiver)).frequencyHz).toBeCloseTo(EXERCISE.homerHz * (1 - 50e-6), -3);
    expect((await hearBurst(receiver, () => air.burst())).hex).toBe(EXERCISE.hex);
    const { radios, bands } = await untilStatus(receiver, ({ bands }) =>
      bands.every(({ heardShare }) => heardShare > 0),
    );
    expect(radios[0].retuneMs).toBeGreaterThanOrEqual(50);
    expect(bands.map(({ gainDb }) => gainDb)).toEqual([29.7, 29.7, 29.7]);
    await until(() => air.notes("foreign-callback").length > 0, "a callback during a retune");
    expect(await receiver.stop()).toBe(0);
    // Setting the rate before the frequency would tune to 0 Hz.
    expect(receiver.output.stderr).not.toContain("PLL not locked");
    expect(air.notes("bias-tee").map(({ value }) => value)).toEqual([1, 0]);
    expect(air.notes().at(-1).what).toBe("released");
  });

  test.concurrent("25 ppm off, and corrected, hears a lawful beacon and the Pluto's as each was sent", async () => {
    const air = new PlayedDongles({ ppm: 25 });
    await using receiver = await startReceiver(["--ppm", "25", "--signals", "fgb"], air);
    await radioEvents(receiver, 1);
    // A busy machine may lose part of a burst, or report one that was sent before.
    const measure = async (hex, send) => {
      for (;;) {
        const burst = await hearBurst(receiver, () => send({ hex, cn0DbHz: 75, leakDb: 70 }));
        if (burst.hex === hex && burst.measured.burstMs && !burst.measured.burstMs.doubt) return burst;
      }
    };
    const lawful = await measure("FFFE2F8C9DFE7018CCF024AD44F84ECA2A3C", (options) => air.burst(options));
    const pluto = await measure(EXERCISE.hex, (options) => air.pluto(options));
    const off = (burst, name, value) => Math.abs(burst.measured[name].value - value);
    // T.001's nominal figures, far within its tolerances.
    for (const [name, value, within] of [
      ["carrierMs", 160, 0.3],
      ["burstMs", 520, 0.5],
      ["phasePositiveRad", 1.1, 0.01],
      ["phaseNegativeRad", -1.1, 0.01],
      ["riseUs", 150, 10],
      ["fallUs", 150, 10],
      ["symmetry", 0, 0.005],
      // Without the correction it would be 0.01 off.
      ["bitRate", 400, 0.005],
    ]) {
      expect(off(lawful, name, value), name).toBeLessThan(within);
    }
    expect(off(pluto, "phasePositiveRad", 1.647) + off(pluto, "phaseNegativeRad", -1.647)).toBeLessThan(0.04);
    expect(Math.abs(pluto.frequencyHz - EXERCISE.burstHz)).toBeLessThan(500);
  });

  test.concurrent("that is absent, unplugged or silent is reported, leaves the homer unknown, and is taken back", async () => {
    const air = new PlayedDongles({ dongles: ["unplugged"] });
    air.homer();
    await using receiver = await startReceiver([], air);
    expect((await radioEvents(receiver, 1))[0].detail).toContain("No RTL-SDR dongle is plugged in");
    air.setState("denied");
    expect((await radioEvents(receiver, 2))[1].detail).toContain("No permission");
    for (const fault of ["unplugged", "silent"]) {
      air.setState("ok");
      await untilStatus(receiver, ({ signals }) => signals.homerState === "present");
      const before = eventsOf(receiver, "radio").length;
      air.setState(fault);
      const { detail } = (await radioEvents(receiver, before + 1))[before];
      expect(detail).toContain(fault === "silent" ? "stopped sending" : fault);
      await untilStatus(receiver, (status) => status.signals.homerState === "unknown" && listening("")(status));
    }
    air.setState("ok");
    await hearBurst(receiver, () => air.burst());
    expect(states(eventsOf(receiver, "radio")).join()).toMatch(/^(lost,)+(ready,(lost,)+){2}ready$/);
    expect(states(eventsOf(receiver, "homer"))).toEqual(["on"]);
    expect(air.notes("bias-tee")).toEqual([]);
  });

  test("repeats orders that stall or fail to lock, and is never reported lost", async () => {
    const air = new PlayedDongles({ stallOneIn: 5, unlockOneIn: 5, retuneMs: 30 });
    air.homer();
    await using receiver = await startReceiver([], air);
    await homerOn(receiver);
    await until(() => ["stall", "unlocked"].every((fault) => air.notes(fault).length >= 3), "some faults");
    await hearBurst(receiver, () => air.burst());
    air.set({ stallOneIn: 0, unlockOneIn: 0 });
    const faults = () => air.notes("stall").length + air.notes("unlocked").length;
    await untilStatus(receiver, ({ radios }) => radios[0].retries === faults());
    expect(states(eventsOf(receiver, "radio"))).toEqual(["ready"]);
  });

  test.concurrent("shares out the bands with another that comes and goes, though both have one serial", async () => {
    const air = new PlayedDongles({ dongles: ["ok", "unplugged"] });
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

  test.concurrent("hears a second-generation burst and an AIS device", async () => {
    const air = new PlayedDongles({ dongles: ["ok", "ok"], ppm: 20 });
    await using receiver = await startReceiver(["--signals", "sgb,ais"], air);
    const hex = encodeSgb({ countryCode: 368, serial: 7 });
    expect(await hearBurst(receiver, () => air.burst({ hex }))).toMatchObject({ generation: 2, hex });
    const bytes = encodeAisPosition({ mmsi: "970123456", lat: 39, lon: -77 });
    expect(await hear(receiver, "ais", () => air.ais({ bytes }))).toMatchObject({ mmsi: "970123456", lat: 39 });
  });

  // Those that are not concurrent keep the receivers that run at once down to two.
  test("counts the samples that USB loses, and dates later bursts truly", async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver(["--signals", "fgb"], air);
    const sent = [];
    const lateS = async () => {
      const { time } = await hearBurst(receiver, () => sent.push(air.burst().fromS));
      return Math.min(...sent.map((fromS) => Math.abs(Date.parse(time) / 1000 - fromS)));
    };
    const beforeS = await lateS();
    const before = (await receiver.status()).radios[0].droppedSamples;
    air.drop(0.7);
    await untilStatus(receiver, ({ radios }) => radios[0].droppedSamples - before > 600_000);
    expect(Math.abs((await lateS()) - beforeS)).toBeLessThan(0.35);
  });

  test.concurrent("reports a beacon across a pool once, and lowers that band's gain", async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver([], air);
    await hearBurst(receiver, () => air.burst({ cn0DbHz: 110 }));
    const { bands } = await untilStatus(receiver, ({ bands }) => bands[0].gainDb < 25);
    expect(bands.map(({ gainDb }) => gainDb < 25)).toEqual([true, false, false]);
    const before = air.notes("gain").length;
    await until(
      () =>
        air
          .notes("gain")
          .slice(before)
          .some(({ value }) => value === bands[0].gainDb),
      "the chip's gain",
    );
    expect(states(eventsOf(receiver, "radio"))).toContain("overloaded");
    const starts = eventsOf(receiver, "burst").map(({ t }) => t);
    expect(starts.every((t, index) => index === 0 || t - starts[index - 1] > 2)).toBe(true);
  });

  test.concurrent("hears nothing with no tuner, as a V4 on an old driver, or with dead samples, and says so", async () => {
    const air = new PlayedDongles({ dongles: [{ model: "no-tuner" }, { model: "v4l" }, "flat"] });
    await using receiver = await startReceiver(
      ["--radio", "rtlsdr:0", "--radio", "rtlsdr:1", "--radio", "rtlsdr:2"],
      air,
    );
    const status = await untilStatus(receiver, ({ radios }) =>
      /tuner chip does not answer.*too old.*Blog V4L.*no noise/.test(radios.map(({ detail }) => detail).join()),
    );
    expect(status.bands.map(({ listening }) => listening)).toEqual([false, false, false]);
    expect(status.signals).toMatchObject({ homerState: "unknown", beaconState: "unknown" });
    air.setState("ok", 2);
    await untilStatus(receiver, ({ bands, radios }) => bands[0].listening && radios[2].state === "ready");
  });

  test("with no driver says what to install, and the pages are still served", async () => {
    const folder = scratch();
    for (const name of ["librtlsdr.so.0", "librtlsdr.so.2"]) writeFileSync(join(folder, name), "");
    await using receiver = await startReceiver([], { env: { LD_LIBRARY_PATH: folder } });
    expect((await radioEvents(receiver, 1))[0].detail).toContain("apt install");
    await untilStatus(receiver, ({ radios }) => radios[0]?.state === "lost");
    expect(await (await fetch(receiver.url)).text()).toContain("librtlsdr");
  });

  test.concurrent.each([
    ["a retune", [], "406,121"],
    ["its stream", ["--signals", "fgb"], "406"],
  ])("whose driver hangs in %s is shown as deaf, and the process ends", async (_, args, bands) => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver(args, air);
    await untilStatus(receiver, (status) => listening(bands)(status) || listening(`${bands},AIS`)(status));
    air.setState("hung");
    const { radios } = await untilStatus(receiver, listening(""));
    expect(radios[0].state).toBe("lost");
    expect(await receiver.child.exited).toBe(1);
    await receiver.stop();
    expect(eventsOf(receiver, "radio").at(-1)).toMatchObject({
      state: "lost",
      detail: expect.stringContaining("hung"),
    });
  });
});
