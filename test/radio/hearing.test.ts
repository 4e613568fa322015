// The judgement of hearing, in the whole program over the played dongle.
import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { eventsOf, hearBurst, radioEvents, untilStatus } from "../support/live-radio.ts";
import { pageText, scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const watches = (wanted) => (status) => status.bands.map(({ watch }) => watch).join() === wanted;
const states = (receiver) => eventsOf(receiver, "radio").map(({ state }) => state);

describe.skipIf(lacksDongle())("hearing", () => {
  test("one dongle says what it watches, and dead samples read the same everywhere", async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver(["--signals", "fgb,homer"], air);
    await radioEvents(receiver, 1);
    air.drop(0.1);
    await untilStatus(receiver, (now) => watches("watched,watched")(now) && now.radios[0].droppedSamples);
    expect(await pageText(receiver, "/")).toContain("Radio OK 406, 121 watched");

    air.setState("flat");
    expect((await radioEvents(receiver, 2))[1]).toMatchObject({
      state: "lost",
      detail: expect.stringMatching(/no noise/),
    });
    const { signals } = await untilStatus(receiver, watches("deaf,deaf"));
    expect(signals).toMatchObject({ homerState: "unknown", beaconState: "unknown" });
    expect(await pageText(receiver, "/")).toContain("Radio lost 406, 121: deaf");

    air.setState("ok");
    await hearBurst(receiver, () => air.burst());
    expect(states(receiver)).toEqual(["ready", "lost", "ready"]);
  });

  test("a dongle with dead samples gives its band to another", async () => {
    const air = new PlayedDongles({ dongles: ["flat", "ok"] });
    await using receiver = await startReceiver(["--signals", "fgb,homer"], air);
    const { radios } = await untilStatus(
      receiver,
      (now) => watches("watched,watched")(now) && now.radios.some(({ state }) => state === "lost"),
    );
    expect(radios.map(({ bands }) => bands.join()).sort()).toEqual(["", "406,121"]);
  });

  test.concurrent("a floor that rises or falls is told, and is still a fault after a restart", async () => {
    const air = new PlayedDongles();
    const args = ["--signals", "fgb,homer", "--db", join(scratch(), "log.db")];
    const faults = (wanted) => (status) => status.bands.map(({ noiseFault }) => noiseFault).join() === wanted;
    await using first = await startReceiver(args, air);
    const quiet = await untilStatus(
      first,
      ({ bands }) => bands.length && bands.every(({ noiseDb }) => noiseDb !== null),
    );
    air.set({ noiseDb: 15 });
    const noisy = await untilStatus(first, faults("noisy,noisy"));
    expect(noisy.bands[0].noiseDb - quiet.bands[0].noiseDb).toBeWithin(14, 16);
    expect(await pageText(first, "/")).toContain("not heard Noisy: range about a fifth");
    expect(await pageText(first, "/health")).toMatch(/Nothing yet.*Noise on 406 MHz.*\+15 dB from its quietest/);
    await first.stop();
    expect(eventsOf(first, "radio").at(-1)).toMatchObject({
      state: "degraded",
      detail: expect.stringMatching(/^Noisy/),
    });

    air.set({ noiseDb: -17 });
    await using second = await startReceiver(args, air);
    const { signals } = await untilStatus(second, faults("fallen,fallen"));
    expect(signals).toMatchObject({ homerState: "unknown", beaconState: "unknown" });
    expect(await pageText(second, "/")).toMatch(/as when a cable is cut.*Radio deaf/);
    await until(() => states(second).at(-1) === "deaf", "the event");
    await hearBurst(second, () => air.burst());
    expect((await second.status()).signals.beaconState).toBe("radiating");
    expect(await pageText(second, "/health")).toContain("A beacon, homer or AIS device");
    await second.stop();

    await using third = await startReceiver(args, air);
    expect((await radioEvents(third, 2)).slice(0, 2).map(({ state }) => state)).toEqual(["ready", "deaf"]);
    expect((await third.status()).signals.homerState).toBe("unknown");
    await fetch(`${third.url}/health/normal`, { method: "POST" });
    await untilStatus(third, (now) => watches("watched,watched")(now) && now.radios[0].state === "ready");
    expect(await pageText(third, "/health")).not.toContain("unproven");
  });

  test.concurrent("from a first start, AIS is not deaf, the antenna is unproven, and one channel's noise is told", async () => {
    const air = new PlayedDongles();
    air.hiss({ frequencyHz: 121_500_000, riseDb: 15 });
    await using receiver = await startReceiver(["--signals", "homer,ais"], air);
    const { bands } = await untilStatus(receiver, ({ bands }) => bands[0]?.listening);
    expect(bands.map(({ watch }) => watch)).toEqual(["watched", "mostly missed"]);
    expect(await pageText(receiver, "/")).toContain("antenna unproven");
    const told = "Noisy: range about a fifth. The noise on 121.5 MHz is";
    await untilStatus(receiver, ({ warnings }) => warnings.some((line) => line.startsWith(told)));
  });

  test.concurrent("an antenna is checked against a broadcast, and never against the case's own clock", async () => {
    const air = new PlayedDongles({ retuneMs: 10 });
    air.broadcast();
    air.carrier({ frequencyHz: 100_000_000, cn0DbHz: 82 });
    await using receiver = await startReceiver(["--signals", "fgb"], air);
    await radioEvents(receiver, 1);
    const check = async (verdict) => {
      await fetch(`${receiver.url}/health/antenna`, { method: "POST" });
      const { radios } = await untilStatus(receiver, ({ radios }) => radios[0]?.antenna?.last?.verdict === verdict);
      return radios[0];
    };
    expect((await check("learned")).antenna.last.frequencyHz).toBe(88_500_000);
    expect(await pageText(receiver, "/")).not.toContain("unproven");
    air.set({ lossDb: 20 });
    expect((await check("weaker")).state).toBe("degraded");
    expect(await pageText(receiver, "/")).toContain("not heard Check the antenna");
    air.set({ lossDb: 3 });
    expect((await check("heard")).antenna.last.changeDb).toBeWithin(-4, -1);
    expect(await pageText(receiver, "/health")).toMatch(/A broadcast, .*Connected: the broadcast on 88.5 MHz/);
    // A busy machine adds overruns.
    await until(() => /^ready,.*degraded,.*ready$/.test(states(receiver).join()), "the events");
  });
});
