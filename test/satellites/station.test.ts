import { describe, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { travel } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { newsOfDetection } from "../../src/decoder/cues.ts";
import { readRegions, regionsAt } from "../../src/input/regions.ts";
import { cursorOnTarget } from "../../src/outputs/alerts/cursor-on-target.ts";
import { sightingAlert } from "../../src/satellites/outputs/alert.ts";
import { sightingsIn } from "../../src/satellites/sightings/follower.ts";
import { GroundStation } from "../../src/satellites/station/ground-station.ts";
import { watchSatellites } from "../../src/satellites/station/watch.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { targetsOf } from "../../src/tracking/hunt/targets.ts";
import { Tracker } from "../../src/tracking/tracker.ts";
import { publicJson, say } from "../../src/words/say.ts";
import { givePin, launchChromium, openScreen, SCREENS } from "../support/browser.ts";
import { openCase, PHONE } from "../support/case.ts";
import { EPOCH_MS, passesAt, TLE } from "../support/doppler-passes.ts";
import { caseWith } from "../support/handing-off.ts";
import { lacksShared, lacksTool } from "../support/needs.ts";
import { eventsOf, relay } from "../support/relayed.ts";
import { burstAt, distressHex, handClock, logbookWith, POWER_ON_UTC_MS } from "../support/reports.ts";
import { scratch, startReceiver, until } from "../support/safet.ts";
import { countOf, validate } from "../support/xml.ts";

const HERE = { lat: 50.8, lon: -1.2 };
const TRUTH = travel(HERE, 180, 60_000);
// The counter wraps between the beacon's first pass and its second.
const PASSES = passesAt(TRUTH, new Random(1), { fromMs: EPOCH_MS - 12 * 3_600_000 }).filter(
  ({ length }) => length > 10,
);
const ZERO_MS = PASSES[0].at(-1).utcMs + 600_000 - 20 * 2 ** 23;
const HEX = distressHex(7);
const ID = "2DCDF3800EFFBFF";

const tickOf = (utcMs) => Math.round((utcMs - ZERO_MS) / 20) % 2 ** 23;

function downlink(hex, { utcMs, hz = 406_030_000, live = false }, t = 0) {
  const noted = { tick: tickOf(utcMs), live, uplinkHz: hz, uplinkCn0DbHz: 45.2, uplinkDbm: -120 };
  return { type: "downlink", t, frequencyHz: 1544.5e6, offsetHz: 0, cn0DbHz: 55, hex, rawHex: hex, ...noted };
}

const replayOf = (points, hex = HEX) => points.toReversed().map((point) => downlink(hex, point));
const minutesAgo = (minutes) => ({ utcMs: POWER_ON_UTC_MS - 60_000 * minutes });

function saved(name, text) {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

const box = (west, south, east, north) => [
  [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ],
];
const feature = (name, coordinates) => ({
  type: "Feature",
  properties: { name },
  geometry: { type: "Polygon", coordinates },
});
const REGIONS = saved(
  "regions.geojson",
  JSON.stringify({ type: "FeatureCollection", features: [feature("Solent <MRCC>", box(-4, 49, 2, 52))] }),
);
const LOCATING = { elementsPath: saved("test.tle", TLE), counterZeroMs: ZERO_MS };

/** Tells a station these reports, and lets a ground station work on them. Returns its warnings. */
function receive(logbook, reports, settings = LOCATING) {
  const ground = new GroundStation(logbook, { ...DEFAULT_SETTINGS, ...settings });
  const stop = logbook.onEvent.add((event) => ground.take(event, 0));
  for (const report of reports) logbook.accept(report);
  Array.from(ground.settle());
  stop();
  return ground.warnings.map((each) => say(each));
}

function watchingCase(settings) {
  const safet = openCase({ settings: { position: HERE, ...settings } });
  const stop = watchSatellites(safet.station);
  const close = safet[Symbol.asyncDispose];
  safet.pass(2);
  return Object.assign(safet, {
    signals: () => safet.station.status().signals,
    [Symbol.asyncDispose]: () => Promise.resolve(stop()).then(close),
  });
}

describe("what a satellite heard", () => {
  const near = distressHex(7, TRUTH.lat, TRUTH.lon);

  test.each([
    ["from its memory", (hex) => downlink(hex, minutesAgo(200))],
    ["through its repeater", (hex) => burstAt(0, hex, { frequencyHz: 1_544_190_000 })],
  ])("%s is not radiating here, steers nothing, and alarms only in the area", async (_, heard) => {
    await using safet = watchingCase({ alarmRadiusKm: 100 });
    expect(newsOfDetection(heard(near), [])).toBeNull();
    for (const hex of [distressHex(8, -33, 151), distressHex(9)]) safet.receiver.report(heard(hex));
    expect(safet.signals()).toMatchObject({ beaconState: "not heard", beacons: [], alarms: [], sightingCount: 2 });
    safet.receiver.report(heard(near));
    expect(safet.signals()).toMatchObject({ beaconState: "not heard", alarms: [{ level: "alarm", beaconId: ID }] });
    expect(targetsOf(safet.signals())).toEqual([]);
    expect(await safet.text("/")).toMatch(/Distress beacon By satellite.*2 beacons heard by satellite/);
    const unplaced = await safet.html("/sightings/2DCDF38012FFBFF/alert.xml");
    expect([unplaced.includes("Position: none sent"), /50\.8|stationPosition|<area>/.test(unplaced)]).toEqual([
      true,
      false,
    ]);
    safet.acknowledge();
    for (const path of ["/history", "/history.kml", "/history.gpx", "/history.csv", "/sightings"]) {
      expect(await safet.html(path)).toContain(ID);
    }
    expect(await safet.html("/sightings")).toMatch(/rows\.css.*class="row"/s);
    safet.receiver.report(heard(near));
    expect(safet.signals().alarms).toEqual([]);
    safet.pass(3 * 86_400);
    safet.receiver.report({ ...heard(near), t: safet.receiver.now() });
    expect(safet.signals().alarms).toHaveLength(1);
  });

  test("alarms nowhere until an area is set, which the screen says", async () => {
    await using safet = watchingCase({ repeaterHz: 1_544_185_000 });
    safet.receiver.report(downlink(near, minutesAgo(5)));
    await until(() => publicJson(safet.station.warnings.lines).includes("Set an alarm radius or area"));
    expect(safet.signals().alarms).toEqual([]);
    await safet.post("/settings", { alarm_area_file: REGIONS });
    expect(safet.signals().alarms).toHaveLength(1);
    const line = saved("line.json", '{"type":"LineString"}');
    expect(await (await safet.post("/settings", { alarm_area_file: line })).text()).toContain("it holds no polygon");
    await safet.station.applySettings({ ...safet.station.settings.current, alarmAreaPath: line });
    await until(() => publicJson(safet.station.warnings.lines).includes("it holds no polygon"));
  });

  test("never moves the same beacon as it is heard here, and is dated by its tick", () => {
    const older = distressHex(7, 10, 10);
    const logbook = logbookWith([
      burstAt(0, distressHex(7, 50, -1)),
      downlink(distressHex(8), { ...minutesAgo(0), live: true }),
      downlink(near, minutesAgo(180)),
      downlink(older, minutesAgo(190)),
    ]);
    const { beacons, sightings } = logbook.picture(null);
    expect(beacons).toMatchObject([{ id: ID, count: 1, fix: { lat: 50 } }]);
    expect(sightings.find(({ id }) => id === ID)).toMatchObject({
      fix: { lat: expect.closeTo(TRUTH.lat) },
      heard: { ageS: 10_800 },
    });
  });
});

describe("Doppler location", () => {
  const sightingAt = (logbook) => logbook.picture(null).sightings.find(({ id }) => id === ID);

  test("gives two candidates on the map and in the alert, and a second pass leaves one", async () => {
    await using safet = watchingCase({ alarmRadiusKm: 100, regionsPath: REGIONS });
    const drawn = async () => {
      const { marks, hunt } = await (await safet.get("/api/map")).json();
      return [marks.filter(({ kind }) => kind === "estimate").length, hunt.region.coordinates.length];
    };
    receive(safet.station.real.logbook, replayOf(PASSES[0]));
    expect([await drawn(), safet.signals().alarms.length]).toEqual([[2, 2], 1]);
    expect(await safet.html(`/sightings/${ID}/alert.txt`)).toMatch(
      /two possible positions.*position A: .*position B: .*Rescue region: Solent <MRCC>, for A; none of those on file, for B/s,
    );
    expect(await safet.html(`/sightings/${ID}/alert`)).toContain("Solent &lt;MRCC&gt;");
    receive(safet.station.real.logbook, replayOf([...PASSES[0], ...PASSES[1]]));
    expect([await drawn(), safet.log.count({ types: ["doppler"] })]).toEqual([[1, 1], 2]);
    expect(await safet.html(`/sightings/${ID}/alert.txt`)).toMatch(/confirmed position.*Doppler position: 50°1\d/s);
    safet.station.real.logbook.startSearch();
    expect((await safet.get(`/beacon/${ID}`)).headers.get("location")).toBe(`/sightings/${ID}`);
    expect(await safet.text(`/sightings/${ID}`)).toContain("Doppler: confirmed position");
  });

  test.skipIf(lacksTool("xmllint") || lacksShared("schemas"))(
    "makes valid CAP and KML, with both candidates",
    async () => {
      await using safet = watchingCase({});
      receive(safet.station.real.logbook, replayOf(PASSES[0]));
      const [cap, kml] = [await safet.html(`/sightings/${ID}/alert.xml`), await safet.html("/history.kml")];
      expect([validate(cap, "cap12.xsd"), countOf(cap, "area")]).toEqual(["- validates", 2]);
      expect([validate(kml, "ogckml22.xsd"), countOf(kml, "Polygon")]).toEqual(["- validates", 2]);
    },
  );

  test("gives no position without the counter's date, and says why", () => {
    const logbook = logbookWith([]);
    expect(receive(logbook, replayOf(PASSES[0]), { ...LOCATING, counterZeroMs: null }).join()).toContain(
      "counter_zero is not set",
    );
    expect(JSON.parse(publicJson(sightingAt(logbook)))).toMatchObject({
      doppler: null,
      reason: expect.stringContaining("has no date"),
    });
  });

  test("dates the counter by the user's own reference beacon", () => {
    const [logbook, pages] = [logbookWith([]), { lat: 60, lon: 20 }];
    const points = passesAt(pages, new Random(2), { hours: 5 }).find(({ length }) => length > 10);
    const settings = { ...LOCATING, counterZeroMs: null, referenceHexId: "2DCDF38010FFBFF", referencePosition: pages };
    expect(receive(logbook, [...replayOf(points, distressHex(8)), ...replayOf(PASSES[0])], settings)).toEqual([]);
    expect(sightingAt(logbook).doppler.candidates[0]).toMatchObject({
      lat: expect.closeTo(TRUTH.lat, 1),
      lon: expect.closeTo(TRUTH.lon, 1),
    });
  });

  test("takes a position back when a live message shows the typed date to be wrong", () => {
    const [logbook, settings] = [logbookWith([]), { ...LOCATING, counterZeroMs: ZERO_MS - 3_600_000 }];
    receive(logbook, replayOf(PASSES[0]), settings);
    expect(sightingAt(logbook).doppler).not.toBeNull();
    expect(receive(logbook, [downlink(distressHex(8), { ...minutesAgo(0), live: true })], settings).join()).toContain(
      "3600 s out",
    );
    expect(sightingAt(logbook).doppler).toBeNull();
  });

  const OTHER = {
    NORAD_CAT_ID: 90002,
    EPOCH: "2026-01-31T06:10:00",
    MEAN_MOTION: 14.215,
    ECCENTRICITY: 0.0001,
    INCLINATION: 98.7,
    RA_OF_ASC_NODE: 115,
    ARG_OF_PERICENTER: 147,
    MEAN_ANOMALY: 248.5,
    BSTAR: 0,
  };

  test.each([
    ["another satellite's", OTHER, ZERO_MS],
    ["another satellite's, with its counter", OTHER, ZERO_MS + 3_600_000],
    ["later", { ...OTHER, NORAD_CAT_ID: 90001 }, ZERO_MS],
  ])("a pass keeps its elements after a restart, though those pasted since are %s", (_, omm, counterZeroMs) => {
    const path = join(scratch(), "log.db");
    const first = logbookWith([], { path });
    receive(first, replayOf(PASSES[0].slice(1)));
    const [before] = sightingAt(first).doppler.candidates;
    first.log.close();
    const logbook = logbookWith([], { path });
    const settings = { elementsPath: saved("other.json", JSON.stringify(omm)), counterZeroMs };
    receive(logbook, [], settings);
    expect(sightingAt(logbook).doppler.candidates[0]).toEqual(before);
    receive(logbook, replayOf(PASSES[0].slice(0, 1)), settings);
    expect(eventsOf(logbook).findLast(({ type }) => type === "doppler").bursts).toBe(PASSES[0].length);
    receive(logbook, [downlink(distressHex(8), { ...minutesAgo(0), live: true })], settings);
    const { lat, lon } = sightingAt(logbook).doppler.candidates[0];
    expect([lat, lon]).toEqual([expect.closeTo(before.lat, 1), expect.closeTo(before.lon, 1)]);
  });

  test.skipIf(lacksTool("chromium"))("elements pasted on a phone leave the kiosk's distress where it was", async () => {
    const path = join(scratch(), "log.db");
    const first = logbookWith([], { path });
    receive(first, replayOf(PASSES[0]));
    first.log.close();
    const config = saved(
      "safet.toml",
      `position = "50.8, -1.2"\nalarm_radius_km = 100\nelements_file = "${LOCATING.elementsPath}"
      counter_zero = "${new Date(ZERO_MS).toISOString()}"`,
    );
    const start = () => startReceiver(["--radio", "none", "--db", path, "--config", config]);
    const located = async (receiver) => {
      const { sightings, alarms } = (await receiver.status()).signals;
      return [sightings[0].doppler.candidates, alarms.some(({ beaconId }) => beaconId === ID)];
    };
    await using browser = await launchChromium();
    await using receiver = await start();
    const before = await located(receiver);
    expect(before).toMatchObject([[{}, {}], true]);
    await using kiosk = await openScreen(browser, receiver.url);
    await using phone = await openScreen(browser, receiver.url, { viewport: SCREENS.phone, asPhone: true });
    await phone.page.goto("/passes");
    await phone.page.fill("#elements", JSON.stringify({ ...OTHER, OBJECT_NAME: "OTHERSAT" }));
    await phone.page.locator("form:has(#elements)").evaluate((form) => form.requestSubmit());
    await givePin(phone, receiver.url);
    await phone.page
      .getByText("OTHERSAT rises")
      .or(phone.page.getByRole("cell", { name: "OTHERSAT" }))
      .first()
      .waitFor();
    await kiosk.page.goto("/");
    await kiosk.page.getByText("By satellite").first().waitFor();
    expect(await located(receiver)).toEqual(before);
    await receiver.stop();
    await using restarted = await start();
    expect(await located(restarted)).toEqual(before);
  });

  test("a link into an earlier search shows that search's position", async () => {
    await using safet = watchingCase({});
    for (const lat of [51, 52]) {
      safet.receiver.report(downlink(distressHex(7, lat, -1), minutesAgo(60 - lat)));
      safet.station.real.logbook.startSearch();
    }
    const [link] = /\/sightings\/\w+\?search=1/.exec(await safet.html("/history?search=1"));
    expect(await safet.text(link)).toMatch(/from search 1.*51°00/);
    expect(await safet.text(`/sightings/${ID}/alert.txt?search=1`)).toContain("51°00");
  });

  test("is the same at another station, and after a restart from the tracker's digest", () => {
    const [logbook, other] = [logbookWith([]), logbookWith([], { clock: handClock({ bootKey: "other" }) })];
    receive(logbook, replayOf([...PASSES[0], ...PASSES[1]]));
    relay(other, "shore", eventsOf(logbook));
    expect(sightingAt(other).doppler).toEqual(sightingAt(logbook).doppler);
    const restored = new Tracker(() => []);
    restored.restore(logbook.tracker.digest(), new Map(eventsOf(logbook).map((event) => [event.uid, event])));
    expect(sightingsIn(restored).all()).toEqual(sightingsIn(logbook.tracker).all());
  });

  test("is handed on only from inside the area, and ATAK is shown both candidates", async () => {
    const posts = [];
    await using server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: async (request) => new Response(`${posts.push(await request.json())}`),
    });
    await using safet = await caseWith({
      webhookUrl: server.url.href,
      position: HERE,
      alarmRadiusKm: 100,
      regionsPath: REGIONS,
    });
    const stop = watchSatellites(safet.station);
    receive(safet.main, [downlink(distressHex(8, -33, 151), minutesAgo(9)), ...replayOf(PASSES[0])]);
    await until(() => posts.length > 0);
    stop();
    expect(posts).toMatchObject([
      { hexId: ID, position: null, stationPosition: null, message: expect.stringContaining("Rescue region") },
    ]);
    const sightings = sightingsIn(safet.main.tracker);
    const events = cursorOnTarget(sightingAlert(sightings.all()[0], "boat"), "boat");
    expect(events.map((xml) => / type="(.*?)".*callsign=".* (Doppler \w)/.exec(xml).slice(1).join(" "))).toEqual([
      "b-a-o-tbl Doppler A",
      "a-n-G Doppler A",
      "a-n-G Doppler B",
    ]);
  });
});

test("an alert for a beacon that is heard here names its rescue region too", async () => {
  await using safet = watchingCase({ regionsPath: REGIONS });
  safet.burst(distressHex(7, 50, -1));
  safet.burst(distressHex(8));
  expect(await safet.html(`/beacon/${ID}/alert.txt`)).toContain("Rescue region: Solent");
  expect(await safet.html("/beacon/2DCDF38010FFBFF/alert.txt")).toContain("Rescue region of the station: Solent");
});

test("regions may have holes and parts, and must be in degrees", () => {
  const geometry = {
    type: "MultiPolygon",
    coordinates: [[...box(0, 0, 10, 10), ...box(4, 4, 6, 6)], box(170, 0, 190, 10)],
  };
  const regions = readRegions(
    JSON.stringify({ type: "Feature", properties: { code: "x", SRR_NAME: "Two" }, geometry }),
  );
  expect([1, 5, -175].map((lon) => regionsAt(regions, { lat: 5, lon }))).toEqual([["Two"], [], ["Two"]]);
  expect(() => readRegions(JSON.stringify(feature("Metres", box(0, 0, 4e5, 5e6))))).toThrow("WGS 84");
});

test("pasted elements give the coming passes; a mistake or a missing PIN loses nothing", async () => {
  await using safet = watchingCase({});
  expect(await safet.text("/passes")).toContain("Passes need orbital elements");
  const spoilt = await safet.post("/passes", { elements: TLE.replace("98.7", "98.8") });
  expect([spoilt.status, await spoilt.text()]).toEqual([422, expect.stringMatching(/fails its checksum.*98\.8/s)]);
  expect((await safet.post("/passes", { elements: TLE }, { peer: PHONE })).ok).toBe(false);
  expect(safet.station.settings.current.elementsPath).toBeNull();
  await safet.post("/passes", { elements: TLE.replace("TESTSAT", "<b>TESTSAT") });
  expect(await safet.text("/passes")).toMatch(/&lt;b&gt;TESTSAT rises in .*\d{3}°T, \d+° up/);
  safet.pass(10 * 86_400);
  expect(await safet.text("/passes")).toContain("10 days old");
});
