import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { axeFindings, givePin, launchChromium, openScreen, SCREENS } from "../support/browser.ts";
import { openCase, PHONE } from "../support/case.ts";
import { hearBurst, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { burstIq, encode, saved, sigmfMeta } from "../support/recording-files.ts";
import { safet, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const DISTRESS = encode(burstIq({ hex: "FFFE2FAC66AB396CC1C667D818B784270490" }), "s16");

function put(pages, query, body = "", init = {}) {
  const search = new URLSearchParams({ upload: 1, size: body.length, name: "x", offset: 0, ...query });
  return pages.get(`/recordings/upload?${search}`, { method: "PUT", body, ...init });
}

async function scanned(pages, form = {}) {
  expect((await pages.post("/recordings/scan", { upload: 1, ...form })).status).toBe(303);
  await until(async () => !(await pages.html("/recordings")).includes("stop-scan"), "the scan to end");
  return pages.text("/recordings");
}

test("an uploaded distress signal is shown, and is neither logged nor an alarm", async () => {
  await using pages = openCase({ settings: { positionFormat: "utm" } });
  const announced = [];
  pages.station.real.logbook.onEvent.add((event) => announced.push(event));
  const meta = sigmfMeta("ci16_le", { global: { "core:offset": "?" } });
  const size = DISTRESS.length + meta.length;
  await put(pages, { size, name: "<b>.sigmf-data" }, DISTRESS.subarray(0, 1001));
  await put(pages, { size, name: "<b>.sigmf-data", offset: 1001 }, DISTRESS.subarray(1001));
  await put(pages, { size, name: "<b>.sigmf-meta" }, meta);
  const text = await scanned(pages);
  expect(text).toMatch(/&lt;b&gt;.sigmf-meta , not on the air.*Found 1 burst in 1.0 s.*core:offset.*Replay: Distress/);
  expect(text).toMatch(/58CD5672D8FFBFF.* \d+E \d+N/);
  const { alarms, beacons } = pages.station.status().signals;
  expect([announced, pages.log.events({}, 9), alarms, beacons]).toEqual([[], [], [], []]);
});

test("an upload is bounded, stays in its folder, needs the PIN, and can be stopped", async () => {
  await using pages = openCase();
  expect(await pages.text("/recordings")).toMatch(/up to [\d.]+ [MG]B/);
  const tooLarge = await put(pages, { size: 1e9 + 1 }, "abc");
  expect([tooLarge.status, await tooLarge.text()]).toEqual([413, expect.stringContaining("over the limit")]);
  expect((await put(pages, {}, "abc", { peer: PHONE })).status).toBe(403);
  expect((await pages.post("/recordings/band", { band: "406" }, { peer: PHONE })).status).toBe(403);
  // Its own sender need not wait for one that was cut.
  expect((await put(pages, { upload: 3, size: 6 }, "abc")).status).toBe(204);
  expect((await put(pages, { size: 6, name: "../log.db" }, "abc")).status).toBe(204);
  expect(readdirSync(join(pages.folder, ".safet-upload"))).toEqual([".._log.db"]);
  expect((await put(pages, { upload: 2 }, "abc", { peer: "::1" })).status).toBe(409);
  expect((await pages.post("/recordings/scan", { upload: 1 })).status).toBe(410);
  expect((await put(pages, { name: "../log.db", offset: 2 }, "def")).status).toBe(410);
  expect((await put(pages, { name: "../log.db", offset: 3 }, "defg")).status).toBe(400);
  expect((await put(pages, { name: "../log.db", offset: 3 }, "def")).status).toBe(204);
  await pages.post("/recordings/scan", { upload: 1 });
  expect((await put(pages, { upload: 2 }, "abc")).status).toBe(409);
  await pages.post("/recordings/scan/stop");
  await until(async () => (await pages.text("/recordings")).includes("stopped. The rest of the recording is not read"));
  expect((await pages.get("/recordings/band/..%2Flog.db")).status).toBe(404);
});

test.skipIf(lacksTool("chromium"))("a phone sends a file, is asked for its rate, and scans it again", async () => {
  await using pages = openCase();
  await using browser = await launchChromium();
  const { url } = pages.serve();
  await using screen = await openScreen(browser, url, { viewport: SCREENS.phone, asPhone: true });
  const { page, faults } = screen;
  await page.goto("/recordings");
  await page.setInputFiles("#recording-file", saved({ "x.cs16": Buffer.concat([DISTRESS, DISTRESS, DISTRESS]) }));
  await givePin(screen, url);
  await page.getByText("sample rate is unknown").waitFor();
  await page.getByText("If the file does not say").click();
  await page.fill("#rate", "48k");
  await page.getByText("Scan again").click();
  await page.getByText("Found 3 bursts in 3.0 s").waitFor();
  expect(await page.locator("#scanned tbody tr").allTextContents()).toEqual([
    expect.stringContaining("complete"),
    expect.stringMatching(/2 times.*confirmed/),
  ]);
  expect([faults, await axeFindings(page), await page.locator("#alarm").count()]).toEqual([[], [], 0]);
});

test.skipIf(lacksDongle())(
  "a band is recorded while the tuner goes on sharing, and scans to what was heard",
  async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver([], air);
    const post = (path, form) => fetch(receiver.url + path, { method: "POST", body: new URLSearchParams(form) });
    await untilStatus(receiver, ({ bands }) => bands[0]?.listening);
    expect((await post("/recordings/band", { band: "406" })).status).toBe(200);
    expect((await post("/recordings/band", { band: "406" })).status).toBe(400);
    const { retunes } = (await receiver.status()).radios[0];
    await hearBurst(receiver, () => air.burst());
    expect((await untilStatus(receiver, ({ radios }) => radios[0].retunes > retunes + 2)).heldBand).toBeNull();
    await post("/recordings/band/stop");
    const page = async () => (await fetch(`${receiver.url}/recordings`)).text();
    const [link] = await until(async () => (await page()).match(/\/recordings\/band\/safet[^"]+/), "the recording");
    const path = saved({ "x.sigmf": await (await fetch(receiver.url + link)).bytes() });
    expect((await safet(["scan", path, "--json", "--signals", "fgb"])).json()).toContainEqual(
      expect.objectContaining({ hex: EXERCISE.hex }),
    );
  },
);
