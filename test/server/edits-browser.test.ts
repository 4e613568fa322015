import { Database } from "bun:sqlite";
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../../src/settings/file.ts";
import { launchChromium, openScreen, pinShown, SCREENS } from "../support/browser.ts";
import { lacksTool } from "../support/needs.ts";
import { NASA_ID } from "../support/reports.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { setDisk } from "../support/stale-pages.ts";

describe.skipIf(lacksTool("chromium"))("two screens edit one case", () => {
  const folder = scratch();
  const [db, config, mapPath] = ["log.db", "safet.toml", "maps/bay.mbtiles"].map((name) => join(folder, name));
  const stored = () => loadSettings(config).settings;
  let [browser, receiver, screens, kiosk, phone] = [];

  beforeAll(async () => {
    mkdirSync(join(folder, "maps"));
    using map = new Database(mapPath);
    map.run("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (3,2,6,'')");
    writeFileSync(config, "radios = none\n");
    [browser, receiver] = await Promise.all([launchChromium(), startReceiver(["--db", db, "--config", config])]);
    const options = [{}, { viewport: SCREENS.phone, asPhone: true }];
    screens = await Promise.all(options.map((each) => openScreen(browser, receiver.url, each)));
    [kiosk, phone] = screens.map(({ page }) => page);
  });

  afterAll(async () => {
    for (const each of [...screens, browser, receiver]) await each[Symbol.asyncDispose]();
  });

  async function fill(page, fields) {
    for (const [name, text] of Object.entries(fields)) await page.fill(`main [name=${name}]`, text);
  }

  /** Fills a form in, presses a button, and gives the answer. The PIN is first given wrongly. */
  async function save(page, fields = {}, button = "Save") {
    await fill(page, fields);
    await page.evaluate(() => document.querySelector("main .notice")?.remove());
    await page.getByRole("button", { name: button, exact: true }).press("Enter");
    await page.waitForSelector("main .notice, #pin-dialog[open]");
    if (await page.isVisible("#given-pin")) {
      await page.fill("#given-pin", "0");
      await page.keyboard.press("Enter");
      await page.waitForSelector("#pin-dialog .said:not(:empty)");
      await page.fill("#given-pin", await pinShown(receiver.url));
      await page.keyboard.press("Enter");
    }
    const said = await page.innerText("main .notice");
    await page.waitForLoadState();
    return said.trim();
  }

  const openBoth = (path) => Promise.all([kiosk.goto(path), phone.goto(path)]);

  function record() {
    using log = new Database(db, { readonly: true });
    return JSON.parse(log.query("SELECT record FROM searches").get().record);
  }

  test("a wrong PIN or value keeps the passwords and Remove it, and clearing the broker keeps its user", async () => {
    await kiosk.goto("/settings");
    await save(kiosk, { mqtt_url: "mqtt://127.0.0.1:1", mqtt_username: "crew", tak_password: "old" });
    await phone.goto("/settings");
    await phone.selectOption("#tak_password_clear", "yes");
    expect(await save(phone, { mqtt_password: "secret", ppm: "lots" })).toStartWith("Nothing was saved");
    expect(await save(phone, { ppm: "" })).toBe("Saved, and in use now.");
    expect(await save(kiosk, { mqtt_url: "" })).toBe("Saved, and in use now.");
    expect(stored()).toMatchObject({ mqttUrl: null, mqttUsername: "crew", mqttPassword: "secret", takPassword: null });
  });

  test("a stale Settings page changes only what its user did, and names what both changed", async () => {
    await Promise.all([phone.goto("/settings"), kiosk.goto("/expected")]);
    await save(kiosk, { expected_id: NASA_ID });
    await kiosk.goto("/position");
    await save(kiosk, { position: "48.5, -4.5" });
    await kiosk.goto("/maps");
    await kiosk.tap("button[name=use]");
    await kiosk.getByText("The map is in use.").waitFor();
    await kiosk.goto("/settings");
    await save(kiosk, {}, "Add French exercise homer 121.375");
    expect(await save(phone, { station: "Boat 2" })).toBe("Saved, and in use now.");
    expect(await save(kiosk, { station: "Boat 3" })).toContain("Name was changed to “Boat 2” elsewhere");
    const kept = {
      position: { lat: 48.5 },
      expectedHexId: NASA_ID,
      mapPath,
      homersHz: expect.arrayContaining([121.375e6]),
    };
    expect(stored()).toMatchObject({ ...kept, station: "Boat 2" });
    expect(await save(kiosk)).toBe("Saved, and in use now.");
    expect(stored()).toMatchObject({ ...kept, station: "Boat 3" });
    expect(await receiver.status()).toMatchObject({ station: "Boat 3", position: { lat: 48.5 } });
  });

  test("Found now on a stale record keeps what a phone filled in", async () => {
    await openBoth("/search/1");
    const filled = { name: "Bay", category: "land", people: "A\nB", notes: "Gully" };
    await save(phone, { ...filled, handedOverTime: "2026-01-31 12:00" });
    expect(await save(kiosk, {}, "Found now")).toBe("Saved.");
    const { foundTime } = record();
    expect(record()).toMatchObject({
      ...filled,
      handedOverTime: "2026-01-31T12:00:00.000Z",
      foundTime: expect.any(String),
    });
    expect(await save(phone, { foundTime: "2026-01-31 13:00" })).toContain("The time of finding was changed to");
    expect(record().foundTime).toBe(foundTime);
  });

  test("a roll call's entry keeps what another screen gave it", async () => {
    await kiosk.goto("/roll-call/entry");
    await save(kiosk, { id: "970123456" });
    await openBoth("/roll-call/entry?id=970123456");
    await save(kiosk, { name: "Raft" });
    await save(phone, { position: "48.25, -4.25" });
    expect((await receiver.status()).signals.rollCall[0].name).toBe("Raft");
    await kiosk.goto("/roll-call/entry?id=970123456");
    expect(await kiosk.inputValue("#position")).toStartWith("48.25");
  });

  test("a write that fails is not called saved, and the next Save writes", async () => {
    await Promise.all([kiosk.goto("/position"), phone.goto("/search/1")]);
    setDisk(folder, true);
    for (const fields of [{ position: "47, -3" }, {}]) {
      expect(await save(kiosk, fields)).toStartWith("In use now, but only until the case is switched off");
    }
    expect(await save(phone, { notes: "Ridge" })).toStartWith("Held in memory only");
    expect([stored().position.lat, record().notes]).toEqual([48.5, "Gully"]);
    setDisk(folder, false);
    expect([await save(kiosk), await save(phone)]).toEqual(["Saved, and in use now.", "Saved."]);
    expect([stored().position.lat, record().notes]).toEqual([47, "Ridge"]);
  });

  test("a time in the future or before the hand-over is refused", async () => {
    await openBoth("/search/1");
    const ahead = new Date(Date.now() + 12 * 60_000).toISOString();
    await save(kiosk, { handedOverTime: "2026-02-01 12:00" });
    const before = record();
    expect(await save(phone, { foundTime: "2026-01-31 13:00" })).toContain("before the hand-over, 2026-02-01");
    expect(await save(phone, { foundTime: "2072-01-31 13:00" })).toContain("in the future");
    expect(await save(phone, { foundTime: ahead.slice(11, 16) })).toMatch(/in the future|needs its date/);
    expect(record()).toEqual(before);
  });

  test("what cannot be used is refused, and the rest is told truly", async () => {
    const fix = `${JSON.stringify({ class: "TPV", mode: 3, lat: 10, lon: 20 })}\n`;
    const clients = new Set();
    using gpsd = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data: (socket) => void clients.add(socket) } });
    // A fix that is not renewed is lost.
    using _renewing = setInterval(() => [...clients].map((socket) => socket.write(fix)), 200);
    await openBoth("/settings");
    const files = { map_file: "/missing.pmtiles", elements_file: config, radios: "file:/missing.cu8" };
    expect(await save(phone, { ...files, homers_mhz: "121,243" })).toMatch(
      /^Nothing was saved.*two readings.*Map file: .*missing.pmtiles.*Radios: .*missing.cu8.*Orbital elements file: /,
    );
    const sixteen = Array.from({ length: 16 }, (_, at) => (121.5 + at / 40).toFixed(3)).join(", ");
    expect(await save(kiosk, { homers_mhz: sixteen }, "Drop French exercise homer 121.375")).toStartWith("Saved");
    expect(await save(kiosk, {}, "Add French exercise homer 121.375")).toContain("16 homer frequencies already");
    await save(kiosk, { homers_mhz: "[121.5, 243.0]", gpsd: `127.0.0.1:${gpsd.port}` });
    await until(async () => (await receiver.status()).position.source === "gps", "a fix");
    expect(await save(kiosk, { ppm: "2", position: "1.5, 2.5", port: "8080", host: "127.0.0.2" })).toBe(
      "Saved. In use now: Crystal error (ppm). Position is overridden by GPS, and is used only while there is no fix. " +
        "Listen on takes effect at the next start. Port has no effect while SAFE-T is started with a flag that overrides it.",
    );
    expect(loadSettings(config)).toMatchObject({ settings: { homersHz: [121.5e6, 243e6] }, problems: [] });
  });
});

test("a saved recording that has gone, or an address that cannot be had, does not stop the start", async () => {
  const config = join(scratch(), "safet.toml");
  writeFileSync(config, 'radios = "file:/missing.cu8"\nhost = "192.0.2.1"\n');
  await using receiver = await startReceiver(["--config", config]);
  const { warnings } = await receiver.status();
  expect(warnings.join()).toContain(`The pages are at ${receiver.url}/ instead.`);
  await until(async () => (await receiver.status()).radios[0]?.state === "lost", "the radio to be lost");
});
