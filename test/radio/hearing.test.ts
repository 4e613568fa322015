// The judgement of hearing, in the whole program over the played dongle.
import { describe, expect, test } from "bun:test";
import { eventsOf, hearBurst, radioEvents, untilStatus } from "../support/live-radio.ts";
import { pageText, startReceiver } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const watches = (wanted) => (status) => status.bands.map(({ watch }) => watch).join() === wanted;
const states = (receiver) => eventsOf(receiver, "radio").map(({ state }) => state);

describe.skipIf(lacksDongle())("hearing", () => {
  test.concurrent("one dongle says what it watches, and dead samples read the same everywhere", async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver([], air);
    await radioEvents(receiver, 1);
    air.drop(0.1);
    await untilStatus(receiver, (now) => watches("watched,watched,mostly missed")(now) && now.radios[0].droppedSamples);
    expect(await pageText(receiver, "/")).toContain("Radio OK AIS mostly missed · 406, 121 watched");

    air.setState("flat");
    expect((await radioEvents(receiver, 2))[1]).toMatchObject({
      state: "lost",
      detail: expect.stringMatching(/no noise/),
    });
    const { signals } = await untilStatus(receiver, watches("deaf,deaf,deaf"));
    expect(signals).toMatchObject({ homerState: "unknown", beaconState: "unknown" });
    expect(await pageText(receiver, "/")).toContain("Radio lost 406, 121, AIS: deaf");

    air.setState("ok");
    await hearBurst(receiver, () => air.burst());
    expect(states(receiver)).toEqual(["ready", "lost", "ready"]);
  });

  test.concurrent("a dongle with dead samples gives its band to another", async () => {
    const air = new PlayedDongles({ dongles: ["flat", "ok"] });
    await using receiver = await startReceiver(["--signals", "fgb,homer"], air);
    const { radios } = await untilStatus(
      receiver,
      (now) => watches("watched,watched")(now) && now.radios.some(({ state }) => state === "lost"),
    );
    expect(radios.map(({ bands }) => bands.join()).sort()).toEqual(["", "406,121"]);
  });
});
