// The PIN's dialog, refusals and the clock, in Chromium against the compiled program.
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { axeFindings, givePin, launchChromium, openScreen, pinShown, SCREENS } from "../support/browser.ts";
import { capXml } from "../support/cubesat.ts";
import { lacksTool } from "../support/needs.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";

const PHONE = { viewport: SCREENS.phone, asPhone: true };
const YEAR_MS = 365 * 86_400_000;

describe.skipIf(lacksTool("chromium"))("access in Chromium", () => {
  const cwd = scratch();
  const config = join(cwd, "safet.toml");
  let [browser, receiver, url] = [];

  async function start(...flags) {
    await receiver?.stop();
    const port = url ? ["--port", new URL(url).port] : [];
    receiver = await startReceiver(["--radio", "none", "--config", config, ...port, ...flags], { cwd });
    ({ url } = receiver);
  }

  const isInView = (page, selector) =>
    page.$eval(selector, (element) => {
      const { left, top, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
    });

  beforeAll(async () => {
    await Bun.write(config, 'tak_password = "old"\n');
    [browser] = await Promise.all([launchChromium(), start()]);
  });
  afterAll(() => Promise.all([browser?.close(), receiver?.stop()]));

  test("a wrong PIN and a wrong value keep the passwords that were typed, and Remove it", async () => {
    await using phone = await openScreen(browser, url, PHONE);
    const { page } = phone;
    await page.goto("/settings");
    await page.press("summary", "Enter");
    await page.fill("#mqtt_password", "typed once");
    await page.selectOption("#tak_password_clear", "yes");
    await page.fill("#mqtt_url", "mqtt://127.0.0.1:1");
    await page.fill("#ppm", "lots");
    await page.press("#ppm", "Enter");
    await page.fill("#given-pin", "1");
    await page.keyboard.press("Enter");
    await page.waitForSelector("#pin-dialog >> text=That is not the PIN");
    expect(await axeFindings(page)).toEqual([]);
    await givePin(phone, url);
    await page.waitForSelector("#ppm[aria-invalid]");
    expect(await isInView(page, "main .notice")).toBe(true);
    await page.fill("#ppm", "3");
    await page.press("#ppm", "Enter");
    await page.waitForSelector(".notice.good");
    const saved = await Bun.file(config).text();
    expect(saved).toMatch(/^mqtt_password = "typed once"/m);
    expect(saved).not.toContain('"old"');
  });

  test("after a restart, an open page asks for the new PIN once, and its files go on", async () => {
    await using phone = await openScreen(browser, url, PHONE);
    const { page } = phone;
    const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await page.goto("/roll-call");
    await page.setInputFiles("#file", file("list.csv", "name,id\nRaft,970123456"));
    await page.tap("text=Add to the list");
    await givePin(phone, url);
    await page.waitForSelector(".notice.good");
    expect((await receiver.status()).signals.rollCall).toMatchObject([{ name: "Raft" }]);
    await page.goto("/bulletins");
    await start();
    const files = ["Flood", "Gale"].map((name) =>
      file(name, capXml({ identifier: name, info: [`<headline>${name}</headline>`] })),
    );
    await page.setInputFiles("#cap-files", files);
    await page.tap("#pin-dialog >> text=Cancel");
    await page.waitForSelector("#add .said.wrong >> text=needs the PIN");
    await page.setInputFiles("#cap-files", files);
    await givePin(phone, url);
    await page.waitForSelector("#add .said:not(.wrong) >> text=/Flood.*Gale/s");
    await page.goto("/maps");
    await page.context().clearCookies();
    await page.setInputFiles("#map-file", file("area.pmtiles", "no map"));
    await givePin(phone, url);
    await page.waitForSelector("#maps .said.wrong >> text=area.pmtiles");
  });

  test("too long a paste on the kiosk is refused in view, and is still there", async () => {
    await using kiosk = await openScreen(browser, url);
    const { page } = kiosk;
    await page.goto("/decode");
    for (const length of [70_000, 1_100_000]) {
      await page.$eval("#hex", (box, count) => void Object.assign(box, { value: "0 ".repeat(count / 2) }), length);
      await page.$eval("main form", (form) => form.requestSubmit());
      await page.waitForSelector("#refused >> text=/over the limit|too large/");
      expect([await isInView(page, "#refused"), await isInView(page, ".tabs")]).toEqual([true, true]);
      expect(await page.$eval("#hex", ({ value }) => value.length)).toBe(length);
      await page.$eval("#refused button", (button) => button.click());
    }
  });

  test("a keeper far from the appliance gives the PIN to look, again after a restart, and puts the time right", async () => {
    await start("--appliance");
    await using keeper = await openScreen(browser, url, PHONE);
    const { page } = keeper;
    const skewMs = async () => Date.parse((await receiver.status()).clock.time) - Date.now();
    const correct = (form) => fetch(`${url}/clock/correct`, { method: "POST", body: new URLSearchParams(form) });
    // This computer's own NTP is out of a test's hands, and then nothing may change the time.
    const isKept = (await receiver.status()).clock.source === "ntp";
    expect((await correct({ utcMs: Date.now() + YEAR_MS })).status).toBe(isKept ? 409 : 200);
    await page.goto("/health");
    expect(await axeFindings(page)).toEqual([]);
    await page.fill("#given-pin", await pinShown(url));
    await page.keyboard.press("Enter");
    await page.waitForSelector("h1 >> text=Health");
    await page.waitForLoadState();
    await start("--appliance");
    await givePin(keeper, url);
    await page.waitForSelector("body:not(.lost)");
    if (isKept) return;

    await fetch(`${url}/bearings`, {
      method: "POST",
      body: new URLSearchParams({ target: "121.500", bearing: 9, north: "true", from: "38.9, -76.8" }),
    });
    await page.tap("#time-differs a");
    await page.tap("text=Use this device's time");
    await until(async () => Math.abs(await skewMs()) < 30_000, "the time to be right");
    const [bearing] = (await (await fetch(`${url}/api/events`)).json()).filter(({ type }) => type === "bearing");
    expect(Math.abs(Date.parse(bearing.time) - Date.now())).toBeLessThan(600_000);
    expect(await axeFindings(page)).toEqual([]);

    await using kiosk = await openScreen(browser, url);
    await kiosk.page.goto("/clock");
    for (const [time, said] of [
      ["2031-05-06", "must be a UTC date and time"],
      ["1999-05-06 07:08", "Check the year"],
      ["2031-05-06 07:08", "The time is set"],
    ]) {
      await kiosk.page.fill("#time", time);
      await kiosk.page.keyboard.press("Enter");
      await kiosk.page.waitForSelector(`.said >> text=${said}`);
    }
    await page.waitForSelector("#time-now >> text=2031-05-06 07:0");
  });
});
