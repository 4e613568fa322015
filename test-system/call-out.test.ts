// A whole call-out on two phones, which are Chromium with its GPS and compass emulated. No real phone has been tried.
import { expect, test } from "bun:test";
import { join } from "node:path";
import { declinationDeg } from "../src/common/declination.ts";
import { rangeAndBearing, travel, turnDeg } from "../src/common/position.ts";
import { decodeMessage } from "../src/signals/sarsat/decode.ts";
import { axeFindings, givePin, HOTSPOT_HOST, launchChromium, overHotspot, tapAfresh } from "../test/support/browser.ts";
import { hearBurst, untilStatus } from "../test/support/live-radio.ts";
import { lacksTool } from "../test/support/needs.ts";
import { openPhone, secureUrlOf } from "../test/support/phone.ts";
import { distressHex } from "../test/support/reports.ts";
import { scratch, startReceiver } from "../test/support/safet.ts";
import { lacksDongle, PlayedDongles } from "../test/support/usb-dongle/dongles.ts";

const HEX = distressHex(7);
const { hexId } = decodeMessage(HEX);
// In Newfoundland a compass points 17° west of north, which a bearing that was not corrected would show.
const TOLD = { lat: 48.95, lon: -54.55 };
const HANGAR = travel(TOLD, 60, 1500);
const BASE = travel(TOLD, 180, 40_000);
const ALERT = `1. DISTRESS COSPAS-SARSAT INITIAL LOCATED ALERT
2. MSG NO 00412 CMCC REF ${hexId}
3. HEX ID ${hexId}
4. DETECTED AT 31 JAN 26 115402 UTC BY MEOSAR
   DOA - 48 57.0 N 054 33.0 W ESTIMATED ERROR 002 NMS
END OF MESSAGE`;

/** A small Yagi, whose back lobe is 15 dB down. */
function gainDb(offDeg) {
  const cosine = Math.cos((offDeg * Math.PI) / 180);
  return 10 * Math.log10(0.003 + Math.max(0, cosine) ** 4 + 0.03 * Math.min(0, cosine) ** 2);
}

const touch = ({ page }, selector) => tapAfresh(page.locator(selector).first());
const sees = ({ page }, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

test.skipIf(lacksTool("chromium") || lacksDongle())(
  "two phones go from a pasted alert to the closing message, with no position or bearing typed",
  async () => {
    const air = new PlayedDongles();
    const config = join(scratch(), "safet.toml");
    await Bun.write(config, `allowed_hosts = ["${HOTSPOT_HOST}"]`);
    await using receiver = await startReceiver(
      ["--config", config, "--signals", "fgb,homer", "--https-port", "0"],
      air,
    );
    await using browser = await launchChromium();
    const url = overHotspot(secureUrlOf(receiver));
    await using driver = await openPhone(browser, url, BASE);
    await using walker = await openPhone(browser, url, BASE, { night: true });
    const phones = [driver, walker];
    for (const { page } of phones) page.setDefaultTimeout(90_000);

    await walker.page.goto("/");
    await driver.page.goto("/more");
    await touch(driver, '[href="/go"]');
    await driver.page.fill("#hex", ALERT);
    await touch(driver, "text=Read it");
    await touch(driver, "text=Expect this beacon");
    await givePin(driver, receiver.url);
    await driver.page.waitForURL("/map");
    await touch(driver, ".tabs >> text=Status");
    await touch(driver, "#destination .lend");
    await touch(driver, "#with-case");
    await sees(walker, "#destination", /Centre's DOA\s+000°T 40.0 km.*±2 NM/s);
    expect(await walker.page.getAttribute("text=Navigate", "href")).toBe("geo:48.950000,-54.550000");
    expect(await axeFindings(walker.page)).toEqual([]);

    await touch(driver, ".tabs >> text=Status");
    await Promise.all(phones.map((phone) => phone.standAt(TOLD)));
    await sees(walker, "#destination", "You are within its uncertainty");
    await hearBurst(receiver, () => air.burst({ hex: HEX }));
    const homer = air.homer({ frequencyHz: 121_502_000, cn0DbHz: 70 });
    await untilStatus(receiver, ({ signals }) => signals.homerState === "present");
    await sees(driver, "#alarm", "1 more");
    await touch(driver, "#alarm button");
    for (const phone of phones) {
      await phone.page.waitForSelector("#alarm", { state: "detached" });
      await touch(phone, ".tabs >> text=Hunt");
      await sees(phone, "#locked", "121.50");
    }
    await touch(driver, "#hold-button");
    await untilStatus(receiver, ({ heldBand }) => heldBand !== null);

    const sweeps = [
      [driver, TOLD],
      [walker, travel(HANGAR, 160, 700)],
      [walker, travel(HANGAR, 30, 600)],
    ];
    for (const [count, [phone, place]] of sweeps.entries()) {
      await phone.standAt(place);
      const peakDeg = rangeAndBearing(place, HANGAR).bearingDeg - declinationDeg(place, Date.now());
      await phone.sweep((headingDeg) => {
        homer.cn0DbHz = 75 + gainDb(turnDeg(peakDeg, headingDeg));
        air.set({});
      });
      await touch(phone, "#bearing [type=submit]");
      if (count === 1) await givePin(walker, receiver.url);
      await sees(phone, "#bearing .said", /Added .*121.500/);
    }
    const bearings = receiver.events().filter(({ type }) => type === "bearing");
    expect(bearings).toHaveLength(3);
    for (const [index, { from, bearingDeg }] of bearings.entries()) {
      expect(rangeAndBearing(from, sweeps[index][1]).rangeM).toBeLessThan(1);
      expect(Math.abs(turnDeg(bearingDeg, rangeAndBearing(from, HANGAR).bearingDeg))).toBeLessThan(10);
    }
    await touch(driver, "text=Release the tuner");

    await touch(walker, ".join-targets");
    await touch(walker, "text=Join to Beacon");
    await walker.page.waitForURL(/hunt\?target=121.500/);
    await touch(walker, ".tabs >> text=Map");
    await sees(walker, "#hunt-line", `${hexId} + 121.500 MHz`);
    await touch(walker, "#destination-line");
    await touch(walker, ".offered >> text=Estimate");
    await sees(walker, "#board #destination", "Go to: Estimate");
    expect(rangeAndBearing((await receiver.status()).destination, HANGAR).rangeM).toBeLessThan(200);

    await walker.standAt(HANGAR);
    await touch(walker, ".tabs >> text=Hunt");
    await touch(walker, '[href="/closing"]');
    await sees(walker, "#phone-place", "±8 m");
    await sees(walker, "#closing-text", "121.5 MHz: STILL HEARD");
    await touch(walker, "text=Found here");
    await touch(driver, ".tabs >> text=Status");
    await touch(driver, "#destination >> text=Closing message");
    air.end(homer);
    await touch(walker, "text=Silenced now");
    await touch(driver, "text=False alarm");
    for (const phone of phones) {
      await sees(phone, "#closing-text", /121.5 MHz: heard quiet for \d+ s/);
      const text = await phone.page.innerText("#closing-text");
      expect(text).toStartWith("CLOSING MESSAGE: FALSE ALARM");
      expect(text).toContain(`Hex ID: ${hexId.match(/.{5}/g).join(" ")}`);
      expect(text).toContain(`(${HANGAR.lat.toFixed(6)}, ${HANGAR.lon.toFixed(6)}); a phone's GPS, ±8 m`);
      expect(text).toContain("Centre's DOA: 1.5 km off; the beacon bore 060°T");
      expect(text).toMatch(/Silenced: \d{4}-.*406 MHz: heard quiet for/s);
      expect(await axeFindings(phone.page)).toEqual([]);
      expect(phone.faults).toEqual([]);
    }
  },
  600_000,
);
