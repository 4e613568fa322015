import { expect, test } from "bun:test";
import { join } from "node:path";
import { Random } from "../../src/common/random.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../../src/signals/simulator/scene.ts";
import { CHANNEL_HZ, radioTalk } from "../support/homers.ts";
import { listenTo } from "../support/listen.ts";
import { eventsOf, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, scratch, startReceiver } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const TUNING = { rateHz: 40_000, centerHz: CHANNEL_HZ - 3000 };
const steady = (frequencyHz, more) => carrier({ frequencyHz, cn0DbHz: 65, ...more });
const told = (emitters, lengthS) =>
  listenTo(emitters, { ...TUNING, lengthS, signals: ["homer"], noiseRms: 0.005 }).map(
    ({ type, state }) => `${type} ${state}`,
  );

test.each([121_501_000, 406_028_000])("a scan tells of a carrier on %d Hz, and of its end", async (frequencyHz) => {
  const tuning = { startS: 0, rateHz: 48_000, centerHz: frequencyHz - 7000 };
  const scene = new Scene({ emitters: [steady(frequencyHz, { endS: 7 })] });
  const path = join(scratch(), `air_${tuning.centerHz}Hz_48k.cu8`);
  await Bun.write(path, quantize(scene.render(new Float32Array(2 * 12 * tuning.rateHz), tuning), "cu8"));
  const events = (await safet(["scan", path, "--json"])).json();
  expect(events).toMatchObject(["on", "off"].map((state) => ({ type: "carrier", state })));
  expect(Math.abs(events[0].frequencyHz - frequencyHz)).toBeLessThan(10);
  expect(events[0].cn0DbHz).toBeWithin(63.5, 66.5);
});

test.each([
  ["the DC spike", [steady(TUNING.centerHz)]],
  ["a weak spur or leak", [steady(CHANNEL_HZ, { cn0DbHz: 50 })]],
  ["a microphone keyed for 4 s", [steady(CHANNEL_HZ, { endS: 4 })]],
  ["a mirror image", [steady(TUNING.centerHz - 16_000, { cn0DbHz: 90 }), steady(TUNING.centerHz + 16_000)]],
])("%s is no carrier", (_, emitters) => {
  expect(told(emitters, 8)).toEqual([]);
});

test.skipIf(lacksTool("espeak-ng")).each([1, 2, 3])("passing speech (%d) is no carrier", (seed) => {
  expect(told([radioTalk({ frequencyHz: CHANNEL_HZ, cn0DbHz: 55 + 8 * seed }, new Random(seed))], 15)).toEqual([]);
});

test("a homer is no carrier until its sweep fails", () => {
  const emitters = [homerTone({ frequencyHz: CHANNEL_HZ, cn0DbHz: 65, endS: 8 }), steady(CHANNEL_HZ, { startS: 8 })];
  expect(told(emitters, 19)).toEqual(["homer on", "homer off", "carrier on"]);
});

test.skipIf(lacksDongle())(
  "a carrier is a notice that can be hunted and dismissed, and a Pluto's leak is not",
  async () => {
    const dongles = new PlayedDongles();
    dongles.carrier({ frequencyHz: 121_502_000, cn0DbHz: 65 });
    dongles.pluto({ count: 20 });
    await using receiver = await startReceiver([], { env: dongles.env });
    const noticeOf = ({ signals }) => signals.alarms.find(({ cause }) => cause === "carrier");
    const { key, level } = noticeOf(await untilStatus(receiver, noticeOf));
    expect([key, level]).toEqual(["carrier:121.502", "notice"]);
    const post = (keys) =>
      fetch(`${receiver.url}/acknowledge`, { method: "POST", body: new URLSearchParams({ keys }) });
    expect(await (await fetch(`${receiver.url}/hunt`)).text()).toContain("target=121.502");
    await post(key);
    const status = await receiver.status();
    expect(noticeOf(status)).toBeUndefined();
    expect(status.signals.carriers).toMatchObject([{ channelHz: CHANNEL_HZ }]);
    expect(eventsOf(receiver, "carrier")).toMatchObject([{ state: "on", channelHz: CHANNEL_HZ }]);
  },
);
