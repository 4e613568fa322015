import { expect, test } from "bun:test";
import { join } from "node:path";
import { declinationDeg } from "../../src/common/declination.ts";
import { rangeAndBearing, travel } from "../../src/common/position.ts";
import { readBearingTable } from "../../src/input/bearing-table.ts";
import { readIncoming } from "../../src/outputs/relay/incoming.ts";
import { followLevel } from "../../src/station/hunt/follow.ts";
import { NASA, NO_FIX, openCase, PHONE } from "../support/case.ts";
import { HILL, holds, takeBearings, walkIn } from "../support/hunts.ts";
import { lacksShared, lacksTool, sharedPath } from "../support/needs.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

const huntsOf = (safet) => safet.station.status().signals.hunts;
const bearingsIn = (safet) => safet.station.shown.logbook.log.events({ types: ["bearing"] }, 99);
const mapOf = async (safet, query = "") => (await safet.get(`/api/map${query}`)).json();

test("a homer has a card of its own, with its level, its trend and the way to Hunt", async () => {
  await using safet = openCase();
  safet.homer("on", { cn0DbHz: 44 });
  safet.pass(15);
  expect(await safet.text("/")).toMatch(/Homer 121.65 MHz Hunt weak, steady .* Level 44 dB-Hz/);
  safet.receiver.status.homers[0].cn0DbHz = 50;
  safet.pass(4);
  expect(await safet.text("/")).toContain("fair, rising");
  expect(await safet.html("/")).toMatch(/class="card"[^>]*href="\/hunt\?target=121.650"/);
  safet.loseRadio("Plug it in.");
  expect(await safet.text("/")).toMatch(/Hunt unknown .* Level –/);
  expect(await safet.text("/")).not.toContain("No beacon");
});

test("Hunt locks where the homer really is, and a touch on the waterfall picks another", async () => {
  await using safet = openCase();
  safet.homer("on", { frequencyHz: 121_656_100 });
  const stream = await safet.get("/stream?view=hunt");
  expect(safet.receiver.locks).toEqual([{ frequencyHz: 121_656_000, pulsed: false, listening: false }]);
  await stream.body.cancel();
  expect(safet.receiver.locks).toEqual([]);
  const picked = async (hz) => (await safet.get(`/hunt?hz=${hz}`)).headers.get("location");
  expect(await picked(121_655_000)).toBe("/hunt?target=121.650");
  expect(await picked(121_696_200)).toBe("/hunt?target=121.696");
  expect(await safet.text("/hunt?target=121.696")).toMatch(/Locked on 121.6960 MHz.*chops the sound/);
});

test("a beacon's meter reads its own bursts, and neither the noise between nor another beacon", async () => {
  await using safet = openCase();
  safet.burst(NO_FIX.hex);
  const levels = [];
  const stop = followLevel(safet.station, NO_FIX.id, ({ levelDb }) => levels.push(levelDb));
  for (const [hex, levelDb] of [
    [NO_FIX.hex, 52],
    [NASA.hex, 80],
    [NO_FIX.hex, 47],
  ]) {
    safet.pass(20);
    const t = safet.receiver.now();
    for (let tenth = -5; tenth < 12; tenth++)
      safet.receiver.read({ t: t + tenth / 10, levelDb: tenth > 0 && tenth < 6 ? levelDb : 27 });
    safet.burst(hex);
  }
  stop();
  expect(levels).toEqual([52, 47]);
});

test.skipIf(lacksShared("finding"))("declination is NOAA's", async () => {
  const rows = (await Bun.file(sharedPath("finding/wmm2025-declination.csv")).text()).trim().split("\n").slice(1);
  const low = rows
    .map((row) => row.split(",").map(Number))
    .filter(([, altitudeKm, lat]) => altitudeKm < 40 && Math.abs(lat) < 60);
  expect(low.length).toBeGreaterThan(15);
  for (const [year, , lat, lon, expected] of low) {
    expect(declinationDeg({ lat, lon }, (year - 1970) * 365.25 * 86_400_000)).toBeCloseTo(expected, 0);
  }
});

test("a magnetic bearing is made true, from the case's position, and bad ones are refused", async () => {
  await using safet = openCase();
  const add = (form, init) =>
    safet.post("/bearings", { target: "121.500", north: "magnetic", bearing: "5", ...form }, init);
  expect(await (await add()).text()).toContain("has no position");
  // Newfoundland, where the compass points 17° west of north.
  await safet.post("/map/place", { position: "48.35, -53.98" });
  expect(await (await add()).text()).toBe("Added 348°T (005°M) to 121.500 MHz, from where the case was placed.");
  expect(await (await add({ bearing: "005,0 °T", method: "body fade" })).text()).toContain("Added 005°T to");
  for (const form of [
    { bearing: "361" },
    { bearing: "" },
    { north: "" },
    { method: "toString" },
    { target: "<b>" },
    { from: "x" },
  ]) {
    expect((await add(form)).status).toBe(400);
  }
  expect((await add({ drill: "true" })).status).toBe(409);
  expect((await add({}, { peer: PHONE })).status).toBe(403);
  expect(bearingsIn(safet).map(({ sigmaDeg }) => sigmaDeg)).toEqual([25, 35]);
});

test("an estimate is no position, and gives way to one that the beacon sends", async () => {
  await using safet = openCase();
  safet.burst(NO_FIX.hex);
  await takeBearings(safet, NO_FIX.id);
  expect(safet.station.shown.beacon(NO_FIX.id).fix).toBeNull();
  expect(await safet.text("/")).toContain("No position Estimate: near 57°06.6′N 003°40.2′W");
  expect(await safet.text(`/beacon/${NO_FIX.id}/alert`)).not.toContain("57");
  safet.burst("FFFE2F8C9DFE7018CCF024AD44F84ECA2A3C");
  expect(await safet.text("/")).not.toContain("Estimate");
  expect((await mapOf(safet)).marks.map(({ kind }) => kind)).toEqual([
    safet.station.shown.beacon(NO_FIX.id).category,
    "estimate",
  ]);
});

test("bearings, strikes and the trail outlive a restart from a digest, and a new search clears them", async () => {
  const folder = scratch();
  let before = null;
  {
    await using safet = openCase({ folder });
    safet.homer("on");
    walkIn(safet);
    await takeBearings(safet);
    await safet.post("/bearings/strike", { uid: bearingsIn(safet)[0].uid });
    const radio = { type: "radio", state: "ready", radio: "", detail: "", t: 0, time: null, station: "other" };
    safet.station.real.logbook.acceptRelayed(
      Array.from({ length: 500 }, () => ({ ...radio, uid: crypto.randomUUID() })),
    );
    before = (await mapOf(safet)).hunt;
    expect(before.bearings).toHaveLength(2);
    expect(before.trail.map(({ warmth }) => warmth)).toEqual(["cold", "cool", "warm", "hot"]);
  }
  await using safet = openCase({ folder });
  expect((await mapOf(safet)).hunt).toEqual(before);
  expect(await safet.text("/bearings")).toContain("Struck out");
  safet.station.shown.logbook.startSearch();
  expect(huntsOf(safet)).toEqual([]);
});

test("a form that is sent before its script has loaded leads back to its page", async () => {
  await using safet = openCase();
  await takeBearings(safet);
  const headers = { accept: "text/html", referer: "http://localhost/bearings" };
  const response = await safet.post("http://localhost/bearings/strike", { uid: bearingsIn(safet)[0].uid }, { headers });
  expect([response.status, response.headers.get("location")]).toEqual([303, headers.referer]);
  expect(await safet.text("/bearings")).toContain("Struck out");
});

test("another case's bearings count in any order of arrival, unless they are a drill's", async () => {
  await using sender = openCase();
  await takeBearings(sender);
  await sender.post("/bearings/strike", { uid: bearingsIn(sender)[1].uid });
  const sent = (more) =>
    sender.log
      .events({}, 9)
      .map(
        (event) =>
          readIncoming("safet/team-2/events", JSON.stringify({ ...event, logId: "00112233", ...more?.(event) }), null)
            .event,
      );
  await using safet = openCase();
  safet.station.real.logbook.acceptRelayed(sent(({ uid }) => ({ drill: true, uid: `drill-${uid}` })));
  expect((await mapOf(safet, "?target=121.650")).hunt.bearings).toEqual([]);
  for (const event of sent().reverse()) safet.station.real.logbook.acceptRelayed([event]);
  expect(huntsOf(safet).find(({ origin }) => origin === "real").estimate).toEqual(huntsOf(sender)[0].estimate);
  expect(sent(() => ({ sigmaDeg: 0 })).slice(0, 3)).toEqual(Array(3).fill(undefined));
});

test("a case at rest, or with no GPS, leaves no trail", async () => {
  await using safet = openCase({ settings: { position: HILL.truth } });
  safet.homer("on");
  safet.pass(60);
  expect(safet.log.count({ types: ["trail"] })).toBe(0);
  safet.station.whereabouts.takeFix(HILL.truth);
  safet.pass(60);
  expect(safet.log.count({ types: ["trail"] })).toBe(1);
  expect(huntsOf(safet)).toEqual([]);
});

test.skipIf(lacksTool("xmllint", "ogrinfo") || lacksShared("schemas"))(
  "the exports and the report hold the hunt",
  async () => {
    await using safet = openCase();
    safet.homer("on");
    walkIn(safet);
    await takeBearings(safet);
    await safet.post("/bearings", { target: "121.650", north: "true", bearing: "222" });
    await safet.post("/bearings/strike", { uid: bearingsIn(safet)[3].uid });
    const { features } = await (await safet.get("/history.geojson")).json();
    const byType = Object.groupBy(features, ({ properties }) => properties.type);
    expect(Object.values(byType).map(({ length }) => length)).toEqual([3, 1, 1, 4]);
    expect(holds(byType.region[0].geometry, HILL.truth)).toBe(true);
    for (const extension of ["kml", "gpx"]) {
      const path = join(safet.folder, `history.${extension}`);
      await Bun.write(path, await safet.html(`/history.${extension}`));
      const read = await Bun.$`ogrinfo -al -q ${path}`.text();
      for (const name of ["ESTIMATE for 121.650 MHz", "95 % region", "Bearing 277°T", "121.650 MHz hot"])
        expect(read).toContain(name);
      expect(read).not.toContain("222°T");
    }
    await Bun.$`xmllint --nonet --noout --schema ${sharedPath("schemas/ogckml22.xsd")} history.kml`
      .cwd(safet.folder)
      .quiet();
    expect(await safet.html("/history.kml?kind=distress")).not.toContain("ESTIMATE");
    expect(await safet.html("/history.csv?kind=bearing")).toContain(",121.650,57.109,-3.656,277,25,yagi,");
    expect(
      readBearingTable((await safet.html("/bearings.csv")).replaceAll("\r", "")).map(({ bearing }) => bearing.from),
    ).toEqual(HILL.places);
    expect(await safet.text("/search/1/report")).toMatch(
      /Hunt for 121.650 MHz Estimate near 57°06.6′N.*trail has 20 points.*Struck out/,
    );
    expect(await safet.html("/search/1/report.csv")).toMatch(/,121\.650,3,57\.1\d+,-3\.6\d+,\d+,\d+,20,hunt,/);
  },
);

test("the drill's hunt follows the antenna and the walk, is found, and moves nothing real", async () => {
  await using safet = openCase({ settings: { position: HILL.truth } });
  await safet.post("/drill/hunt");
  const strongestDeg = async () => {
    let [east, north] = [0, 0];
    for (const bearing of [0, 90, 180, 270]) {
      await safet.post("/drill/aim", { bearing, north: "true" });
      const { levelDb } = safet.station.drill.practice.readingFor("", "121.775", { levelDb: 60, noiseDb: 0 });
      east += levelDb * Math.sin((bearing * Math.PI) / 180);
      north += levelDb * Math.cos((bearing * Math.PI) / 180);
    }
    return (Math.atan2(east, north) * 180) / Math.PI;
  };
  safet.pass(1);
  const goal = travel(HILL.truth, await strongestDeg(), 2000);
  await safet.post("/map/place", { position: `${goal.lat}, ${goal.lon}` }, { peer: PHONE });
  for (let step = 0; step < 30; step++) safet.pass(1);
  expect(rangeAndBearing(HILL.truth, safet.station.status().practice.found).rangeM).toBeGreaterThan(800);
  expect(await safet.text("/")).toContain("You have found");
  await safet.post("/bearings", { target: "121.775", north: "true", bearing: "10" });
  expect(bearingsIn(safet)).toMatchObject([{ drill: true }]);
  await safet.post("/drill/stop");
  expect(safet.station.status()).toMatchObject({ position: HILL.truth, practice: null, signals: { hunts: [] } });
  expect(safet.log.count({})).toBe(0);
});

test("the card is read in the team's form, and doubts a position beyond radio range", async () => {
  await using safet = openCase({ settings: { position: { lat: 38.97, lon: -76.88 } } });
  safet.burst(NASA.hex);
  const forms = {
    decimal: "38.999, -76.841",
    utm: "18S 340600E 4318300N",
    mgrs: "18S UJ 405 182",
    minutes: "38°59.93′N 076°50.47′W",
  };
  for (const [position_format, place] of Object.entries(forms)) {
    await safet.post("/settings", { position_format });
    expect(await safet.text("/")).toContain(`${NASA.id} ${place} 046°T 4.7 km (2.5 NM) ±62 m Heard`);
  }
  safet.relay("far", { hexId: NO_FIX.id, lat: 10 });
  expect(await safet.text("/")).not.toContain("radio range");
  safet.burst(distressHex(1, 10, 20));
  expect(await safet.text("/")).toContain("Heard here, but beyond radio range");
  await using boat = openCase();
  boat.ais({ mmsi: "972123456", device: "man overboard" });
  expect(await boat.html("/")).toMatch(
    /<strong>Man overboard<\/strong>.*class="badge"[^>]*><svg.*?<\/svg> Man overboard/s,
  );
});

test("the French exercise homer is one touch, either way", async () => {
  await using safet = openCase();
  await safet.post("/settings", { french_homer: "add" });
  expect(safet.station.settings.current.homersHz).toEqual([121_375_000, 121_500_000, 121_650_000, 121_775_000]);
  expect(await safet.text("/settings")).toContain("Drop French");
  await safet.post("/settings", { french_homer: "drop" });
  expect(safet.station.settings.current.homersHz).toEqual([121_500_000, 121_650_000, 121_775_000]);
});
