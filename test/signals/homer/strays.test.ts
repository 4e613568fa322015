import { expect, test } from "bun:test";
import { eventsOf, untilStatus } from "../../support/live-radio.ts";
import { startReceiver } from "../../support/safet.ts";
import { strayTrial } from "../../support/stray-homers.ts";
import { lacksDongle, PlayedDongles } from "../../support/usb-dongle/dongles.ts";

test.each([
  [9, { tuners: 0, lengthS: 4 }],
  [10, { tuners: 1, cn0DbHz: 100, real: true }],
])("a strong homer outside the watched channels is named, and its copies are not (%d)", (seed, options) => {
  const { told, wanted } = strayTrial(seed, options);
  expect(told).toEqual(wanted);
});

test.skipIf(lacksDongle())("a training homer that overloads the dongle is present on its own channel", async () => {
  const dongles = new PlayedDongles();
  dongles.homer({ frequencyHz: 121_901_000, cn0DbHz: 105 });
  await using receiver = await startReceiver([], { env: dongles.env });
  const { signals } = await untilStatus(receiver, ({ signals }) => signals.homers[0]?.state === "present");
  expect(signals.homers).toMatchObject([{ channelHz: 121_900_000 }]);
  expect(eventsOf(receiver, "homer")).toHaveLength(1);
});
