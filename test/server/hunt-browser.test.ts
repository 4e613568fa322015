// The whole program, from a played dongle to a browser on an origin that is not secure, as the hotspot's is not.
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
import { NASA, openCase } from "../support/case.ts";
import { HILL, holds, takeBearings, trueBearingDeg } from "../support/hunts.ts";
import { untilStatus } from "../support/live-radio.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

async function touchDial(page, bearingDeg) {
  const { width, height } = await page.locator(".dial").boundingBox();
  const [reach, angle] = [0.42 * Math.min(width, height), (bearingDeg * Math.PI) / 180];
  await page.tap(".dial", {
    position: { x: width / 2 + reach * Math.sin(angle), y: height / 2 - reach * Math.cos(angle) },
  });
}

/** Brings a place to the middle of the map, as fingers would, and touches it. */
async function touchPlace(page, { lat, lon }) {
  await page.evaluate(
    async (at) => void (await import("/assets/map.js")).map.setView(at, 14, { animate: false }),
    [lat, lon],
  );
  await page.tap("#map");
}

/** Keeps how loud each piece of sound is, and how long it waits to be played. */
function listenForSound() {
  const { start } = AudioBufferSourceNode.prototype;
  window.sounds = [];
  AudioBufferSourceNode.prototype.start = function (atS) {
    window.sounds.push({ waitS: atS - this.context.currentTime, peak: Math.max(...this.buffer.getChannelData(0)) });
    start.call(this, atS);
  };
}

describe.skipIf(lacksTool("chromium"))("a hunt in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function fromAlarmToHunt(flags, options) {
    const air = new PlayedDongles();
    air.homer({ cn0DbHz: 60 });
    air.carrier({ frequencyHz: 121_690_000, cn0DbHz: 80 });
    const config = join(scratch(), "safet.toml");
    await Bun.write(config, `allowed_hosts = ["${HOTSPOT_HOST}"]`);
    const stack = new AsyncDisposableStack();
    const receiver = stack.use(await startReceiver(["--config", config, "--signals", "fgb,homer", ...flags], air));
    const url = options.asPhone ? overHotspot(receiver.url) : receiver.url;
    const { page, faults } = stack.use(await openScreen(browser, url, options));
    await page.addInitScript(listenForSound);
    const reads = (least, most) =>
      page.waitForFunction(
        ([low, high]) =>
          Math.abs(document.querySelector("#meter .level")?.textContent - (low + high) / 2) <= (high - low) / 2,
        [least, most],
      );
    async function begin() {
      await page.goto("/");
      expect(await page.evaluate(() => isSecureContext)).toBe(!options.asPhone);
      await page.tap('#alarm[data-cause="homer on"] button');
      await page.waitForSelector("#alarm", { state: "detached" });
      await page.tap(".card .hunt-sign");
      await reads(52, 62);
      await page.selectOption("[name=north]", "true");
    }
    async function end() {
      await page.waitForSelector("path.region");
      await page.waitForFunction(() => document.querySelectorAll("path.bearing").length === 3);
      expect(await axeFindings(page)).toEqual([]);
      await page.tap("#hunt-line");
      const [download] = await Promise.all([page.waitForEvent("download"), page.tap("text=KML")]);
      const kml = await Bun.file(await download.path()).text();
      const ring = /<LinearRing>\s*<coordinates>([^<]*)/.exec(kml)[1].trim().split(/\s+/);
      expect(holds({ coordinates: [[ring.map((pair) => pair.split(",").map(Number))]] }, HILL.truth)).toBe(true);
      const logged = receiver.events().filter(({ type }) => type === "bearing");
      expect(
        logged.filter(({ from, bearingDeg }) => Math.abs(turnDeg(bearingDeg, trueBearingDeg(from))) < 3),
      ).toHaveLength(3);
      // A touch in the instant after the download is now and then lost, so the page is opened afresh.
      await page.reload();
      await tapAfresh(page.locator("text=Strike out").first());
      await page.waitForSelector("td s");
      expect(faults).toEqual([]);
      return kml;
    }
    return { receiver, page, faults, reads, begin, end, [Symbol.asyncDispose]: () => stack.disposeAsync() };
  }

  test.skipIf(lacksDongle())(
    "the kiosk goes from a homer's alarm to a region and its KML, by touching the map",
    async () => {
      await using hunt = await fromAlarmToHunt([], {});
      const { page } = hunt;
      await hunt.begin();
      // The lock is drawn with the first line, and before that there is nothing to touch.
      const waterfall = page.locator('.waterfall.locked[data-band="121"] canvas');
      const { width } = await waterfall.boundingBox();
      await tapAfresh(waterfall, { position: { x: (width * 205) / 305 + 6, y: 10 } });
      await page.waitForURL(/target=121\.(689|690|691)/);
      await hunt.reads(75, 85);
      await page.tap(".tabs >> text=Map");
      await page.waitForSelector(".leaflet-container");
      for (const [count, place] of HILL.places.entries()) {
        await touchPlace(page, place);
        if (count === 0) await page.tap("text=This case is here");
        await page.tap(count === 0 ? "#take-bearing" : "#bearing-from-here");
        await touchDial(page, trueBearingDeg(place));
        await page.tap("#bearing [type=submit]");
        await page.waitForSelector("#taking", { state: "hidden" });
      }
      await hunt.end();
    },
  );

  test.skipIf(lacksDongle())(
    "a phone does so by GPS with two touches for each bearing, and hears the homer",
    async () => {
      let place = HILL.places[0];
      const report = (socket) => socket.write(`${JSON.stringify({ class: "TPV", mode: 3, ...place })}\n`);
      const open = (socket) => void Object.assign(socket, { data: setInterval(report, 100, socket) });
      using gpsd = Bun.listen({
        hostname: "127.0.0.1",
        port: 0,
        socket: { open, data() {}, close: ({ data }) => clearInterval(data) },
      });
      await using hunt = await fromAlarmToHunt(["--gpsd", `127.0.0.1:${gpsd.port}`], {
        viewport: SCREENS.phone,
        asPhone: true,
        night: true,
      });
      const { page, receiver } = hunt;
      await hunt.begin();
      await page.tap("#listen");
      await page.waitForFunction(() => window.sounds.filter(({ peak }) => peak > 0.2).length > 5);
      expect(Math.max(...(await page.evaluate(() => window.sounds.map(({ waitS }) => waitS))))).toBeLessThan(0.36);
      await page.waitForSelector("text=chops the sound");
      // The case notes its place every 3 s, and this walk may take less, so it waits at each end.
      const trailReaches = ({ lat }) =>
        until(() => receiver.events().some(({ type, from }) => type === "trail" && from.lat === lat), "a trail");
      await trailReaches(place);
      for (place of HILL.places) {
        await untilStatus(receiver, ({ position }) => position?.lat === place.lat);
        await touchDial(page, trueBearingDeg(place));
        await page.tap("#bearing [type=submit]");
        if (place === HILL.places[0]) await givePin(hunt, receiver.url);
        await page.waitForFunction(() => document.querySelector("[name=bearing]").value === "");
      }
      await trailReaches(place);
      await page.tap("#progress");
      await page.waitForSelector("path.trail", { state: "attached" });
      expect(await hunt.end()).toContain("Trail of");
    },
  );

  test("the case's own screen types without a keyboard", async () => {
    await using safet = openCase({ appliance: true });
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.goto("/search/1");
    await page.tap("#name");
    for (const key of ["{shift}", "B", "{shift}", "e", "x", "{bksp}", "n", "{space}", "2", "{enter}"])
      await page.tap(`[data-skbtn="${key}"]`);
    await page.waitForSelector(".notice.good");
    expect(safet.log.searches()[0].name).toBe("Ben 2");
    expect(screen.faults).toEqual([]);
  });

  test.skipIf(lacksShared("finding"))(
    "a laptop adds a map, and shows it and its towns beside an ID that copies whole",
    async () => {
      await using safet = openCase({ settings: { position: { lat: 53.597, lon: 9.725 } } });
      await using screen = await openScreen(browser, safet.serve().url, { viewport: SCREENS.laptop });
      const { page } = screen;
      await page.goto("/maps");
      await page.setInputFiles("#map-file", sharedPath("finding/wedel-vector.pmtiles"));
      await page.waitForSelector(".in-use");
      await page.goto("/");
      await page.waitForSelector(".town >> text=Hamburg", { state: "attached" });
      await page.waitForSelector(".detail img.leaflet-tile-loaded");
      safet.burst(NASA.hex);
      await takeBearings(safet);
      await page.waitForSelector("path.region", { state: "attached" });
      const [board, map] = await Promise.all(["#board", "#map"].map((part) => page.locator(part).boundingBox()));
      expect(map.x).toBeGreaterThan(board.x + board.width);
      const copied = await page.$eval(
        ".card .id",
        (id) => [getSelection().selectAllChildren(id), String(getSelection()).trim()][1],
      );
      expect(copied).toBe(NASA.id);
      const groupTops = await page.$eval(".card .grouped", (id) => {
        const range = document.createRange();
        range.selectNodeContents(id);
        return [...range.getClientRects()].map(({ top }) => Math.round(top));
      });
      expect(groupTops).toEqual(Array(3).fill(groupTops[0]));
      const tabs = () => page.$$eval(".tabs > *", (all) => all.map((each) => each.getBoundingClientRect().top));
      const before = await tabs();
      await page.evaluate(() => document.getElementById("sound").classList.add("blocked"));
      expect(await tabs()).toEqual(before);
      expect(screen.faults).toEqual([]);
    },
  );
});
