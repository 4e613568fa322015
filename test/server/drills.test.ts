import { expect, test } from "bun:test";
import { rangeAndBearing } from "../../src/common/position.ts";
import { parseRadioSpec } from "../../src/radio/spec.ts";
import { NASA, openCase, PHONE } from "../support/case.ts";
import { burstAt, distressHex } from "../support/reports.ts";

const BASE = { position: { lat: 48.39, lon: -4.49 } };

/** A browser that has opened a page of the hunt, and has the PIN. */
async function phoneOf(safet) {
  const cookie = (await safet.get("/", { peer: PHONE })).headers.get("set-cookie").split(";")[0];
  const init = { peer: PHONE, headers: { cookie } };
  const post = (path, form) => safet.post(path, { ...form, pin: safet.pages.access.pin }, init);
  const json = async (path) => (await safet.get(path, init)).json();
  return {
    post,
    json,
    text: (path) => safet.text(path, init),
    walkTo: ({ lat, lon }) => post("/map/place", { position: `${lat}, ${lon}` }),
    /** Opens Hunt. Returns a call that gives the next thing of a name on its stream. */
    async watch() {
      const reader = (await safet.get("/stream?view=hunt&target=121.775", init)).body.getReader();
      return async (name) => {
        for (;;) {
          const text = Buffer.from((await reader.read()).value).toString();
          if (text.startsWith(`event: ${name}`)) return text.slice(text.indexOf("data: ") + 6);
        }
      };
    },
  };
}

async function classOf(count) {
  const safet = openCase({ settings: BASE });
  await safet.post("/drill/hunt");
  const phones = await Promise.all(Array.from({ length: count }, () => phoneOf(safet)));
  const { beacon } = safet.station.drill.practice;
  return Object.assign(safet, { phones, beacon, trueDeg: rangeAndBearing(BASE.position, beacon).bearingDeg });
}

test("twelve phones share one meter, and each reads it through its own antenna", async () => {
  await using safet = await classOf(12);
  const streams = [];
  for (const [at, phone] of safet.phones.entries()) {
    streams.push(await phone.watch());
    await phone.post("/drill/aim", { bearing: ((safet.trueDeg + 360 + 30 * at) % 360).toFixed(1), north: "true" });
  }
  expect(new Set(safet.receiver.locks.map((lock) => JSON.stringify(lock))).size).toBe(1);
  safet.receiver.locks.length = 1;
  safet.receiver.read({ levelDb: 60, noiseDb: 0 });
  const levels = await Promise.all(streams.map(async (next) => JSON.parse(await next("reading")).levelDb));
  for (const [at, levelDb] of levels.entries())
    expect(Math.abs(levels[0] - levelDb - 10 * (1 - Math.cos((at * Math.PI) / 6)))).toBeLessThan(0.2);
  safet.pages.screens.redrawNow();
  expect(await streams[4]("screen")).toContain("Hunter 5");
  expect(await streams[11]("screen")).toContain("Hunter 12");
});

test("a phone walks and finds alone, the kiosk sees everyone, and the debrief tells the errors", async () => {
  await using safet = await classOf(2);
  const [one, two] = safet.phones;
  const take = (phone, offDeg, target = "121.775") =>
    phone.post("/bearings", { target, north: "true", bearing: ((safet.trueDeg + 360 + offDeg) % 360).toFixed(1) });
  await take(one, 4);
  await take(two, -20);
  await take(two, 0, "121.500");
  await one.walkTo(safet.beacon);
  safet.pass(30);
  expect(await one.text("/")).toMatch(/Hunter 1.*You have found/);
  expect(await two.text("/")).not.toContain("You have found");
  expect(await two.json("/api/status")).toMatchObject({
    position: BASE.position,
    practice: { found: null, others: [] },
  });
  const labels = ({ marks }) => marks.map(({ lines }) => lines[0]).filter((line) => line.startsWith("Hunter"));
  expect(labels(await two.json("/api/map"))).toEqual(["Hunter 2"]);
  expect(labels(await (await safet.get("/api/map")).json())).toEqual(["Hunter 1", "Hunter 2"]);
  expect((await one.json("/api/map?target=121.775")).hunt.trail.at(-1).warmth).toBe("hot");
  expect(await two.text("/drill/class")).toContain("Found by 1 of 2");
  expect(await two.text("/drill/class")).not.toMatch(/°|short/);

  expect((await safet.post("/drill/debrief", {}, { peer: PHONE })).status).toBe(403);
  await safet.post("/drill/debrief");
  expect((await two.json("/api/status")).practice.found).toEqual(safet.beacon);
  await safet.post("/drill/stop");
  expect(await safet.text("/drill/class")).toMatch(/DRILL.* short .*4° right.*20° left.*Nothing to hunt there/);
  expect(safet.log.count({})).toBe(0);
});

test("a new search hides the beacon anew, and undoing it brings the hunt back", async () => {
  await using safet = await classOf(1);
  const [phone] = safet.phones;
  await phone.walkTo(safet.beacon);
  safet.pass(30);
  await safet.post("/search/new");
  expect(await phone.text("/")).not.toContain("You have found");
  expect(safet.station.drill.practice.beacon).not.toEqual(safet.beacon);
  await safet.post("/search/resume");
  expect(await phone.text("/")).toContain("You have found");
});

test("a whole run that is a drill offers each, and starts it once on a clear screen", async () => {
  await using safet = openCase({ settings: { ...BASE, radios: ["drill"], homersHz: [121_650_000] }, drill: true });
  safet.homer("on");
  safet.burst(NASA.hex);
  expect(await safet.text("/more")).toContain("Drill: a hunt");
  expect((await safet.html("/drill")).match(/action="\/drill/g)).toHaveLength(6);
  const drawn = { search: 1, drill: true };
  const taps = await Promise.all([1, 2].map(() => safet.post("/drill/crew", drawn)));
  expect(taps.map(({ status }) => status)).toEqual([303, 303]);
  const { search, signals } = safet.station.status();
  expect([search, signals.beacons, signals.homers, signals.alarms]).toEqual([2, [], [], []]);
  expect(signals.rollCall.map(({ name }) => name)).toEqual(["Capsule", "Alpha", "Bravo", "Charlie", "Delta"]);
  expect(safet.receiver.settings.homersHz).toContain(121_500_000);
  const { site } = parseRadioSpec(safet.receiver.settings.radios[0]);
  expect(rangeAndBearing(site, safet.station.drill.practice.beacon).rangeM).toBeLessThan(1);

  expect((await safet.post("/drill/hangar", drawn)).status).toBe(409);
  await safet.post("/drill/hangar", { ...drawn, search: 2 });
  const { marks } = await (await safet.get("/api/map")).json();
  const told = marks.find(({ kind }) => kind === "center");
  expect(rangeAndBearing(told, safet.station.drill.practice.beacon).rangeM).toBeWithin(499, 2001);
  expect(safet.station.status().signals.rollCall).toEqual([]);
});

test("another drill does not clear a real alarm from another case", async () => {
  await using safet = openCase({ settings: { radios: ["drill"] }, drill: true });
  safet.burst(distressHex(1, 10, 20));
  safet.relay("cutter", { drill: undefined });
  expect((await safet.post("/drill/hunt")).status).toBe(409);
  expect(safet.station.status().search).toBe(1);
});

test("a real beacon takes the screen from a class, even while its drill is being changed", async () => {
  await using safet = openCase({ settings: BASE });
  const real = safet.receiver;
  await safet.post("/drill/hunt");
  const phone = await phoneOf(safet);
  const switching = safet.station.drill.start("crew");
  real.report(burstAt(0, distressHex(1, 10, 20)));
  await switching;
  expect(await phone.json("/api/status")).toMatchObject({
    drill: false,
    practice: null,
    search: 1,
    position: BASE.position,
    signals: { alarms: [{ cause: "distress", origin: "real" }], rollCall: [] },
  });
});
