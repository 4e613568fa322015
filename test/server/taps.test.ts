// Second taps, stale screens, the drill and old input: a kiosk and a phone on one running receiver.
import { Database } from "bun:sqlite";
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { givePin, launchChromium, openScreen, SCREENS, tapAfresh } from "../support/browser.ts";
import { SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { cancelXml, capXml } from "../support/cubesat.ts";
import { TLE } from "../support/doppler-passes.ts";
import { eventsOf, hearBurst, untilStatus } from "../support/live-radio.ts";
import { lacksTool } from "../support/needs.ts";
import { burstIq, encode, saved } from "../support/recording-files.ts";
import { distressHex } from "../support/reports.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { lacksDongle, PlayedDongles } from "../support/usb-dongle/dongles.ts";

/**
 * Taps a control, waits for what that brings, and taps the same spot again. The taps bear their own times, an hour ahead,
 * so that they are `gapMs` apart however busy the machine is.
 */
async function doubleTap(page, control, gapMs, redrawn = () => {}) {
  await page.keyboard.press("Shift");
  await control.tap({ trial: true });
  const { x, y, width, height } = await control.boundingBox();
  const [input, firstMs] = [await page.context().newCDPSession(page), Date.now() + 3_600_000];
  async function tap(atMs, slipPx) {
    const touchPoints = [{ x: x + width / 2 + slipPx, y: y + height / 2 }];
    await input.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints, timestamp: atMs / 1000 });
    await input.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [], timestamp: (atMs + 20) / 1000 });
  }
  await tap(firstMs, 0);
  await redrawn();
  const begun = [];
  const note = (request) => (request.method() !== "GET" || request.isNavigationRequest()) && begun.push(request.url());
  page.on("request", note);
  await tap(firstMs + gapMs, 4);
  // Whatever the tap asked for has been sent before this is answered.
  await page
    .evaluate(() => new Promise(requestAnimationFrame).then(() => fetch("/api/status")).then(() => {}))
    .catch(() => {});
  page.off("request", note);
  return begun;
}

function mapFile(credit) {
  const path = join(scratch(), "area.mbtiles");
  using db = new Database(path);
  db.run(`CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);
    INSERT INTO metadata VALUES ('format', 'png'), ('attribution', '${credit}'); INSERT INTO tiles VALUES (0, 0, 0, x'89504e47')`);
  return path;
}

describe.skipIf(lacksTool("chromium") || lacksDongle())("two screens", () => {
  const [stack, folder] = [new AsyncDisposableStack(), scratch()];
  const config = join(folder, "safet.toml");
  let [air, receiver, kiosk, phone] = [];
  const post = (path, form) => fetch(receiver.url + path, { method: "POST", body: new URLSearchParams(form) });
  const text = async (path) => (await fetch(receiver.url + path)).text();
  const button = (page, name) => page.getByRole("button", { name }).first();
  const press = (page, name) => tapAfresh(button(page, name));
  const sees = (page, words) => page.getByText(words).first().waitFor();
  const both = (path) => Promise.all([kiosk.goto(path), phone.goto(path)]);
  const search = async () => (await receiver.status()).search;

  beforeAll(async () => {
    air = new PlayedDongles();
    await Bun.write(config, 'position = "50.8, -1.2"');
    const flags = ["--config", config, "--db", join(folder, "log.db"), "--signals", "fgb,homer"];
    receiver = stack.use(await startReceiver(flags, air));
    const browser = stack.use(await launchChromium());
    kiosk = stack.use(await openScreen(browser, receiver.url)).page;
    const screen = stack.use(await openScreen(browser, receiver.url, { viewport: SCREENS.phone, asPhone: true }));
    phone = screen.page;
    await phone.goto("/roll-call");
    await phone.fill("#list", "Raft 970123456");
    await press(phone, "Add to the list");
    await givePin(screen, receiver.url);
    await phone.waitForURL(/saved/);
    await untilStatus(receiver, ({ bands, signals }) => bands[0]?.listening && signals.rollCall.length > 0);
  });
  afterAll(() => stack.disposeAsync());

  test("a double tap strikes out one bearing, and the other screen brings it back", async () => {
    for (const bearing of [10, 20, 30]) await post("/bearings", { target: "121.500", bearing, north: "true" });
    await both("/bearings");
    for (const [at, gapMs] of [50, 300, 700].entries()) {
      const struck = () => kiosk.locator("s").nth(at).waitFor();
      expect(await doubleTap(kiosk, button(kiosk, "Strike out"), gapMs, struck)).toEqual([]);
    }
    await phone.locator("s").nth(2).waitFor();
    await press(phone, "Bring it back");
    await kiosk.locator("td b").waitFor();
    expect([eventsOf(receiver, "strike").length, await text("/bearings.csv")]).toEqual([
      3,
      expect.stringMatching(/^.*\n.*,30,.*\n$/s),
    ]);
  });

  test("a second map of one name replaces nothing; a double tap removes one, which comes back", async () => {
    await both("/maps");
    for (const [credit, name] of [
      ["first", "area"],
      ["second", "area-2"],
    ]) {
      await phone.setInputFiles("#map-file", mapFile(credit));
      await sees(kiosk, `${name}.mbtiles`);
    }
    expect(await doubleTap(kiosk, button(kiosk, "Remove"), 300, () => kiosk.locator("s").waitFor())).toEqual([]);
    expect(readdirSync(join(folder, "maps")).sort()).toEqual(["area-2.mbtiles.removed", "area.mbtiles"]);
    await press(phone, "Bring it back");
    await sees(phone, "is back");
    expect(await text("/map")).toContain(">second<");
  });

  test("a double tap on Release neither moves the hunt nor holds again, while the dial, keys and zoom take both taps", async () => {
    await both("/hunt?target=121.500");
    await press(phone, "Stay on");
    const released = () => button(kiosk, "Release").waitFor({ state: "hidden" });
    expect(await doubleTap(kiosk, button(kiosk, "Release"), 700, released)).toEqual([]);
    expect((await receiver.status()).heldBand).toBeNull();
    await kiosk
      .locator(".dial")
      .evaluate((dial) => dial.addEventListener("pointerdown", () => (dial.dataset.taps += "+")));
    await doubleTap(kiosk, kiosk.locator(".dial .cardinal").first(), 50);
    expect(await kiosk.getAttribute(".dial", "data-taps")).toEndWith("++");
    await tapAfresh(kiosk.locator("[name=bearing]"));
    await kiosk.fill("[name=bearing]", "");
    await doubleTap(kiosk, kiosk.locator('[data-skbtn="1"]'), 50);
    expect(await kiosk.inputValue("[name=bearing]")).toBe("11");
    await phone.goto("/map");
    const zoom = () => phone.evaluate(async () => (await import("/assets/map.js")).map.getZoom());
    await phone.locator(".leaflet-marker-icon").first().waitFor();
    const before = await zoom();
    await doubleTap(phone, phone.locator(".leaflet-control-zoom-out"), 300, () =>
      until(async () => (await zoom()) < before && !(await phone.locator(".leaflet-zoom-anim").count())),
    );
    await until(async () => (await zoom()) === before - 2, "both steps of zoom");
  });

  test("a double tap on Sweep does not stop what it has begun", async () => {
    await kiosk.goto("/hunt?target=121.500");
    const begun = () => kiosk.locator("#bearing .said:not(:empty)").waitFor();
    expect(await doubleTap(kiosk, kiosk.locator("#sweep"), 300, begun)).toEqual([]);
  });

  test("a centre's alert and a kept list come back", async () => {
    await post("/decode/expect", { hex: SIX_PARAGRAPHS });
    await post("/roll-call/keep", { title: "Crew" });
    await kiosk.goto("/decode");
    expect(await doubleTap(kiosk, button(kiosk, "Take it off"), 300, () => sees(kiosk, "taken off the map"))).toEqual(
      [],
    );
    expect(await text("/api/map")).not.toContain("48.39");
    await phone.goto("/decode");
    await press(phone, "Bring it back");
    await sees(phone, "Take it off the map");
    expect(await text("/api/map")).toContain("48.39");
    await kiosk.goto("/roll-call");
    await tapAfresh(kiosk.getByText("Crew", { exact: true }));
    await press(kiosk, "Forget");
    await sees(kiosk, "Forgotten: Crew");
    await phone.goto("/roll-call");
    await tapAfresh(phone.getByText("Forgotten: Crew"));
    await press(phone, "Bring it back");
    await phone.getByText("Crew", { exact: true }).waitFor();
  });

  test("recordings that are stopped at once leave the last good one", async () => {
    const good = "safet-band-406-undated.sigmf";
    await Bun.write(join(folder, "captures", good), "a whole minute");
    await both("/recordings");
    for (const _ of [1, 2]) {
      expect(await doubleTap(kiosk, button(kiosk, /^Record 406/), 300, () => sees(kiosk, "Stop and keep"))).toEqual([]);
      await press(phone, "Stop and keep");
      await sees(kiosk, /Recorded \d+ s|Nothing was recorded/);
    }
    expect(await text(`/recordings/band/${good}`)).toBe("a whole minute");
  });

  test("one upload's rate is not applied to the next", async () => {
    const samples = encode(burstIq(), "s16");
    await phone.goto("/recordings");
    await tapAfresh(phone.getByText("If the file does not say"));
    await phone.fill("#rate", "250k");
    await phone.setInputFiles("#recording-file", saved({ "first.cs16": samples }));
    await sees(phone, "Found nothing");
    await phone.setInputFiles("#recording-file", saved({ "second_48000sps.cs16": samples }));
    await sees(phone, "Found 1 burst");
    expect(await phone.inputValue("#rate")).toBe("");
  });

  test("a drill changes no setting, shows and keeps real bulletins, and takes nothing that was meant for the real search", async () => {
    async function addBulletin(xml, answer) {
      await phone.fill("#text", xml);
      await press(phone, "Add this text");
      await sees(phone, answer);
    }
    await post("/bulletins", { text: capXml() });
    const settings = readFileSync(config, "utf8");
    await phone.goto("/roll-call");
    await phone.fill("#list", "Dinghy 970000002");
    await post("/drill");
    await press(phone, "Add to the list");
    await sees(phone, "The drill has started since");
    expect(await phone.inputValue("#list")).toBe("Dinghy 970000002");
    await kiosk.goto("/map");
    await kiosk.locator(".leaflet-marker-icon").first().waitFor();
    await tapAfresh(kiosk.locator("#map"), { position: { x: 200, y: 60 } });
    await press(kiosk, "This case is here");
    await untilStatus(receiver, ({ position }) => position.source === "drill");
    await post("/position", { position: "10, 20" });
    expect((await receiver.status()).position).toEqual({ lat: 10, lon: 20, source: "drill" });
    await kiosk.goto("/passes");
    await kiosk.fill("#elements", TLE);
    await kiosk.locator("form:has(#elements)").evaluate((form) => form.requestSubmit());
    await sees(kiosk, "Stop the drill first");
    await phone.goto("/bulletins");
    await sees(phone, "River rising");
    await addBulletin(capXml({ identifier: "B1", info: "<headline>Gale</headline>" }), "Added “Gale”: in force");
    await post("/drill/stop");
    expect([readFileSync(config, "utf8"), (await receiver.status()).position.lat]).toEqual([settings, 50.8]);
    expect(await text("/bulletins")).toMatch(/data-state="in force".*Gale/);

    await addBulletin(cancelXml({ identifier: "C1", status: "Test" }), "but it ends no bulletin");
    await addBulletin(cancelXml(), "Added “A2”: cancellation.");
    expect((await text("/bulletins")).match(/It ends no bulletin/g)).toHaveLength(1);
  });

  test("New search names the alarms that it clears, ends one search, and can be taken back", async () => {
    const hear = (lat) => hearBurst(receiver, () => air.burst({ hex: distressHex(7, lat, -1) }));
    const { rollCall, hunts } = (await receiver.status()).signals;
    await phone.goto("/search/new");
    await phone.check('[name="there"][value="yes"]');
    const { hexId } = await hear(51);
    await press(phone, "Start a new search");
    await sees(phone, "a distress alarm that this page had not shown");
    await sees(phone, `would clear it: ${hexId}`);
    expect(await search()).toBe(1);
    await kiosk.goto("/search/new");
    await kiosk.check('[name="there"][value="yes"]');
    expect(await doubleTap(kiosk, button(kiosk, "Start a new search"), 700, () => kiosk.waitForURL("/"))).toEqual([]);
    await press(phone, "Start a new search");
    await phone.waitForURL("/");
    expect(await search()).toBe(2);

    await hear(52);
    await phone.goto("/history?search=1");
    await tapAfresh(phone.getByRole("link", { name: hexId }).first());
    await sees(phone, "This is from search 1");
    expect(await phone.textContent("main")).toMatch(/51°00/);
    expect(await phone.textContent("main")).not.toMatch(/52°00/);
    await tapAfresh(phone.getByRole("link", { name: "Alert" }).first());
    expect(await phone.textContent(".alert-text")).toMatch(/51°00/);

    await kiosk.goto("/more");
    const asked = () =>
      kiosk.waitForURL("/search/resume").then(() =>
        kiosk.locator("main form").evaluate((form) => {
          // Wherever the finger is, the next page's button is under it.
          Object.assign(form.querySelector("button").style, {
            position: "fixed",
            inset: 0,
            zIndex: 9,
            width: "100%",
            height: "100%",
          });
        }),
      );
    expect(await doubleTap(kiosk, kiosk.getByRole("link", { name: "Undo New search" }), 300, asked)).toEqual([]);
    await press(kiosk, "Go back to it");
    const { signals } = await untilStatus(receiver, (status) => status.search === 1);
    expect(signals).toMatchObject({
      alarms: [{ beaconId: hexId }],
      beacons: [{ count: eventsOf(receiver, "burst").length, fix: { lat: 52 } }],
      rollCall: rollCall.map(({ id }) => ({ id })),
      hunts: hunts.map(({ bearings }) => ({ bearings })),
    });
  });
});
