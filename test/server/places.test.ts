import { describe, expect, test } from "bun:test";
import { travel } from "../../src/common/position.ts";
import { NO_FIX, openCase, PHONE } from "../support/case.ts";
import { HILL, trueBearingDeg } from "../support/hunts.ts";
import { scratch } from "../support/safet.ts";

const BASE = { lat: 57.2, lon: -3.8 };
const [HERE] = HILL.places;
const [ONE, OTHER] = ["a", "b"].map((letter) => letter.repeat(20));

const fixAt = (place, more) => JSON.stringify({ ...place, accuracyM: 8, ageS: 1, ...more });
const add = (safet, form) =>
  safet.post("/bearings", { target: "121.500", bearing: "10", north: "true", asks: "yes", ...form });
const bearingsOf = (safet) => [...safet.station.shown.logbook.log.events({ types: ["bearing"] }, 99)];
const lend = (safet, phone, fix, more) => safet.post("/phone/lend", { phone, fix, ...more });
const report = async (safet, phone, fix = "", more = {}) =>
  (await (await safet.post("/phone/fix", { phone, fix, ...more }, { peer: PHONE })).json()).ended;

describe("a bearing's place", () => {
  test("is the phone's, with its accuracy and age, unless that is rough or older than the case's", async () => {
    await using safet = openCase();
    safet.station.whereabouts.takeFix(BASE, 4);
    for (const more of [{}, { accuracyM: 900 }, { ageS: 300 }]) await add(safet, { fix: fixAt(HERE, more) });
    expect(bearingsOf(safet)).toMatchObject([
      { from: HERE, fromSource: "phone", fromAccuracyM: 8, fromAgeS: 1 },
      { from: BASE, fromSource: "gps", fromAccuracyM: 4 },
      { from: BASE, fromSource: "gps" },
    ]);
    expect(await safet.text("/bearings")).toContain("(a phone&#39;s GPS, ±8 m, 1 s old)");
    expect((await add(safet, { fix: fixAt({ lat: 91, lon: 0 }) })).status).toBe(400);
  });

  test("that was typed a while ago, or is a phone's old fix, is asked about first", async () => {
    await using safet = openCase();
    await safet.post("/position", { position: "57.2, -3.8" });
    expect((await add(safet)).status).toBe(201);
    safet.pass(2400);
    const asked = await add(safet);
    expect([asked.status, asked.headers.get("x-asks")]).toEqual([409, "true"]);
    expect(await asked.text()).toContain("(typed, 40 min old)?");
    expect(await (await add(safet, { fix: fixAt(HERE, { ageS: 300 }) })).text()).toContain("5 min old)?");
    expect(bearingsOf(safet)).toHaveLength(1);
    // A program cannot be asked.
    expect((await add(safet, { asks: "" })).status).toBe(201);
    expect(bearingsOf(safet)[1]).toMatchObject({ fromSource: "typed", fromAgeS: 2400 });
    expect((await add(safet, { still: "yes" })).status).toBe(201);
    expect((await add(safet)).status).toBe(201);
  });

  test("in the drill's hunt is the drill's, wherever the phone is", async () => {
    await using safet = openCase({ settings: { position: BASE } });
    await safet.post("/drill/hunt");
    await add(safet, { fix: fixAt(HERE) });
    expect(bearingsOf(safet)).toMatchObject([{ from: BASE, fromSource: "drill" }]);
    expect((await lend(safet, ONE, fixAt(HERE))).status).toBe(409);
  });

  test("may be radioed, under the team's name, and one that disagrees is marked", async () => {
    await using safet = openCase();
    const radio = (team, from, offDeg = 0) =>
      add(safet, { team, from: `${from.lat} ${from.lon}`, bearing: (trueBearingDeg(from) + offDeg) % 360 });
    for (const from of HILL.places) await radio("Team\n<b>2", from);
    expect(await safet.text("/bearings")).not.toContain("Disagrees");
    expect(await (await radio("Hill 3", travel(HILL.truth, 20, 900), 180)).text()).toContain("from Hill 3.");
    const page = await safet.text("/bearings");
    expect(page.match(/Disagrees with the rest by \d+° [^)]*\)/g)).toEqual([expect.stringContaining("by Hill 3")]);
    expect(page).toContain("radioed by Team &lt;b&gt;2");
    expect(await (await safet.get("/bearings.csv")).text()).toContain("radioed,,Hill 3");
    // Never the case's own place.
    safet.station.whereabouts.takeFix(BASE);
    expect((await add(safet, { team: "Hill 3", from: " " })).status).toBe(400);
    expect((await radio(" ", HERE)).status).toBe(400);
  });
});

describe("a typed place", () => {
  test("keeps its age across a restart, and one from the settings' file has none", async () => {
    const options = { folder: scratch(), settings: { position: BASE } };
    {
      await using safet = openCase(options);
      expect(safet.station.position).toEqual({ ...BASE, source: "typed", ageS: null });
      safet.station.whereabouts.takeFlag();
    }
    await using safet = openCase(options);
    safet.pass(500);
    safet.station.whereabouts.takeFlag();
    expect(safet.station.position.ageS).toBe(500);
  });

  test("that is given again ends a last fix", async () => {
    await using safet = openCase({ settings: { position: BASE } });
    for (const fix of [HERE, null]) safet.station.whereabouts.takeFix(fix);
    await safet.post("/map/place", { position: "57.2, -3.8" });
    expect(safet.station.position).toMatchObject({ ...BASE, source: "touched", ageS: 0 });
  });

  test.each([
    ["yes", /Heard from: 57°12.*Place: typed, confirmed/, { ageS: 0 }],
    ["no", /Heard from: the station does not know/, null],
  ])("is asked about over an alert, and %s decides what it says", async (there, words, position) => {
    await using safet = openCase();
    await safet.post("/position", { position: "57.2, -3.8" });
    safet.pass(2400);
    safet.burst(NO_FIX.hex);
    safet.homer("on");
    const paths = [`/beacon/${NO_FIX.id}/alert`, "/homers/alert"];
    for (const path of paths)
      expect(await safet.text(path)).toMatch(/Is the case still at .*Place: typed, 40 min old, NOT CONFIRMED/);
    await safet.post("/position/answer?search=1", { place: "57.2, -3.8", there, still: "yes" });
    for (const path of paths) {
      expect(await safet.html(`${path}.txt`)).toMatch(words);
      expect(await safet.html(path)).not.toContain("place-question");
    }
    expect(safet.station.position).toEqual(position && expect.objectContaining(position));
  });

  test.each([
    [{ there: "yes" }, { ageS: 0 }],
    [{ there: "no" }, null],
    [{ there: "no", place: "1, 1" }, { ageS: null }],
    [{}, { ageS: null }],
  ])("passes into a new search on %j as %j", async (answer, position) => {
    await using safet = openCase();
    await safet.post("/position", { position: "57.2, -3.8" });
    safet.pass(30);
    expect(await safet.text("/search/new")).toContain("(typed, 30 s old)?");
    await safet.post("/search/new", { place: "57.2, -3.8", ...answer });
    expect(safet.station.position).toEqual(position && expect.objectContaining(position));
    await safet.post("/position", {
      position: /name="position"[^>]*value="([^"]*)/.exec(await safet.html("/position"))[1],
    });
    expect(safet.station.position).toMatchObject({ ...BASE, ageS: 0 });
  });
});

describe("a phone that is with the case", () => {
  test("needs the PIN and a good fix, and then gives the case its place and time", async () => {
    await using safet = openCase({ timeIsSet: false, settings: { position: BASE } });
    expect((await safet.post("/phone/lend", { phone: ONE, fix: fixAt(HERE) }, { peer: PHONE })).status).toBe(403);
    expect(await report(safet, ONE, fixAt(HERE))).toContain("no longer follows");
    for (const fix of ["", fixAt(HERE, { accuracyM: 2000 }), fixAt(HERE, { ageS: 600 })])
      expect((await lend(safet, ONE, fix)).status).toBe(409);
    expect(safet.station.position.source).toBe("typed");
    await lend(safet, ONE, fixAt(HERE));
    expect(await report(safet, ONE, fixAt(HILL.truth), { utcMs: Date.UTC(2027, 0, 5) })).toBeNull();
    expect(safet.station.status().clock).toMatchObject({ source: "phone", time: "2027-01-05T00:00:00.000Z" });
    safet.burst(NO_FIX.hex);
    expect(await safet.html(`/beacon/${NO_FIX.id}/alert.txt`)).toMatch(/57.11.*Place: a phone's GPS, ±8 m, 1 s old\n/);
  });

  test("leaves a last fix and a warning when it has no sky, and goes on after a tunnel", async () => {
    await using safet = openCase();
    await lend(safet, ONE, fixAt(HERE));
    for (let count = 0; count < 4; count++) {
      safet.pass(30);
      await report(safet, ONE, fixAt(BASE, { accuracyM: 1500 }));
    }
    expect(safet.station.position).toMatchObject({ ...HERE, source: "last fix", ageS: 121 });
    expect(await safet.text("/")).toContain("No GPS fix for 2 min");
    expect(await report(safet, ONE, fixAt(BASE))).toBeNull();
    expect(safet.station.position).toMatchObject({ ...BASE, source: "phone" });
  });

  test("is followed after a sleep only if it has not moved", async () => {
    await using safet = openCase();
    await lend(safet, ONE, fixAt(HERE));
    safet.pass(600);
    expect(await report(safet, ONE, fixAt(HERE))).toBeNull();
    safet.pass(600);
    expect(await report(safet, ONE, fixAt(HERE, { ageS: 600 }))).toBeNull();
    expect(await report(safet, ONE, fixAt(travel(HERE, 0, 700)))).toContain("moved 700 m");
    expect(safet.station.position).toMatchObject({ ...HERE, source: "last fix" });
  });

  test("gives way to another, which is asked first if it is elsewhere", async () => {
    await using safet = openCase();
    await lend(safet, ONE, fixAt(HERE));
    const asked = await lend(safet, OTHER, fixAt(BASE));
    expect([asked.status, asked.headers.get("x-asks")]).toEqual([409, "true"]);
    await safet.post("/phone/stop", { phone: OTHER });
    expect(safet.station.position).toMatchObject({ ...HERE, source: "phone" });
    await lend(safet, OTHER, fixAt(BASE), { insists: "yes" });
    expect(await report(safet, ONE, fixAt(HERE))).toContain("another phone");
    expect(safet.station.position).toMatchObject(BASE);
    // As a restart would find it.
    expect(safet.log.recall("last fix").place).toMatchObject(BASE);
  });

  test("stands behind the case's own GPS, which ends the loan of one that walks off", async () => {
    await using safet = openCase();
    const { whereabouts } = safet.station;
    whereabouts.takeFix(HERE);
    expect(await (await lend(safet, ONE, fixAt(BASE), { insists: "yes" })).text()).toContain("own GPS");
    await lend(safet, ONE, fixAt(travel(HERE, 0, 20)));
    expect(safet.station.position).toEqual({ ...HERE, source: "gps" });
    expect(await report(safet, ONE, fixAt(travel(HERE, 0, 400)))).toContain("400 m");
    whereabouts.takeFix(null);
    await report(safet, ONE, fixAt(BASE));
    expect(safet.station.position).toMatchObject({ ...HERE, source: "last fix" });
  });
});
