import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { safeName } from "../../src/server/piece.ts";
import { loadSettings } from "../../src/settings/file.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { scratch } from "../support/safet.ts";
import { fieldsOf } from "../support/stale-pages.ts";

test("the history's filter shows the current search, and a whole day", async () => {
  await using safet = openCase();
  const html = await safet.html("/history?search=current&from=2026-01-31&to=2026-01-31");
  expect(html).toMatch(/<option value="1" selected/);
  expect(fieldsOf(html)).toMatchObject({ from: "2026-01-31T00:00", to: "2026-01-31T23:59" });
  const exact = await safet.html("/history?from=2026-01-31 12:00:05Z&to=2026-01-31T12:01:00");
  expect(fieldsOf(exact)).toMatchObject({ from: "2026-01-31T12:00:05", to: "2026-01-31T12:01:00" });
});

test("a map that has gone is said to be, in plain words", async () => {
  await using safet = openCase({ settings: { mapPath: join(scratch(), "bay.pmtiles") } });
  const text = await safet.text("/map");
  expect(text).toContain("The map file bay.pmtiles is not there");
  expect(text).not.toContain("ENOENT");
});

test("a long name keeps its beginning and its ending, and fits a disk", () => {
  const name = `Finistere ${"coast ".repeat(15)}2026.pmtiles`;
  expect(safeName(name)).toBe(name);
  expect(safeName(`Côte ${"é".repeat(300)}.mbtiles`)).toMatch(/^Côte é{93}\.mbtiles$/);
  expect(["", "..", "../a.zip", `a.${"b".repeat(300)}`].map(safeName)).toEqual([
    "_",
    "_.",
    "_._a.zip",
    `a.${"b".repeat(198)}`,
  ]);
});

test("a centre's positions follow the position format", async () => {
  await using safet = openCase({ settings: { positionFormat: "utm" } });
  const [offer] = (await safet.html(`/decode?hex=${encodeURIComponent(SIX_PARAGRAPHS)}`)).match(
    /decode\/expect.*?<\/dl>/s,
  );
  expect(offer).toMatch(/<dd>\d+[A-Z] \d+E \d+N/);
  expect(offer).not.toMatch(/<dd>\d+°/);
});

const extrasOn = async (safet) => (await safet.html("/more")).match(/(?<=href="\/)(passes|bulletins)/g) ?? [];
const hidesSatellites = async (safet) =>
  /<div hidden[^>]*><section[^>]*><h2>Satellites/.test(await safet.html("/settings"));

test("Satellites and Bulletins answer, but stay out of the way until they are switched on", async () => {
  await using safet = openCase();
  expect([await extrasOn(safet), await hidesSatellites(safet)]).toEqual([[], true]);
  for (const path of ["/passes", "/bulletins"]) expect((await safet.get(path)).status).toBe(200);
  await safet.post("/settings", { show_satellites: "true" });
  expect([await extrasOn(safet), await hidesSatellites(safet)]).toEqual([["passes"], false]);
  await safet.post("/settings", { show_satellites: "false", show_bulletins: "true" });
  expect([await extrasOn(safet), await hidesSatellites(safet)]).toEqual([["bulletins"], true]);
});

test("a case that uses them keeps them", async () => {
  await using listening = openCase({ settings: { signals: ["fgb", "sarp", "cubesat"] } });
  expect(await extrasOn(listening)).toEqual(["passes", "bulletins"]);
  await using safet = openCase({ settings: { alarmRadiusKm: 300 } });
  const text = `<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>1</identifier><sender>met</sender>
    <sent>2026-01-31T11:00:00+00:00</sent><status>Actual</status><msgType>Alert</msgType><scope>Public</scope></alert>`;
  expect((await safet.post("/bulletins", { text })).status).toBe(303);
  expect([await extrasOn(safet), await hidesSatellites(safet)]).toEqual([["passes", "bulletins"], false]);
});

test("Settings opens with a handful, and unfolds the rest for a mistake in it", async () => {
  await using safet = openCase();
  const html = await safet.html("/settings");
  const first = html.slice(html.indexOf("<main"), html.indexOf("<details")).match(/(?<=<label for=")\w+/g);
  expect(first).toEqual(["station", "language", "position", "position_format", "homers_mhz"]);
  const isOpen = async (form) => /<details[^>]* open/.test(await (await safet.post("/settings", form)).text());
  expect([/<details[^>]* open/.test(html), await isOpen({ position: "x" }), await isOpen({ ppm: "x" })]).toEqual([
    false,
    false,
    true,
  ]);
});

const isOffered = async (safet) => (await safet.html("/")).includes('href="/welcome"');
const ticks = (...megahertz) => Object.fromEntries(megahertz.map((each) => [`homer:${each}`, "on"]));
const USUAL = [121.5, 121.65, 121.775];

test("a new case listens and offers its first page, which saves a name and homers", async () => {
  await using safet = openCase({ settings: { station: null } });
  expect([await isOffered(safet), await safet.text("/")]).toEqual([true, expect.stringContaining("Homer not heard")]);
  const { baseline } = fieldsOf(await safet.html("/welcome"));
  const form = { baseline, station: "F6 Brest", ...ticks(121.5, 121.375, 243) };
  expect((await safet.post("/welcome", form, { peer: PHONE })).status).toBe(403);
  expect(await (await safet.post("/welcome", { baseline })).text()).toContain("Tick at least one homer");
  const refused = await (await safet.post("/welcome", { ...form, station: "<" })).text();
  expect(refused.match(/[\d.]+(?=" checked)/g)).toEqual(["121.5", "121.375", "243"]);
  expect(await isOffered(safet)).toBe(true);
  expect((await safet.post("/welcome", form)).headers.get("location")).toBe("/");
  const wanted = { station: "F6 Brest", homersHz: [121.5e6, 121.375e6, 243e6] };
  expect([loadSettings(safet.settingsPath).settings, safet.station.settings.current]).toMatchObject([wanted, wanted]);
  expect(await isOffered(safet)).toBe(false);
  // A second screen, which was left open with the usual ticks, undoes nothing.
  await safet.post("/welcome", { baseline, station: "", ...ticks(...USUAL) });
  expect(loadSettings(safet.settingsPath).settings).toMatchObject(wanted);
});

test.each([
  ["only switched on", true, (safet) => safet.loseRadio("usb")],
  ["answered with no change", false, (safet) => safet.post("/welcome", ticks(...USUAL))],
  ["given settings", false, (safet) => writeFileSync(safet.settingsPath, "ppm = 2\n")],
  ["used for a search", false, (safet) => [safet.burst(NASA.hex), safet.log.startSearch()]],
])("after a restart, a case that was %s is new: %p", async (_, isNew, use) => {
  const folder = scratch();
  {
    await using safet = openCase({ folder });
    await use(safet);
  }
  await using safet = openCase({ folder });
  expect(await isOffered(safet)).toBe(isNew);
});

test("a beacon takes the offer's place, and its alarm is on the first page too", async () => {
  await using safet = openCase();
  safet.ais();
  expect(await isOffered(safet)).toBe(false);
  expect(await safet.text("/welcome")).toMatch(/Distress.*Acknowledge.*Set up this case/);
});
