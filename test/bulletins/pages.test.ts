import { expect, test } from "bun:test";
import { join } from "node:path";
import { readIncoming } from "../../src/outputs/relay/incoming.ts";
import { orderOf } from "../../src/tracking/order.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { axeFindings, launchChromium, openScreen } from "../support/browser.ts";
import { openCase, PHONE } from "../support/case.ts";
import { cancelXml, capXml } from "../support/cubesat.ts";
import { MOSQUITTO, mosquitto } from "../support/mosquitto.ts";
import { lacksTool } from "../support/needs.ts";
import { safet, scratch, startReceiver, until } from "../support/safet.ts";

const HERE = { position: { lat: 51, lon: 1 } };
const flood = (more = "", parts = {}) =>
  capXml({ info: `<headline>River rising</headline>${more}<area><circle>51,1 10</circle></area>`, ...parts });
const put = (pages, body, init) => pages.get("/bulletins", { method: "PUT", body, ...init });
const onMap = async (pages) => (await (await pages.get("/api/map")).json()).outlines;

test("a bulletin is listed once, mapped and logged, raises no alarm, and is cancelled for good", async () => {
  const folder = scratch();
  {
    await using pages = openCase({ settings: HERE, folder });
    expect(await onMap(pages)).toEqual([]);
    expect(await (await put(pages, flood())).text()).toBe("Added “River rising”: in force.");
    await pages.post("/bulletins", { text: flood() });
    expect(
      (await pages.text("/bulletins")).match(/In force · Unauthenticated River rising This case is inside/g),
    ).toHaveLength(1);
    expect(await onMap(pages)).toMatchObject([{ mark: { kind: "bulletin" }, polygons: [[expect.any(Array)]] }]);
    expect((await onMap(pages))[0].legend.textContent).toBe("This case is inside a bulletin’s area: River rising");
    expect(await pages.text("/history")).toContain("Bulletin Unauthenticated · River rising");
    expect(pages.station.status().signals).toMatchObject({ alarms: [], beacons: [] });
    await put(pages, cancelXml());
  }
  await using pages = openCase({ folder });
  expect(await (await put(pages, flood())).text()).toEndWith("cancelled.");
  expect(await onMap(pages)).toEqual([]);
});

test("one that expires outlasts a new search and goes in its time; one that never does goes with the search", async () => {
  await using pages = openCase();
  const expires = new Date(pages.station.shown.logbook.now().utcMs + 60_000).toISOString();
  await put(pages, flood(`<expires>${expires}</expires>`));
  await put(pages, flood("", { identifier: "B" }));
  pages.station.shown.logbook.startSearch();
  expect(await onMap(pages)).toHaveLength(1);
  pages.pass(61);
  expect(await pages.text("/bulletins")).toMatch(/no bulletin in force.*From an earlier search.*Expired/);
});

test("a phone needs the PIN, reads its own language, and is told what is wrong", async () => {
  await using pages = openCase({ timeIsSet: false });
  const info = ["<headline>Flood</headline>", "<language>fr</language><headline>Crue</headline>"];
  expect((await put(pages, capXml({ info }), { peer: PHONE })).status).toBe(403);
  const headers = { "X-Pin": pages.pages.access.pin, "Accept-Language": "de,fr-CH;q=0.8" };
  expect((await put(pages, capXml({ info }), { peer: PHONE, headers })).status).toBe(201);
  expect(await pages.text("/bulletins", { headers })).toMatch(/peut-être expiré.*Non authentifié Crue/);
  expect(await (await put(pages, "<rss/>")).text()).toStartWith("Cannot read that text: it is a list of links.");
});

test("another case takes a bulletin whole, with its sender, and refuses one that is malformed", async () => {
  await using pages = openCase();
  await put(pages, flood());
  const [{ id, search, boot, monotonicS, ...sent }] = pages.log.events({ types: ["bulletin"] }, 1);
  const relayed = (more) =>
    readIncoming("safet/b/events", publicJson({ ...sent, id, boot, monotonicS, logId: "0123abcd", ...more }), null);
  expect(relayed().event).toMatchObject(sent);
  expect(orderOf(relayed().event)).toEqual({
    timeline: "b/0123abcd",
    boot,
    atS: monotonicS,
    count: id,
  });
  const forPrograms = JSON.parse(publicJson(relayed().event));
  expect([forPrograms.sender, forPrograms.stationOrder]).toEqual(["met@example.org", undefined]);
  expect(say(relayed({ info: [{}] }).refusal)).toStartWith("a bad info");
});

test.skipIf(lacksTool(MOSQUITTO))("one that is too long for the relay stays here, and holds nothing up", async () => {
  await using broker = await (await mosquitto()).start();
  const start = (name) => startReceiver(["--radio", "none", "--station", name, "--mqtt", broker.url]);
  await using shore = await start("shore");
  await until(async () => (await shore.status()).relay.connected);
  await using boat = await start("boat");
  for (const body of [flood(`<description>${"x".repeat(20_000)}</description>`), flood("", { identifier: "B" })]) {
    await fetch(`${boat.url}/bulletins`, { method: "PUT", body });
  }
  await until(() => shore.events().length > 0);
  expect(shore.events()).toMatchObject([{ identifier: "B", sender: "met@example.org", station: "boat" }]);
  expect((await shore.status()).relay.detail).not.toContain("over");
});

test("a broadcast reaches the page and the map, and its cancellation removes it", async () => {
  const [alert, cancel, db] = ["alert.wav", "cancel.wav", "log.db"].map((name) => join(scratch(), name));
  await safet(["simulate", "cubesat", "--at", "0.1", "-o", alert]);
  await safet(["simulate", "cubesat", "--cancel", "-o", cancel]);
  await using receiver = await startReceiver(["--radio", `file:${alert}`, "--signals", "cubesat", "--db", db]);
  const pages = { get: (path) => fetch(receiver.url + path) };
  await until(async () => (await onMap(pages)).length === 1);
  expect(await (await pages.get("/bulletins")).text()).toContain("Simulated gale warning");
  await safet(["scan", cancel, "--signals", "cubesat", "--db", db]);
  expect(await onMap(pages)).toEqual([]);
});

test.skipIf(lacksTool("chromium"))("in a browser, pasted markup stays text, and a file cancels it", async () => {
  await using pages = openCase({ settings: HERE });
  await using browser = await launchChromium();
  await using screen = await openScreen(browser, pages.serve().url);
  const { page, faults } = screen;
  await page.goto("/bulletins");
  await page.fill("#text", flood().replace("River rising", "&lt;img src=x&gt;"));
  await page.click("text=Add this text");
  await page.click("summary >> text=<img src=x>");
  expect(await axeFindings(page)).toEqual([]);
  await page.click("text=On the map");
  await page.waitForSelector("path.bulletin-area");
  expect(await page.textContent("#map")).toContain("Bulletin: <img src=x>");
  await page.goto("/bulletins");
  await page.setInputFiles("#cap-files", { name: "c.xml", mimeType: "text/xml", buffer: Buffer.from(cancelXml()) });
  await page.waitForSelector("[data-state=cancelled]");
  expect(faults).toEqual([]);
});
