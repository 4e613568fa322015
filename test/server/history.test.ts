import { expect, test } from "bun:test";
import { join } from "node:path";
import { NASA, NO_FIX, openCase } from "../support/case.ts";
import { burst, bursts } from "../support/log-events.ts";
import { lacksTool } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";

const linkTo = (html, name) =>
  new RegExp(`href="([^"]*)">(?:<svg[^>]*><path[^>]*></path></svg>)?\\s*${name}<`)
    .exec(html)?.[1]
    .replaceAll("&amp;", "&");
const timesIn = (html) => [...html.matchAll(/<time datetime="([^"]*)"/g)].map(([, time]) => time);

test("/api/events gives events after an id, oldest first, 1,000 unless asked", async () => {
  await using safet = openCase();
  safet.log.append(bursts(1, 1200));
  const idsOf = async (query) => (await (await safet.get(`/api/events${query}`)).json()).map(({ id }) => id);
  expect(await idsOf("?after=5&limit=3")).toEqual([6, 7, 8]);
  expect(await idsOf("")).toHaveLength(1000);
  expect(await idsOf("?limit=1100")).toHaveLength(1100);
  expect(await idsOf("?after=1199&limit=5000")).toEqual([1200]);
  for (const query of ["?after=x", "?limit=-1", "?limit=1.5"])
    expect((await safet.get(`/api/events${query}`)).status).toBe(400);
});

test("paging visits every event once, and comes back the same way", async () => {
  await using safet = openCase();
  safet.log.append(bursts(1, 120));
  const pages = [await safet.html("/history?kind=test")];
  while (linkTo(pages.at(-1), "Logged earlier")) pages.push(await safet.html(linkTo(pages.at(-1), "Logged earlier")));
  expect(pages.flatMap(timesIn)).toEqual(
    bursts(1, 120)
      .map(({ time }) => time)
      .reverse(),
  );
  for (const index of [2, 1])
    expect(timesIn(await safet.html(linkTo(pages[index], "Logged later")))).toEqual(timesIn(pages[index - 1]));
  expect(linkTo(pages[0], "Logged later")).toBeUndefined();
});

test("a rare kind is found wherever it lies in a long log", async () => {
  await using safet = openCase();
  const rare = [1, 4000, 4001, 8000, 8001, 8100];
  safet.log.append(
    bursts(1, 8100).map((event) => ({ ...event, fields: {}, category: rare.includes(event.t) ? "distress" : "test" })),
  );
  expect(timesIn(await safet.html("/history?kind=distress"))).toEqual(rare.toReversed().map((n) => burst(n).time));
  expect(timesIn(await safet.html("/history?after=99999"))).toHaveLength(50);
});

test("filters by beacon, kind and time, in the page and in its downloads", async () => {
  await using safet = openCase();
  safet.homer("on");
  for (const hex of [NASA.hex, NO_FIX.hex, distressHex(1, 10, 20)]) {
    safet.pass(70);
    safet.burst(hex);
  }
  const found = async (query) => timesIn(await safet.html(`/history?${query}`)).map((time) => time.slice(14, 19));
  expect(await found(`beacon=+${NASA.id.toLowerCase()}&kind=&from=`)).toEqual(["01:10"]);
  expect(await found("kind=distress")).toEqual(["03:30"]);
  expect(await found("kind=homer")).toEqual(["00:00"]);
  expect(await found("from=2026-01-31T12:01&to=2026-01-31T12:02")).toEqual(["02:20", "01:10"]);
  const csv = await safet.html(linkTo(await safet.html("/history?kind=distress"), "CSV"));
  expect(csv.trim().split("\n")).toHaveLength(2);
  expect(await safet.text("/history?from=2026-02-30")).toContain("must be a UTC date and time");
});

test.skipIf(lacksTool("ogrinfo"))("GDAL reads every download", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  safet.burst(NO_FIX.hex);
  safet.ais({ text: "]]><&" });
  const readings = ["kml", "gpx", "geojson", "csv"].map(async (extension) => {
    const path = join(safet.folder, `history.${extension}`);
    await Bun.write(path, await safet.html(`/history.${extension}`));
    expect(await Bun.$`ogrinfo -ro -al ${path}`.text()).toMatch(/-76\.84111/);
  });
  await Promise.all(readings);
});

test("/live.kml points back at the address that it was fetched from", async () => {
  await using safet = openCase();
  expect(await safet.html("http://10.42.0.1:8406/live.kml")).toContain(
    "<href>http://10.42.0.1:8406/history.kml</href>",
  );
  expect(await safet.html("/live.kml?search=current")).toContain("/history.kml?search=current</href>");
});

test("a new search clears the screen and deletes nothing", async () => {
  await using safet = openCase();
  safet.burst(NASA.hex);
  await safet.post("/search/new");
  expect(await safet.html("/")).not.toContain(NASA.id);
  for (const path of [
    "/history",
    "/history.kml",
    `/beacon/${NASA.id}`,
    "/search/1/report",
    `/api/map?beacon=${NASA.id}`,
  ]) {
    expect(await safet.html(path)).toContain(NASA.id);
  }
  expect(await safet.html("/history.kml?search=current")).not.toContain(NASA.id);
});

test("a search's record reaches its report and its CSV", async () => {
  await using safet = openCase();
  safet.pass(30);
  safet.burst(NASA.hex);
  safet.pass(600);
  const form = {
    name: "Bay",
    notes: "=1+1",
    outcome: "false alarm",
    people: "A\r\nB",
    handedOverTime: "2026-01-31T12:05",
  };
  expect((await safet.post("/search/1", { ...form, now: "foundTime" })).status).toBe(303);
  expect(await safet.text("/search/1/report")).toContain(
    "Outcome false alarm First detection 2026-01-31 12:00:30 UTC Handed over 2026-01-31 12:05:00 UTC Found 2026-01-31 12:10:30 UTC",
  );
  expect(await safet.html("/search/1/report.csv")).toMatch(new RegExp(`Bay.*'=1\\+1.*${NASA.id}`, "s"));
  for (const mistake of [{ outcome: "won" }, { foundTime: "31/01/2026" }, { name: "x".repeat(101) }]) {
    expect((await safet.post("/search/1", mistake)).status).toBe(422);
  }
  expect(safet.log.searches()[0]).toMatchObject({ name: "Bay", people: "A\nB", outcome: "false alarm" });
});

test("the drill plays only when asked, is marked everywhere, and leaves the real log alone", async () => {
  await using safet = openCase();
  expect(await safet.html("/drill")).not.toContain('id="drill"');
  await safet.post("/drill");
  safet.burst(NASA.hex);
  expect(await safet.text("/")).toMatch(/DRILL Simulated signals.*Drill: Test USA/);
  expect((await safet.get("/history.kml")).headers.get("content-disposition")).toContain("DRILL");
  await safet.post("/drill/stop");
  expect((await safet.post("/search/1", { drill: "true", notes: "pretend" })).status).toBe(409);
  expect(await safet.html("/")).not.toMatch(/drill/i);
  expect([safet.log.count({}), safet.log.searches()[0].notes]).toEqual([0, ""]);
});
