import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../src/common/random.ts";
import { eventsOf, untilStatus } from "../support/live-radio.ts";
import { MOSQUITTO, mosquitto } from "../support/mosquitto.ts";
import { lacksTool } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";
import { webhookServer } from "../support/webhook.ts";

const live = test.skipIf(lacksDongle() || lacksTool(MOSQUITTO)).concurrent;
const alarmed = (receiver, cause) =>
  untilStatus(receiver, ({ signals }) => signals.alarms.some((each) => each.cause === cause));
const board = async ({ url }) => (await (await fetch(url)).text()).replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");

/** Gives the call that switches one case on, with the same log each time. */
function caseWith(air, settings, flags) {
  const cwd = scratch();
  writeFileSync(join(cwd, "safet.toml"), settings.join("\n"));
  return (...more) =>
    startReceiver(["--config", "safet.toml", "--radio", "rtlsdr", ...flags, ...more], { cwd, env: air.env });
}

live(
  "no dongle alarms and is told of, as is its coming; then a beacon that cannot be read, and a lost fix",
  async () => {
    using hook = webhookServer();
    await using broker = await (await mosquitto()).start();
    const { client, events } = await broker.subscriber();
    await client.subscribeAsync("safet/+/status");
    const gps = [];
    const tell = (mode) => gps.at(-1).write(`${JSON.stringify({ class: "TPV", mode, lat: 50.98, lon: -0.9527 })}\n`);
    using gpsd = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: (socket) => void gps.push(socket) } });
    const air = new PlayedDongles({ dongles: ["unplugged"] });
    const settings = [
      `webhook_url = "${hook.url}"`,
      'position = "51.08, -1"',
      'hand_on = ["receiver", "unreadable"]',
      "heartbeat = true",
    ];
    const switchOn = caseWith(air, settings, ["--signals", "fgb", "--mqtt", broker.url]);
    await using receiver = await switchOn("--gpsd", `127.0.0.1:${gpsd.port}`);
    await alarmed(receiver, "deaf");
    air.setState("ok");
    await untilStatus(receiver, ({ bands }) => bands[0].listening);

    const random = new Random(28);
    const noise = () => Array.from({ length: 30 }, () => random.below(16).toString(16)).join("");
    for (let count = 0; count < 6; count++)
      air.burst({ hex: `FFFE2F${noise().toUpperCase()}`, inS: 0.3 + 4.9 * count });
    await alarmed(receiver, "unreadable");
    expect(await board(receiver)).toContain("A beacon is radiating, and cannot be read");
    expect(await board(receiver)).not.toContain("No beacon in this search");
    expect((await hook.first(4)).map(({ news }) => news)).toEqual(["deaf", "heartbeat", "recovered", "unreadable"]);
    expect(events.flatMap(({ news }) => news ?? [])).toEqual(["deaf", "heartbeat", "recovered"]);

    tell(3);
    tell(1);
    air.burst({ hex: distressHex(1, 51, -1), frequencyHz: 406_037_000 });
    await untilStatus(receiver, ({ signals }) => signals.beaconCount > 0);
    expect(await board(receiver)).toMatch(/304°T 4.0 km from GPS fix \d+ s old/);

    await receiver.stop();
    await using withoutGps = await switchOn();
    expect(await board(withoutGps)).toMatch(/304°T 4.0 km from GPS fix \d+ s old/);
    // The distress is not among the kinds to hand on.
    expect((await hook.first(5))[4].news).toBe("restarted");
  },
);

live("a homer's test is not posted, one that lasts is, and restarts neither repeat it nor lose its end", async () => {
  using hook = webhookServer();
  const air = new PlayedDongles();
  const settings = [`webhook_url = "${hook.url}"`, "hand_on_homer_after_s = 5"];
  const switchOn = caseWith(air, settings, ["--signals", "homer"]);
  const homerEvents = (receiver, count) => until(() => eventsOf(receiver, "homer")[count - 1]);
  let homer = null;
  let firstHeard = null;
  {
    await using receiver = await switchOn();
    await untilStatus(receiver, ({ bands }) => bands[0]?.listening);
    air.homer({ frequencyHz: 121_500_000, lengthS: 3 });
    await homerEvents(receiver, 2);
    expect(hook.posts).toEqual([]);
    homer = air.homer({ frequencyHz: 121_500_000 });
    await hook.first(1);
    const { signals } = await receiver.status();
    firstHeard = signals.homers[0].firstHeard.time;
    const body = new URLSearchParams({ keys: signals.alarms[0].key });
    await fetch(`${receiver.url}/acknowledge`, { method: "POST", body });
  }
  {
    await using receiver = await switchOn();
    expect(await homerEvents(receiver, 1)).toMatchObject({ state: "on", resumed: true });
    expect((await receiver.status()).signals).toMatchObject({
      alarms: [],
      homers: [{ firstHeard: { time: firstHeard } }],
    });
    await hook.first(2);
    await receiver.stop();
  }
  air.end(homer);
  await using receiver = await switchOn();
  const { stoppedAfter, time, t, heardT } = await homerEvents(receiver, 1);
  expect(Date.parse(stoppedAfter) / 1000).toBeLessThan(homer.toS);
  expect(Date.parse(time) / 1000 - (t - heardT)).toBeGreaterThan(homer.toS);
  expect((await hook.first(4)).map(({ title }) => title)).toEqual([
    "DISTRESS HOMER HEARD (121.5 MHz homer)",
    "RECEIVER RESTARTED",
    "RECEIVER RESTARTED",
    "DISTRESS HOMER NO LONGER HEARD (121.5 MHz homer)",
  ]);
});
