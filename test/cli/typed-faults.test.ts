import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { SIX_PARAGRAPHS } from "../support/center-alerts.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { safet, scratch } from "../support/safet.ts";

describe.skipIf(lacksShared("faults"))("ordinary files", () => {
  const kinds = ["GNSS", "reference", "DOA", "Doppler A", "Doppler B"].map((kind) => ({ kind }));
  test.each([
    ["fleet.csv", ["ADCD00800440401", "1C6DF38002FFBFF", "2E1C010002FFBFF"].map((hexId) => ({ hexId }))],
    ["labelled-list.txt", [{ hexId: "58CD5672D8FFBFF" }]],
    ["dollar-sentence.txt", [{ messageType: 1 }]],
    ["rescue-centre-alert.txt", [{ hexId: "2E1C010002FFBFF", lat: null, alert: { positions: kinds } }]],
  ])("%s", async (name, results) => {
    const { json, stderr, code } = await safet(["decode", "--json", "--file", sharedPath(`faults/${name}`)]);
    expect(json()).toMatchObject(results);
    expect([stderr, code]).toEqual(["", 0]);
  });
});

test("an alert's positions are printed as the centre's, and one that cannot be read is an error", async () => {
  const { stdout, stderr, code } = await safet(["decode", "-"], {
    stdin: SIX_PARAGRAPHS.replace("48 21.0", "48 71.0"),
  });
  expect(stdout).toMatch(/Centre's Doppler A +48°27\.00′N 004°24\.00′W, 88 %/);
  expect(stderr).toMatch(/^safet: Line 1: 1 position of the alert could not be read: DOA: 48 71.0.*\n$/);
  expect(code).toBe(1);
});

test.each([
  ["--cn0 60", /Self-test: Passed/],
  ["--cn0 60 --bit-rate 390 --deviation 0.8", /Self-test: Failed\. Out of limits: bit rate.*phase/],
  ["--cn0 36", /Self-test: Too weak to tell/],
])("a self-test with %s gets its verdict, which has no say in GO", async (flags, verdict) => {
  const path = join(scratch(), "test_406.025M_48k.cs16");
  const hex = "FFFED056E6804002202009655250";
  await safet(["simulate", "fgb", "--hex", hex, ...flags.split(" "), "-o", path]);
  const { stdout } = await safet(["check", path, "--expect-id", "ADCD00800440401"]);
  expect(stdout).toMatch(verdict);
  expect(stdout).toContain("Against the expected configuration: GO\n");
});

describe.skipIf(lacksShared("faults"))("other programs' files", () => {
  const decode = (name) => safet(["decode", "--json", "--file", sharedPath(`faults/${name}`)]);

  test("a control centre's XML", async () => {
    const { json, stderr } = await decode("centre-alert-xml.txt");
    const alert = { detected: "17 AUG 26 102000 UTC", positions: [{ kind: "DOA", lat: 43.8, lon: 7.2 }] };
    expect([json(), stderr]).toMatchObject([[{ hexId: "2E1C010002FFBFF", alert }], ""]);
  });

  test("a plotter's log", async () => {
    const { json, stderr, code } = await decode("plotter-log.nmea");
    expect([json().map(({ mmsi }) => mmsi), stderr, code]).toEqual([["970123456", "970123456"], "", 0]);
  });

  test("a recording of a band that only a signal on request uses is searched for it, unless others are named", async () => {
    const path = sharedPath("faults/2026-01-31_14-01-21_96000SPS_1544500000Hz.cs8");
    const scans = await Promise.all([[], ["--signals", "fgb"]].map((more) => safet(["scan", path, "--json", ...more])));
    expect(scans.map(({ json }) => json().filter(({ type }) => type === "downlink").length)).toEqual([29, 0]);
  });

  test("a gale outlasts the message that warns of it", async () => {
    const at = async (time) =>
      (await safet(["bulletin", sharedPath("faults/ends-after-expiry.xml"), "--at", time])).stdout;
    expect(await at("2026-08-17T20:00:00Z")).toMatch(/In force.*From .* 18:00.*Until .* 01:00.*Renewal due .* 16:00/s);
    expect(await at("2026-08-18T01:00:00Z")).toContain("Expired");
  });
});

test("a Maidenhead locator is the middle of its square, and its coarseness is said", async () => {
  const path = join(scratch(), "burst_406.025M_48k.cs16");
  const { stderr } = await safet(["simulate", "fgb", "--position", "JN33os", "-o", path]);
  expect(stderr).toContain("Maidenhead square, and may be 4.1 km out");
  const [{ lat, lon }] = (await safet(["scan", path, "--json"])).json();
  expect([lat, lon]).toEqual([expect.closeTo(43.7708, 2), expect.closeTo(7.2083, 2)]);
});
