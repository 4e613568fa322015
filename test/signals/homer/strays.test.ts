import { expect, test } from "bun:test";
import { join } from "node:path";
import { quantize } from "../../../src/dsp/samples.ts";
import { homerTone } from "../../../src/signals/homer/simulator.ts";
import { Scene } from "../../../src/signals/simulator/scene.ts";
import { eventsOf, untilStatus } from "../../support/live-radio.ts";
import { jsonLines, safet, scratch, startReceiver } from "../../support/safet.ts";
import { strayTrial } from "../../support/stray-homers.ts";
import { lacksDongle, PlayedDongles } from "../../support/usb-dongle/dongles.ts";

test.each([
  [9, { tuners: 0, lengthS: 4 }],
  [10, { tuners: 1, cn0DbHz: 100, real: true }],
  // Each look waits for a change of gain, and so misses its aim.
  [2005, { tuners: 1, real: true }],
])("a strong homer outside the watched channels is named, and its copies are not (%d)", (seed, options) => {
  const { told, wanted } = strayTrial(seed, options);
  expect(told).toEqual(wanted);
});

// The first was copied to 121.775 MHz, and the second hidden by the strong one's rhythm.
test.each([
  [17, 106],
  [5, 95],
])("a recording that clips gives both of its homers, and no copy (%d, %d dB-Hz)", (seed, cn0DbHz) => {
  const { told, wanted } = strayTrial(seed, { tuners: 0, real: true, cn0DbHz, lengthS: 3 });
  expect(told).toEqual(wanted.filter((each) => each.endsWith("on")));
});

test("a scan names a homer that clips all the time, and warns that it may hide another", async () => {
  const path = join(scratch(), "homer_121.832M_1024k.cu8");
  const emitters = [homerTone({ frequencyHz: 121_376_000, cn0DbHz: 118, wave: "sine", depth: 0.85 })];
  const tuning = { startS: 0, rateHz: 1_024_000, centerHz: 121_832_000 };
  await Bun.write(path, quantize(new Scene({ emitters }).render(new Float32Array(4 * tuning.rateHz), tuning), "cu8"));
  const { stdout, stderr } = await safet(["scan", path, "--json"]);
  expect(jsonLines(stdout)).toMatchObject([{ type: "homer", channelHz: 121_375_000 }]);
  expect(stderr).toContain("a weaker one may be hidden");
});

test.skipIf(lacksDongle())("a training homer that overloads the dongle is present on its own channel", async () => {
  const dongles = new PlayedDongles();
  dongles.homer({ frequencyHz: 121_901_000, cn0DbHz: 105 });
  await using receiver = await startReceiver([], { env: dongles.env });
  const { signals } = await untilStatus(receiver, ({ signals }) => signals.homers[0]?.state === "present");
  expect(signals.homers).toMatchObject([{ channelHz: 121_900_000 }]);
  expect(eventsOf(receiver, "homer")).toHaveLength(1);
});
