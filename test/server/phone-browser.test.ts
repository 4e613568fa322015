// No real phone: desktop Chromium, with its GPS and compass emulated.
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { turnDeg } from "../../src/common/position.ts";
import {
  axeFindings,
  givePin,
  HOTSPOT_HOST,
  launchChromium,
  openScreen,
  overHotspot,
  SCREENS,
  tapAfresh,
} from "../support/browser.ts";
import { openCase } from "../support/case.ts";
import { HILL } from "../support/hunts.ts";
import { lacksTool } from "../support/needs.ts";
import { openPhone } from "../support/phone.ts";
import { until } from "../support/safet.ts";

const BASE = { lat: 57.2, lon: -3.8 };
const [HERE] = HILL.places;

async function serve() {
  const safet = openCase({ settings: { position: BASE, allowedHosts: [HOTSPOT_HOST] } });
  const server = safet.serve();
  const secureUrl = overHotspot(await server.addHttps(0, join(safet.folder, "certificate.pem")));
  safet.homer("on");
  safet.acknowledge();
  const bearings = () => [...safet.log.events({ types: ["bearing"] }, 9)];
  return Object.assign(safet, { url: server.url, secureUrl, bearings });
}

const sees = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

describe.skipIf(lacksTool("chromium"))("a phone", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test("on plain HTTP is asked about the typed place, and led through the real warning", async () => {
    await using safet = await serve();
    await using phone = await openScreen(browser, overHotspot(safet.url), { viewport: SCREENS.phone, asPhone: true });
    const { page } = phone;
    await page.goto("/hunt");
    expect(await page.innerText("#standing-place")).toContain("typed, of unknown age");
    await page.fill('[name="bearing"]', "47");
    await page.keyboard.press("Enter");
    await givePin(phone, safet.url);
    await sees(page, "#bearing .said", "Are you still at");
    expect(safet.bearings()).toEqual([]);
    await tapAfresh(page.locator("#bearing .answer"));
    await sees(page, "#bearing .said", "Added");
    expect(safet.bearings()).toMatchObject([{ from: BASE, fromSource: "typed" }]);

    await tapAfresh(page.locator("#sweep"));
    await tapAfresh(page.locator("#insecure .button"));
    await page.click("#details-button");
    await page.click("#proceed-link");
    await page.waitForSelector("#secure");
    expect(page.url()).toBe(`${safet.secureUrl}phone`);
    expect(await axeFindings(page)).toEqual([]);
  });

  test("lends its place until another takes over, stays awake, and sweeps", async () => {
    await using safet = await serve();
    await using phone = await openPhone(browser, safet.secureUrl, HERE);
    const { page } = phone;
    await page.addInitScript(() => {
      const request = navigator.wakeLock.request.bind(navigator.wakeLock);
      navigator.wakeLock.request = (type) => {
        window.askedToStayAwake = type;
        return request(type);
      };
    });
    await page.goto("/phone");
    await page.tap("#with-case");
    await givePin(phone, safet.url);
    await page.waitForSelector("#not-with-case");
    await page.goto("/hunt");
    await phone.standAt(HILL.truth);
    await until(() => safet.station.position.lat === HILL.truth.lat, "the case to follow");

    const fix = JSON.stringify({ ...BASE, accuracyM: 5, ageS: 0 });
    const body = new URLSearchParams({ phone: "another-phone-0123456789", fix, insists: "yes" });
    await fetch(`${safet.url}phone/lend`, { method: "POST", body });
    const [fromS, fromMs] = [safet.clock.nowS, performance.now()];
    const said = await phone.sweep(
      (headingDeg) => {
        safet.pass(fromS + (performance.now() - fromMs) / 1000 - safet.clock.nowS);
        safet.receiver.read({ levelDb: 50 + 9 * Math.cos(((headingDeg - 127) * Math.PI) / 180) });
      },
      { degPerS: 90 },
    );
    expect(said).toMatch(/^Swept \d+°M ±\d+°/);
    expect(await page.getAttribute(".pattern", "d")).toMatch(/(M[^M]+){30}/);
    await sees(page, "#loan-ended", "another phone");
    expect(await page.evaluate(() => window.askedToStayAwake)).toBe("screen");

    // It is from where it was swept.
    await phone.standAt(HERE);
    await page.locator('#bearing button:text("Add")').dblclick();
    await sees(page, "#bearing .said", "Added");
    expect(safet.bearings()).toMatchObject([{ from: HILL.truth, fromSource: "phone", fromAccuracyM: 8, swept: true }]);
    const [{ bearingDeg, declinationDeg }] = safet.bearings();
    expect(Math.abs(turnDeg(127, bearingDeg - declinationDeg))).toBeLessThan(10);
    expect(await page.inputValue('[name="sigma"]')).toBe("");
    expect(phone.faults).toEqual([]);
  });
});
