import { expect, test } from "bun:test";
import Papa from "papaparse";
import { sealFgb } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { NASA, NO_FIX, openCase, PHONE } from "../support/case.ts";
import { SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { distressHex } from "../support/reports.ts";
import { scratch } from "../support/safet.ts";

const ON_121_5 = { channelHz: 121_500_000, frequencyHz: 121_501_000 };
const HANGAR = JSON.stringify({ lat: 48.41, lon: -4.5, accuracyM: 8, ageS: 1 });

const linesOf = async (safet) => (await safet.html("/closing.txt")).trim().split("\n");
const quietOf = async (safet) => (await linesOf(safet)).filter((line) => /^\d.* MHz: /.test(line));
const recordOf = (safet) => safet.log.searches()[0];

function setBand(safet, kind, state) {
  Object.assign(
    safet.receiver.status.bands.find((band) => band.kind === kind),
    state,
  );
}

test("a false alarm closes with what was found, where, and how long both bands have been quiet", async () => {
  const folder = scratch();
  {
    await using safet = openCase({ folder });
    await safet.post("/decode/expect", { hex: SIX_PARAGRAPHS });
    safet.pass(600);
    safet.homer("on", ON_121_5);
    safet.burst(NASA.hex);
    expect(await safet.html("/closing")).toContain(`value="${NASA.id}" selected`);
    expect((await safet.post("/closing/found", { fix: HANGAR }, { peer: PHONE })).status).toBe(403);
    expect(await (await safet.post("/closing/found", { fix: HANGAR })).text()).toContain("found at 48°24.600′N");
    expect((await safet.post("/closing/found", { position: "1.5, 2.5" })).status).toBe(409);
    expect(await quietOf(safet)).toEqual(["121.5 MHz: STILL HEARD, on 121.501 MHz", expect.stringContaining("STILL")]);
    safet.pass(20);
    safet.homer("off", ON_121_5);
    await safet.post("/closing", { silenced: "now" });
    safet.pass(30);
    expect((await quietOf(safet))[1]).toBe("406 MHz: heard quiet for only 50 s, too short to be sure");
    await safet.post("/closing", { silenced: "now", outcome: "false alarm" });
    await safet.post("/search/1", { make: "Acme", model: "E-1", registration: "F-GXYZ", owner: "Aero\nclub" });
    safet.pass(280);
    expect(await linesOf(safet)).toEqual([
      "CLOSING MESSAGE: FALSE ALARM",
      "Hex ID: 2E1C0 10002 FFBFF",
      expect.stringMatching(/^Beacon: .*Acme E-1$/),
      "Registration: F-GXYZ",
      "Owner: Aero club",
      expect.stringMatching(/^Found: 2026-01-31 12:10:\d\d UTC$/),
      "Found at: 48°24.600′N 004°30.000′W (48.410000, -4.500000); a phone's GPS, ±8 m, 1 s old",
      "Centre's reference: 1.1 km off; the beacon bore 000°T from it",
      expect.stringMatching(/^Silenced: 2026-01-31 12:10:2\d UTC$/),
      "121.5 MHz: heard quiet for 5 min",
      "406 MHz: heard quiet for 5 min",
      expect.stringMatching(/^Time: /),
      "Reporting station: boat-1",
    ]);
    expect(await safet.html(`/beacon/${NASA.id}/alert`)).toContain('href="/closing"');
  }
  await using safet = openCase({ folder });
  expect(await quietOf(safet)).toEqual(Array(2).fill(expect.stringContaining("only 0 s")));
  expect(await safet.text("/")).toMatch(/Found .*48°24.60′N.*Closing message/);
  expect(await safet.html("/history.gpx")).toMatch(/lat="48.410000" lon="-4.500000"><name>FOUND HERE/);
  expect(await safet.text("/search/1/report")).toMatch(
    /Found at 48°24.600′N.*Owner Aero club.*POSITION UPDATE ALERT.*reference 48°24.00′N 004°30.00′W uncertainty not stated 1.1 km off.*Doppler B .* 12 %.* 99\d km off/,
  );
  const { data } = Papa.parse(await safet.html("/search/1/report.csv"), { header: true });
  expect(data.find(({ row }) => row === "told")).toMatchObject({ toldKind: "reference", offM: "1112", make: "Acme" });
});

test("only time in which a band was really heard counts as quiet", async () => {
  await using safet = openCase();
  const pass = (seconds) => Array.from({ length: seconds }, () => safet.pass(1));
  pass(300);
  safet.homer("on", ON_121_5);
  safet.homer("off", ON_121_5);
  pass(20);
  for (const [state, seconds] of [
    [{ listening: false }, 7],
    [{ listening: true }, 1],
    [{ noiseFault: "noisy", noiseRiseDb: 40 }, 30],
  ]) {
    setBand(safet, "homer", state);
    pass(seconds);
  }
  expect((await quietOf(safet))[0]).toContain("NOT KNOWN, since the band is too noisy");
  setBand(safet, "homer", { noiseFault: null });
  pass(5);
  expect(await quietOf(safet)).toEqual(["121.5 MHz: heard quiet for 25 s", "406 MHz: heard quiet for 6 min"]);
  safet.receiver.hold("121");
  pass(60);
  expect((await quietOf(safet))[1]).toBe("406 MHz: NOT KNOWN, since the band is not being heard");
  safet.receiver.hold(null);
  pass(10);
  safet.receiver.status.carriers = [{ frequencyHz: 121_502_000, cn0DbHz: 70, channelHz: 121_500_000 }];
  pass(1);
  expect(await quietOf(safet)).toEqual([
    expect.stringContaining("but for a carrier on 121.502"),
    expect.stringContaining("only 11 s"),
  ]);
  safet.receiver.report({
    type: "unreadable",
    frequencyHz: 406_037_000,
    offsetHz: 0,
    cn0DbHz: 40,
    reason: { coded: "unreadable.title" },
  });
  expect((await quietOf(safet))[1]).toContain("only 0 s");
  safet.clock.nowS += 5;
  expect(await quietOf(safet)).toEqual(Array(2).fill(expect.stringContaining("not being heard")));
});

test("a beacon that sends again after it was silenced is still heard", async () => {
  await using safet = openCase();
  await safet.post("/closing", { silenced: "now" });
  const first = recordOf(safet).silencedTime;
  safet.pass(40);
  safet.burst(NO_FIX.hex);
  expect((await quietOf(safet))[1]).toContain("STILL HEARD");
  safet.pass(5);
  await safet.post("/closing", { silenced: "now" });
  expect(recordOf(safet).silencedTime > first).toBe(true);
});

test("Found here asks about a place that was typed long ago, and the record can put it right", async () => {
  await using safet = openCase();
  expect((await safet.post("/closing/found", { asks: "yes" })).status).toBe(400);
  await safet.post("/map/place", { position: "48.1, -4.3" });
  safet.pass(3600);
  expect((await safet.post("/closing/found", { asks: "yes" })).status).toBe(409);
  expect(recordOf(safet)).toMatchObject({ foundPlace: null, foundTime: null });
  await safet.post("/closing/found", { position: "48.41, -4.5" });
  await safet.post("/search/1", { notes: "In hangar 4" });
  expect(recordOf(safet).foundPlace).toMatchObject({ lat: 48.41, source: "touched" });
  for (const wrong of [{ foundPlace: "48 23" }, { foundId: "2E1C0" }, { silencedTime: "2030-01-01" }])
    expect((await safet.post("/search/1", wrong)).status).toBe(422);
  await safet.post("/search/1", { foundPlace: "48°24'N 4°30'W", foundId: "2e1c0 10002 ffbff" });
  expect(recordOf(safet)).toMatchObject({ foundPlace: { lat: 48.4, source: "typed" }, foundId: NASA.id });
  await safet.post("/search/1", { foundPlace: "", foundId: "121,5 MHz" });
  expect(await linesOf(safet)).toContain("Homer: 121.500 MHz");
  expect(safet.station.status().destination).toBeNull();
});

test("with two beacons, what was found is the one that this screen hunts, or is left open", async () => {
  await using safet = openCase();
  safet.homer("on");
  safet.burst(NASA.hex);
  safet.burst(NO_FIX.hex);
  const chosen = async (init) => /value="([^"]*)" selected/.exec(await safet.html("/closing", init))[1];
  expect(await chosen()).toBe("");
  const headers = { cookie: (await safet.get("/hunt")).headers.get("set-cookie").split(";")[0] };
  expect(await chosen({ headers })).toBe("121.650");
  await safet.post("/hunt/join", { target: "121.650", other: NO_FIX.id });
  expect(await chosen({ headers })).toBe(NO_FIX.id);
});

test("the alert to read aloud has its ID in fives and the card's warnings, and nothing raw", async () => {
  await using safet = openCase({ settings: { position: { lat: 38.97, lon: -76.88 } } });
  const textsOf = async (hex, more) => {
    safet.burst(hex, more);
    const [{ hexId }] = safet.log.events({}, 1, "newest first");
    return [await safet.text(`/beacon/${hexId}/alert`), await safet.html(`/beacon/${hexId}/alert.txt`)];
  };
  const [far] = await textsOf(distressHex(1, 10, 20).slice(0, 28));
  expect(far).toMatch(/Hex ID: \w{5} \w{5} \w{5} Warning: Heard here, but beyond radio range Warning: Coarse: ±/);
  const [aloud, written] = await textsOf(sealFgb("FFFE2F56E6804002202009655250"));
  for (const raw of ["Raw hex", "(unprotected)"])
    expect([aloud.includes(raw), written.includes(raw)]).toEqual([false, true]);
});
