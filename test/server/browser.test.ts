import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { verbatim } from "../../src/common/coded.ts";
import { axeFindings, givePin, launchChromium, openScreen, SCREENS } from "../support/browser.ts";
import { NASA, openCase, SELF_TEST } from "../support/case.ts";
import { BOAT, CREW_LIST, playCrew } from "../support/crew.ts";
import { takeBearings } from "../support/hunts.ts";
import { hearBurst } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { burstAt, distressHex } from "../support/reports.ts";
import { startReceiver, until } from "../support/safet.ts";
import { crowd, measuredInFull } from "../support/scenes.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

const EXPECTED = { expectedHexId: NASA.id, expectedFrequencyHz: 406_040_000, expectedHomerHz: 121_500_000 };
const PHONE = { viewport: SCREENS.phone, asPhone: true };

/** The parts that spill out of the screen, or out of a box that would cut them off. */
const spilled = (page, selector) =>
  page.$$eval(selector, (elements) =>
    elements
      .filter((element) => {
        const range = document.createRange();
        range.selectNodeContents(element);
        const text = range.getBoundingClientRect();
        const box = element.closest(".who-where, .tile, .card, .row, #health").getBoundingClientRect();
        const middle = (text.top + text.bottom) / 2;
        return text.right > box.right + 1 || middle - 5 < box.top || middle + 5 > Math.min(box.bottom, innerHeight);
      })
      .map((element) => element.textContent),
  );

/** Keeps the tones that a page starts, and the sound that it lets rest. */
function listenForTones() {
  const { start } = OscillatorNode.prototype;
  const { suspend } = AudioContext.prototype;
  window.tones = [];
  AudioContext.prototype.suspend = function () {
    window.rested = this;
    return suspend.call(this);
  };
  OscillatorNode.prototype.start = function () {
    window.tones.push(this);
    start.call(this);
  };
}

describe.skipIf(lacksTool("chromium"))("in Chromium", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test.skipIf(lacksDongle())("a burst goes from the dongle to an open page without a reload", async () => {
    const air = new PlayedDongles();
    await using receiver = await startReceiver(["--signals", "fgb"], { env: air.env });
    await using screen = await openScreen(browser, receiver.url);
    const { page } = screen;
    await page.goto("/");
    await page.waitForSelector('#beacons[data-state="not heard"]');
    await page.evaluate(() => (window.sameVisit = true));
    await hearBurst(receiver, () => air.burst());
    await page.waitForSelector(".card .id");
    expect(await page.innerText("a.card")).toMatch(/USA.*2E1C010002FFBFF\s+38°59\.93′N 076°50\.47′W/s);
    expect(await page.evaluate(() => window.sameVisit)).toBe(true);
    // The rest of what the executable must hold.
    await page.goto("/map");
    await page.waitForSelector("canvas.leaflet-tile");
    expect(screen.faults).toEqual([]);
  });

  test("each alarm has a tune of its own, which is loud and is over before it repeats", async () => {
    await using safet = openCase();
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.addInitScript(() => {
      const offline = new OfflineAudioContext(1, 16 * 16_000, 16_000);
      window.offline = Object.defineProperties(offline, {
        state: { value: "running" },
        currentTime: { value: 0, writable: true },
      });
      offline.resume = offline.suspend = async () => {};
      window.AudioContext = new Proxy(AudioContext, { construct: () => offline });
    });
    await page.goto("/");
    const causes = ["distress", "cancellation", "homer on", "homer off", "silent", "unreadable", "deaf"];
    const tunes = await page.evaluate(async (causes) => {
      for (const [index, cause] of causes.entries()) {
        offline.currentTime = 2 * index;
        document.body.insertAdjacentHTML(
          "afterbegin",
          `<form id="alarm" data-level="alarm" data-cause="${cause}"><input name="keys" value="${cause}"></form>`,
        );
        document.body.dispatchEvent(new Event("redrawn"));
        document.getElementById("alarm").remove();
        await new Promise((scheduled) => setTimeout(scheduled));
      }
      const samples = (await offline.startRendering()).getChannelData(0);
      // The pitch of each tenth of a second, or 0 where it is not loud.
      const pitchHz = (part) =>
        Math.max(...part) > 0.4 ? 10 * part.filter((value, at) => value > 0 && part[at - 1] <= 0).length : 0;
      return causes.map((_, index) =>
        Array.from({ length: 19 }, (_, tenth) =>
          pitchHz(samples.subarray(1600 * (20 * index + tenth)).subarray(0, 1600)),
        ),
      );
    }, causes);
    expect(new Set(tunes.map(String)).size).toBe(causes.length);
    for (const tune of tunes) expect([tune[0] > 300, tune.at(-1)]).toEqual([true, 0]);
    expect(screen.faults).toEqual([]);
  });

  test("a page that a restart parts from all of its scripts says so, and loads again", async () => {
    await using safet = openCase();
    let isDown = false;
    const answer = (request) =>
      isDown && request.url.includes("/assets/")
        ? new Response(null, { status: 503 })
        : safet.app.fetch(request, { peer: "127.0.0.1" });
    // Playwright's own routing would switch the browser's cache off.
    using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: answer });
    await using screen = await openScreen(browser, server.url.href);
    await screen.page.goto("/");
    isDown = true;
    await screen.page.goto("/more");
    await screen.page.waitForSelector("body.lost");
    isDown = false;
    await screen.page.waitForSelector("body:not(.lost)");
  });

  const PAGES =
    "/ /beacons /homers /map /maps /hunt /bearings /history?kind=test /more /connect /health /settings /roll-call /roll-call/entry /expected /search/1 /search/1/report /search/new /go /closing /welcome /card";
  const paths = [
    ...PAGES.split(" "),
    `/beacon/${NASA.id}`,
    `/beacon/${NASA.id}/alert`,
    `/decode?hex=${NASA.hex}%0Axyz12`,
  ];
  for (const [name, options] of Object.entries({
    "the kiosk by day": {},
    "a phone by night": { ...PHONE, night: true },
  })) {
    test(`every page is clean and accessible on ${name}`, async () => {
      await using safet = openCase({ settings: { ...EXPECTED, position: { lat: -38, lon: -177 } } });
      crowd(safet);
      await takeBearings(safet);
      await safet.post("/go", { position: "-38.5, -176.5" });
      safet.receiver.status.radios[0].name = `file:/${"recordings_".repeat(12)}.cu8`;
      safet.station.warnings.set("supply", verbatim("The supply is too weak."));
      await using screen = await openScreen(browser, safet.serve().url, options);
      for (const path of paths) {
        await screen.page.goto(path);
        const tooWide = await screen.page.$eval("main", (main) => main.scrollWidth > main.clientWidth);
        expect({ path, tooWide, findings: await axeFindings(screen.page) }).toEqual({
          path,
          tooWide: false,
          findings: [],
        });
      }
      expect(screen.faults).toEqual([]);
    }, 180_000);
  }

  test("the kiosk fits its answers under any pile of banners, at both sizes", async () => {
    await using safet = openCase({ settings: { position: { lat: -38, lon: -177 } } });
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    const piles = [
      () => [safet.burst(distressHex(1, -38.95, -176.4)), safet.acknowledge()],
      () => crowd(safet),
      () => {
        safet.station.warnings.set("supply", verbatim("The supply is too weak."));
        safet.pass(1);
        safet.burst(distressHex(2, -38.9, 17).slice(0, 28), { complete: false });
      },
      () => {
        safet.station.shown.logbook.startSearch();
        safet.homer("off");
        safet.acknowledge();
        safet.station.drill.start();
        crowd(safet);
        safet.pass(1);
        safet.burst(distressHex(2, -38.9, 17).slice(0, 28), { complete: false });
        safet.pass(348 * 86_400);
      },
      () => safet.loseRadio("Plug it in. ".repeat(20)),
      () => safet.station.applySettings({ ...safet.station.settings.current, ...EXPECTED }),
    ];
    for (const pile of piles) {
      await pile();
      await safet.post("/go", { position: "-38.5, -176.5" });
      await page.goto("/");
      for (const viewport of [SCREENS.kiosk, SCREENS.wideKiosk]) {
        await page.setViewportSize(viewport);
        expect(await page.$eval("main", (main) => main.scrollHeight - main.clientHeight)).toBe(0);
        expect(
          await spilled(
            page,
            ".state strong, .detail, .id, .place, .range, .age, .note > :first-child, .value, .gauge",
          ),
        ).toEqual([]);
        const overprinted = await page.$$eval(".readings dt", (names) =>
          names.filter((name) => name.scrollWidth > name.clientWidth).map((name) => name.textContent),
        );
        expect(overprinted).toEqual([]);
        const sizes = await page.$$eval(".tabs > :not([hidden]), #alarm button", (all) =>
          all.map((each) => each.offsetHeight),
        );
        expect(Math.min(...sizes)).toBeGreaterThanOrEqual(56);
      }
    }
  });

  test("eight are called on the kiosk, a stranger's distress stays in sight, and a lost page knows nothing", async () => {
    await using safet = openCase({ settings: { position: BOAT } });
    const server = safet.serve();
    await using kiosk = await openScreen(browser, server.url);
    await using phone = await openScreen(browser, server.url, PHONE);
    await Promise.all([kiosk.page.goto("/"), phone.page.goto("/roll-call")]);
    await phone.page.fill("#list", `${CREW_LIST}\nRaft,970123456\nSpare,121.5`);
    await phone.page.dblclick("text=Add to the list");
    await givePin(phone, server.url);
    await kiosk.page.waitForSelector("#roll");
    playCrew(safet);
    const inSight = (page, selector) =>
      page.$$eval(selector, (rows) =>
        rows.flatMap((row) => {
          const { left, top, bottom } = row.getBoundingClientRect();
          const isSeen = [top + 3, bottom - 3].every((y) => row.contains(document.elementFromPoint(left + 20, y)));
          return isSeen ? row.textContent.replace(/\s+/g, " ").trim() : [];
        }),
      );
    await kiosk.page.waitForSelector('#roll [data-state="silent"]');
    const rows = await inSight(kiosk.page, ".row");
    expect(rows).toHaveLength(8);
    expect(rows.join("|")).toMatch(/^Capsule RADIATING 320° 0.8 NM.*\|Crew 3 SILENT 6 min.*\|Crew 4 NEVER HEARD/);
    await safet.post("/roll-call", { list: Array.from({ length: 20 }, (_, at) => 972000000 + at).join("\n") });
    safet.burst(distressHex(7, 38.9, -76.8));
    await phone.page.waitForSelector(".notice.good");
    await phone.page.goto("/");
    for (const { page } of [kiosk, phone]) {
      await page.waitForSelector("#unlisted");
      expect(await inSight(page, "#unlisted .row")).toHaveLength(1);
    }
    server.stop();
    await kiosk.page.waitForSelector("body.lost");
    expect(await kiosk.page.innerText("#board")).not.toMatch(/RADIATING|SILENT|NEVER HEARD|GO/);
  });

  test("an alarm sounds until it is acknowledged on any screen, and another beacon alarms again", async () => {
    await using safet = openCase();
    const { url } = safet.serve();
    await using kiosk = await openScreen(browser, url);
    await using phone = await openScreen(browser, url, PHONE);
    await kiosk.page.addInitScript(listenForTones);
    await Promise.all([kiosk.page.goto("/"), phone.page.goto("/history")]);
    // The kiosk's sound rests while all is quiet, and the alarm must wake it.
    await kiosk.page.waitForFunction(() => window.rested?.state === "suspended");
    expect(await kiosk.page.getAttribute("#sound", "class")).toBeFalsy();
    safet.burst(distressHex(1, 10, 20));
    await kiosk.page.waitForFunction(() => window.tones.filter(({ type }) => type === "square").length >= 2);
    expect(await kiosk.page.evaluate(() => window.rested.state)).toBe("running");
    const colourOfAlarm = () => kiosk.page.$eval("#alarm", (alarm) => getComputedStyle(alarm).backgroundColor);
    for (let flashes = 0; flashes < 2; flashes++) {
      const before = await colourOfAlarm();
      await until(async () => (await colourOfAlarm()) !== before, "the alarm to flash");
    }
    await phone.page.waitForSelector("#events .badge");
    await phone.page.tap("#alarm button");
    await kiosk.page.waitForSelector("#alarm", { state: "detached" });
    safet.burst(NASA.hex);
    await kiosk.page.waitForSelector('#alarm[data-level="notice"]');
    await kiosk.page.waitForFunction(() => window.tones.some(({ type }) => type === "sine"));
    safet.burst(distressHex(2, 10, 20));
    await kiosk.page.waitForSelector('#alarm[data-cause="distress"]');
    expect([...kiosk.faults, ...phone.faults]).toEqual([]);
  });

  test("a page that has lost its server says so within 5 s, and catches up by itself", async () => {
    await using safet = openCase();
    const server = safet.serve();
    await using screen = await openScreen(browser, server.url);
    const { page } = screen;
    await page.clock.install();
    await page.goto("/");
    server.stop();
    await page.clock.runFor(4500);
    expect(await page.innerText("body")).toMatch(/^CONNECTION LOST/);
    expect(await page.innerText("main")).not.toMatch(/not heard|Radio OK/i);
    safet.burst(NASA.hex);
    safet.serve(Number(new URL(server.url).port));
    await until(async () => {
      await page.clock.runFor(500);
      return await page.isVisible("body:not(.lost) .card .id");
    }, "the page to catch up");
  });

  test("a page that got only some of its scripts does not look calm, and loads again by itself", async () => {
    await using safet = openCase();
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.route("**/assets/say.js", (route) => route.abort());
    await page.route("**/assets/*.js", (route) =>
      route.request().method() === "HEAD" ? route.abort() : route.fallback(),
    );
    await page.goto("/");
    await page.waitForSelector("body.lost");
    expect(await page.innerText("main")).not.toMatch(/not heard|Radio OK/i);
    await page.unrouteAll();
    await page.waitForSelector("body:not(.lost)");
    safet.burst(NASA.hex);
    await page.waitForSelector(".card .id");
  });

  test("a phone gives its time, its PIN and the case's position, and keeps its theme", async () => {
    await using safet = openCase({ timeIsSet: false });
    safet.burst(NASA.hex);
    const { url } = safet.serve();
    await using kiosk = await openScreen(browser, url);
    await kiosk.page.goto("/connect");
    await using phone = await openScreen(browser, url, PHONE);
    const { page } = phone;
    await page.goto("/map");
    await until(() => safet.clock.source === "phone");
    await page.tap("#theme");
    await page.tap("text=Place this case");
    await page.fill("#position", "38 53 56 N 76 50 28 W");
    await page.tap("text=Save");
    await givePin(phone, url);
    await page.waitForSelector(".notice.good");
    await page.tap(".tabs >> text=Map");
    await page.waitForSelector("text=000°T 11.1 km");
    expect(await page.getAttribute("html", "data-theme")).toBe("night");
    await page.goto("/decode");
    await page.fill("#hex", SELF_TEST.hex.toLowerCase());
    await page.tap("main button");
    await page.waitForSelector('.badge[data-category="self-test"]');
    await page.tap(".tabs >> text=History");
    const [download] = await Promise.all([page.waitForEvent("download"), page.tap('a[href="/history.kml"]')]);
    expect(await Bun.file(await download.path()).text()).toContain(NASA.id);
    await page.goto("/search/new");
    await page.check('[name="there"][value="yes"]');
    await page.tap("main button");
    await page.waitForSelector("#no-beacon");
    expect(phone.faults).toEqual([]);
  });

  test("the map follows a track across the antimeridian, with land on both sides", async () => {
    await using safet = openCase();
    safet.burst(distressHex(1, -16.6, 179.5));
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.goto("/map");
    await page.tap("#close");
    await page.waitForFunction(() => document.querySelector("path.box")?.getBBox().height > 50);
    safet.burst(distressHex(1, -16.5, -179.5));
    await page.waitForSelector("path.track");
    const meridians = await page.locator(".meridian").allInnerTexts();
    expect(meridians.join(" ")).toMatch(/^(17[89]°\d+′E )+180°00′( 17[89]°\d+′W)+$/);
    const landShares = () =>
      page.$$eval("canvas.leaflet-tile", (tiles) =>
        tiles.map(
          (tile) => tile.getContext("2d").getImageData(0, 0, 256, 256).data.filter(Boolean).length / 256 ** 2 / 4,
        ),
      );
    const shares = await until(async () => {
      const drawn = await landShares();
      return drawn.some((share) => share > 0.05) && drawn;
    }, "Vanua Levu");
    expect(Math.min(...shares)).toBe(0);
    expect(screen.faults).toEqual([]);
  });

  test("the map's labels stay inside it and off each other, and a touch brings one out", async () => {
    await using safet = openCase();
    const places = [
      [38.8, -76.2],
      [38.95, -76.7],
      [38.9, -76.42],
      [38.905, -76.415],
    ];
    safet.burst(NASA.hex);
    safet.ais({ category: "test" });
    for (const [serial, [lat, lon]] of places.entries()) safet.burst(distressHex(serial, lat, lon));
    safet.acknowledge();
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    for (const viewport of [SCREENS.kiosk, SCREENS.wideKiosk, SCREENS.phone]) {
      await page.setViewportSize(viewport);
      await page.goto("/map");
      await page.waitForSelector(".label.placed");
      const [frame, ...labels] = await page.$$eval("#map, .label.placed", (all) =>
        all.map((each) => ({ ...each.getBoundingClientRect().toJSON(), text: each.textContent })),
      );
      const covers = (a, b) =>
        a !== b && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
      expect(labels.filter((label) => labels.some((other) => covers(label, other)))).toEqual([]);
      expect(labels.filter(({ left, right }) => left < frame.left || right > frame.right)).toEqual([]);
      expect(labels.filter(({ text }) => text.startsWith("DISTRESS"))).toHaveLength(places.length);
    }
    const testLabel = page.locator(".label.placed:not(.short)", { hasText: "970123456" });
    expect(await testLabel.count()).toBe(0);
    await page.dispatchEvent(".mark.test >> nth=1", "click");
    await testLabel.waitFor();
    expect(screen.faults).toEqual([]);
  });

  test("the hunt's meter holds its peak, its tone rises with the signal, and the waterfall draws", async () => {
    await using safet = openCase();
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.addInitScript(listenForTones);
    await page.goto("/hunt");
    await page.$eval("#tone", (button) => {
      button.click();
      window.tone = window.tones.at(-1);
    });
    const line = { band: "121", lowHz: 121.4e6, highHz: 121.8e6, binsDb: Array(256).fill(40) };
    const hear = (levelDb, isShown) =>
      until(() => {
        safet.receiver.spectrum(line);
        safet.receiver.read({ levelDb, noiseDb: 5 });
        return page.evaluate(isShown);
      });
    await hear(10, () => document.querySelector(".level").textContent === "10" && window.tone.frequency.value < 420);
    await hear(35, () => document.querySelector(".level").textContent === "35" && window.tone.frequency.value > 1500);
    await hear(20, () => document.querySelector(".level").textContent === "20");
    expect(await page.innerText(".peak")).toBe("35");
    await hear(20, () => {
      const canvas = document.querySelector('[data-band="121"] canvas');
      return canvas.getContext("2d").getImageData(9, 1, 1, 1).data[0] > 250;
    });
    await page.waitForSelector("text=No reading");
    await page.waitForSelector('.stale[data-band="121"]');
    await page.tap("#hold-button");
    await page.waitForSelector("#fault >> text=holds the tuner");
    await page.tap("text=Release the tuner");
    await page.waitForSelector("#fault", { state: "detached" });
    expect(safet.receiver.status.heldBand).toBeNull();
    expect(screen.faults).toEqual([]);
  });

  test("a real signal ends the drill, and takes its pages off the screen", async () => {
    await using safet = openCase();
    const real = safet.receiver;
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.goto("/drill");
    await page.tap("main button");
    await page.waitForSelector("#drill");
    safet.burst(NASA.hex);
    await page.tap("a.card");
    await page.waitForSelector("#check");
    real.report(burstAt(0, distressHex(1, 10, 20)));
    await page.waitForSelector('#board .card[data-category="distress"]');
    expect(await page.innerText("body")).not.toMatch(/drill/i);
  });

  test("what was unfolded stays so through a redraw, and the operator's card prints on one sheet", async () => {
    await using safet = openCase();
    safet.burst(NASA.hex);
    await using screen = await openScreen(browser, safet.serve().url);
    const { page } = screen;
    await page.goto(`/beacon/${NASA.id}`);
    expect(await page.isVisible(".field-table")).toBe(false);
    const summary = page.locator(".folded:has(.field-table) > summary");
    await summary.dblclick();
    safet.pass(50);
    safet.burst(NASA.hex);
    await page.locator(".event-table tbody tr").nth(1).waitFor();
    expect(await page.isVisible(".field-table")).toBe(true);
    await page.goto("/card");
    for (const format of ["A4", "Letter"]) {
      expect((await page.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
    }
  });

  test("a full beacon report prints on one sheet", async () => {
    await using safet = openCase({ settings: { ...EXPECTED, expectedPosition: { lat: 39, lon: -76.8 } } });
    measuredInFull(safet);
    await using screen = await openScreen(browser, safet.serve().url);
    await screen.page.goto(`/beacon/${NASA.id}`);
    expect(await screen.page.locator(".check-table tbody tr").count()).toBeGreaterThan(30);
    for (const format of ["A4", "Letter"]) {
      expect((await screen.page.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
    }
    expect(await screen.page.locator(".folded:not([open])").count()).toBe(0);
  });
});
