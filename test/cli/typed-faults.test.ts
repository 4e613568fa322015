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
