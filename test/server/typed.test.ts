import { expect, test } from "bun:test";
import { loadSettings } from "../../src/settings/file.ts";
import { launchChromium, openScreen } from "../support/browser.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { ALERT_ID, SIX_PARAGRAPHS, SIXTEEN_PARAGRAPHS } from "../support/center-alerts.ts";
import { lacksTool } from "../support/needs.ts";
import { scratch } from "../support/safet.ts";

const dated = (text, time) => text.replace(/DETECTED AT.*?UTC/, `DETECTED AT 08 JAN 26 ${time} UTC`);
const marksOf = async (safet) => (await (await safet.get("/api/map")).json()).marks;

test("one touch expects an alert's beacon and maps its positions, until the search ends", async () => {
  const folder = scratch();
  {
    const other = {
      expectedHexId: "ADCD00800440401",
      expectedFrequencyHz: 406_040_000,
      expectedPosition: { lat: 1, lon: 2 },
    };
    await using safet = openCase({ folder, settings: other });
    expect(await (await safet.post("/decode", { hex: SIX_PARAGRAPHS })).text()).toContain("Expect this beacon");
    expect((await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS }, { peer: PHONE })).status).toBe(403);
    expect(await marksOf(safet)).toEqual([]);
    const response = await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS, line: "1" });
    expect(response.headers.get("location")).toBe("/map");
    expect(safet.station.status().signals.rollCall).toMatchObject([
      { id: ALERT_ID, sentFor: true, frequencyHz: null, position: null },
      { id: other.expectedHexId, standing: true },
    ]);
  }
  await using safet = openCase({ folder });
  expect((await marksOf(safet)).map(({ kind, lines, framed }) => [kind, lines[0], framed])).toEqual([
    ["center", "Centre's reference", true],
    ["center", "Centre's GNSS · ±62 m", true],
    ["center", "Centre's DOA · ±4 NM", true],
    ["center", "Centre's Doppler A · 88 %", true],
    ["center", "Centre's Doppler B · 12 %", false],
  ]);
  safet.station.shown.logbook.startSearch();
  expect(await marksOf(safet)).toEqual([]);
});

test("the centre's positions are never the beacon's, and can be replaced or taken off", async () => {
  await using safet = openCase();
  await safet.post("/decode/expect", { hex: dated(SIX_PARAGRAPHS, "0100") });
  expect(safet.station.status().signals.beacons).toEqual([]);
  safet.burst(NASA.hex);
  expect(safet.station.shown.beacon(ALERT_ID).fix.lat).toBeCloseTo(38.9989, 3);
  expect(await safet.html("/history.kml")).not.toContain("-4.49");
  await safet.post("/decode/expect", { hex: dated(SIXTEEN_PARAGRAPHS, "0200") });
  await safet.post("/decode/expect", { hex: dated(SIX_PARAGRAPHS, "0300").replace(/ - \d.*/g, " - NIL") });
  expect((await marksOf(safet)).map(({ lat }) => Math.trunc(lat))).toEqual([38, -36, -36, -36]);
  await safet.post("/decode/forget", { id: ALERT_ID });
  expect(await marksOf(safet)).toHaveLength(1);
});

test.each(["F4ABC/P", "Aber Wrac'h", "R&D #2 (Île d’Yeu)"])("%p is a station's name", async (station) => {
  await using safet = openCase();
  expect((await safet.post("/settings", { station })).status).toBe(303);
  expect(loadSettings(safet.settingsPath)).toMatchObject({ settings: { station }, problems: [] });
  safet.burst(NASA.hex);
  for (const path of ["/settings", `/beacon/${NASA.id}/alert.xml`]) {
    expect((await safet.html(path)).replaceAll("&#39;", "&#x27;")).toContain(Bun.escapeHTML(station));
  }
});

// The case's clock stands at noon on 31 January.
test.each([
  [{ foundTime: "05:10" }, "2026-01-31T05:10:00.000Z"],
  [{ foundTime: "0510Z" }, "2026-01-31T05:10:00.000Z"],
  [{ foundTime: "11h59" }, "2026-01-31T11:59:00.000Z"],
  [{ foundTime: "12h03" }, "in the future"],
  [{ foundTime: "11:50 pm", handedOverTime: "21:00" }, "in the future"],
  [{ foundTime: "05:10", handedOverTime: "05:10:30" }, "2026-01-31T05:10:30.000Z"],
  [{ foundTime: "05:10", handedOverTime: "05:11" }, "before the hand-over"],
  [{ foundTime: "05:10", handedOverTime: "2026-01-29 21:00" }, "more than once"],
  [{ foundTime: "25:10" }, "time of day such as"],
])("%j as a search's times", async (form, result) => {
  await using safet = openCase();
  const response = await safet.post("/search/1", form);
  expect(safet.log.searches()[0].foundTime ?? (await response.text())).toContain(result);
});

test("just after midnight a late time of day is yesterday's, and the page says so", async () => {
  await using safet = openCase();
  safet.clock.offer("gps", Date.parse("2026-02-01T00:10Z"));
  const response = await safet.post("/search/1", { handedOverTime: "21:00", foundTime: "00:05" });
  expect(await safet.text(response.headers.get("location"))).toContain(
    "Saved. The time of hand-over is taken as yesterday: 2026-01-31 21:00:00 UTC. Report",
  );
  expect(safet.log.searches()[0].foundTime).toBe("2026-02-01T00:05:00.000Z");
});

test("a time of day needs the case's clock", async () => {
  await using safet = openCase({ timeIsSet: false });
  expect(await (await safet.post("/search/1", { foundTime: "05:10" })).text()).toContain("needs its date");
});

test.skipIf(lacksTool("chromium"))("a typed position is shown in words and on a map before it is saved", async () => {
  await using safet = openCase();
  await using browser = await launchChromium();
  await using screen = await openScreen(browser, safet.serve().url);
  const { page } = screen;
  await page.goto("/position");
  await page.fill("#position", "482324N 0042924W");
  await page.getByText("48°23.400′ north, 004°29.400′ west").waitFor();
  await page.locator(".small-map .touched").waitFor();
  await page.fill("#position", "<b>38°59'");
  await page.getByText(`Cannot read the position "<b>38°59'"`).waitFor();
  expect(await page.locator(".small-map .touched").isVisible()).toBe(false);
  expect([safet.station.settings.current.position, screen.faults]).toEqual([null, []]);
});

test("an alert that was detected earlier does not replace a later one", async () => {
  await using safet = openCase();
  await safet.post("/decode/expect", { hex: dated(SIX_PARAGRAPHS, "045456") });
  expect((await safet.post("/decode/expect", { hex: dated(SIXTEEN_PARAGRAPHS, "0354") })).status).toBe(409);
  expect((await marksOf(safet))[0].lat).toBe(48.4);
});

test("the buttons of two alerts in one thread say which each takes", async () => {
  await using safet = openCase();
  const hex = ["040000", "030000"].map((time) => dated(SIX_PARAGRAPHS, time)).join("\n");
  const buttons = (await (await safet.post("/decode", { hex })).text()).match(/Expect this beacon[^<]*/g);
  expect(buttons).toEqual([expect.stringContaining("040000 UTC"), expect.stringContaining("030000 UTC")]);
});
