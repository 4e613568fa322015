import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { launchChromium, openScreen, tapAfresh } from "../support/browser.ts";
import { NO_FIX, openCase } from "../support/case.ts";
import { HILL } from "../support/hunts.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { until } from "../support/safet.ts";

const middleOf = (page) => page.evaluate(async () => (await import("/assets/map.js")).map.getCenter());

describe.skipIf(lacksTool("chromium"))("one hunt in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test("the bar comes back after a peak, and the map keeps the target and confirms a bearing", async () => {
    await using safet = openCase();
    await safet.post("/map/place", { position: "57.115, -3.682" });
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    safet.homer("on");
    safet.burst(NO_FIX.hex);
    safet.acknowledge();
    await page.goto("/hunt?target=121.696");
    async function barAt(levelDb) {
      await until(async () => {
        safet.receiver.read({ levelDb });
        return (await page.innerText("#meter .level")) === String(levelDb);
      });
      return Number(await page.$eval("#meter .bar", ({ style }) => style.getPropertyValue("--level")));
    }
    await barAt(121);
    const [at75, at60] = [await barAt(75), await barAt(60)];
    expect([at75 > 0.5, at75 - at60, await page.innerText("#meter .peak")]).toEqual([true, 15 / 40, "121"]);

    await tapAfresh(page.locator(".tabs >> text=Map"));
    await page.waitForSelector(".mark.own");
    await safet.post("/bearings", { target: NO_FIX.id, north: "true", bearing: "10" });
    await tapAfresh(page.locator("#take-bearing"));
    expect(await page.innerText("#taking .help")).toContain("121.696");
    await page.fill("[name=bearing]", "120");
    await tapAfresh(page.locator("#bearing [type=submit]").first());
    await page.waitForSelector("path.bearing", { state: "attached" });
    expect(await page.locator("path.bearing").count()).toBe(1);
    expect(await page.innerText("#confirmed")).toMatch(/^Added .*121.696/);
    expect(screen.faults).toEqual([]);
  });

  test.skipIf(lacksShared("finding"))("an open map shows a new file, whose names keep their size", async () => {
    await using safet = openCase({ settings: { position: HILL.truth } });
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.goto("/map");
    await page.waitForSelector(".mark.own");
    const body = await Bun.file(sharedPath("finding/wedel-vector.pmtiles")).bytes();
    await safet.get(`/maps?name=wedel.pmtiles&offset=0&size=${body.length}`, { method: "PUT", body });
    await page.waitForSelector(".detail img.leaflet-tile-loaded");
    expect(await page.innerText("#credit")).toContain("OpenStreetMap");
    const wedel = { lat: expect.closeTo(53.6, 1), lng: expect.closeTo(9.72, 1) };
    expect(await middleOf(page)).toEqual(wedel);
    await page.goto("/map?show=file");
    await page.waitForSelector(".detail img.leaflet-tile-loaded");
    expect(await middleOf(page)).toEqual(wedel);

    // Close up, the map stretches a tile as a wider window does.
    await page.goto("/tiles/12/2158/1322");
    const heights = [];
    for (const width of [256, 1024]) {
      await page.setViewportSize({ width, height: width });
      heights.push(await page.evaluate(() => document.querySelector("text").getBoundingClientRect().height));
    }
    expect(heights).toEqual([expect.closeTo(14, -1), heights[0]]);
  });
});
