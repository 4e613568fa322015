import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { lacksTool } from "../support/needs.ts";
import { burstsIn, START_MS } from "../support/recording-files.ts";
import { safet, scratch } from "../support/safet.ts";

async function simulate(name, flags = "") {
  const path = join(scratch(), name);
  return { path, ...(await safet(["simulate", ...flags.split(" ").filter(Boolean), "-o", path])) };
}

test.concurrent.each(["x_406.03M_48k.cu8", "x.wav", "x.sigmf-meta"])("%s scans with no flags", async (name) => {
  const { path } = await simulate(name, "--cn0 45 --ppm 2 --at 0.4 --start 2026-01-31T12:00:00Z");
  const { found, startUtcMs } = await burstsIn(path);
  expect(found).toMatchObject([{ hex: EXERCISE.hex }]);
  expect(found[0].t).toBeCloseTo(0.4, 2);
  expect(Math.abs(found[0].frequencyHz - 406_025_000 * (1 - 2e-6))).toBeLessThan(2);
  expect(Math.abs(found[0].cn0DbHz - 45)).toBeLessThan(1);
  expect(startUtcMs === START_MS).toBe(!name.endsWith("cu8"));
});

test.concurrent("--pluto sends every 5 s at ±1.65 rad, which the beacon check reports", async () => {
  const { path } = await simulate("x_406.03M_48k.cs16", "--pluto --cn0 70 --count 2 --ppm -25");
  const { found } = await burstsIn(path);
  expect(found.map(({ hex, t }) => [hex, t.toFixed(2)])).toEqual(["1.00", "6.00"].map((t) => [EXERCISE.hex, t]));
  const [{ measurements }] = (await safet(["check", path, "--json"])).json();
  expect(measurements.phasePositiveRad).toMatchObject({ value: expect.closeTo(1.65, 1), verdict: "fail" });
  expect(measurements.phaseNegativeRad.value).toBeCloseTo(-1.65, 1);
  expect((await simulate("x.wav", "--pluto --deviation 1")).stderr).toContain("Leave out");
});

test.concurrent("all four signals fit one file, with the content that was asked for", async () => {
  const { path } = await simulate(
    "x.wav",
    "fgb sgb homer ais --country 227 --position 48.5,-4.5 --distress --at 0.1 --duration 1.5",
  );
  const events = (await safet(["scan", path, "--json"])).json();
  const said = { category: "distress", lat: 48.5, lon: -4.5 };
  expect(events.filter(({ type }) => type === "burst").sort((a, b) => a.generation - b.generation)).toMatchObject([
    { generation: 1, countryCode: 227, ...said },
    { generation: 2, countryCode: 227, ...said },
  ]);
  expect(events.find(({ type }) => type === "ais")).toMatchObject(said);
  expect(events.find(({ type }) => type === "homer")).toMatchObject({ state: "on" });
});

test.concurrent("the exercise is written whole, or one band of it", async () => {
  expect((await simulate("x.wav", "exercise --duration 0.1")).stderr).toMatch(
    /1 homer at .* and 7 first-generation bursts at /,
  );
  const { stderr } = await simulate("x_406.025M_8k.cu8", "exercise");
  expect(stderr).toMatch(/Simulated: 7 first-generation bursts on 406.025 MHz.*Wrote 430.0 s/s);
});

test.concurrent("the seed decides the bytes", async () => {
  const runs = await Promise.all([1, 1, 2].map((seed) => simulate("x.cs8", `--duration 0.1 --seed ${seed}`)));
  const [first, again, other] = runs.map(({ path }) => readFileSync(path));
  expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
  expect(runs[0].stderr).toMatch(/To scan it, give: --rate 48000 --center \d+/);
});

test.concurrent.skipIf(lacksTool("soxi"))("a handheld's audio is a WAV that sox accepts", async () => {
  const { path } = await simulate("x.wav", "--audio fm --deemphasis --format cf32 --rate 22050 --duration 2");
  const { stdout, stderr } = Bun.spawnSync(["soxi", path]);
  expect(stderr.toString()).toBe("");
  expect(stdout.toString()).toMatch(/Channels +: 1\n.*22050.*44100 samples.*Floating/s);
  expect((await burstsIn(path)).found).toMatchObject([{ hex: EXERCISE.hex }]);
});

test.concurrent.each([
  [2, "x_121.5M_48k.cu8", "fgb", /does not fit.*--center/],
  [2, "x.wav", "--hex FFFE2F12", /36 hex digits/],
  [1, "nowhere/x.wav", "", /Cannot write/],
])("exit %d and one line for -o %s %s", async (expected, name, flags, cause) => {
  const { code, stderr } = await simulate(name, flags);
  expect([code, stderr.trimEnd().split("\n")]).toEqual([expected, [expect.stringMatching(cause)]]);
});
