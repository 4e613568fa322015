import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rangeAndBearing } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { passesAt, TLE, tableOf } from "../support/doppler-passes.ts";
import { holds } from "../support/hunts.ts";
import { lacksShared, ROOT, sharedPath } from "../support/needs.ts";
import { safet, scratch } from "../support/safet.ts";

const TRUTH = { lat: 50.8, lon: -1.2 };
const cwd = scratch();
const run = (line, stdin) => safet(line.split(" "), { cwd, stdin });
writeFileSync(join(cwd, "test.tle"), TLE);

test("a simulated pass goes from I/Q to two candidates, dated by a reference beacon, and a second leaves one", async () => {
  const alerts = [];
  for (const pass of [1, 2]) {
    await run(
      `simulate sarp --tle test.tle --position 50.8,-1.2 --distress --pass ${pass} --duration 6 --rate 96k -o p.sigmf-meta`,
    );
    const events = (await run("scan p.sigmf-meta --signals sarp --tle test.tle --db log.db --json")).json();
    expect(events.some(({ type }) => type === "burst")).toBe(false);
    expect(rangeAndBearing(events.at(-1).pass.candidates[0], TRUTH).rangeM).toBeLessThan(3000);
    alerts.push((await run("export text --db log.db")).stdout.match(/^Doppler position.*°/gm).length);
  }
  expect(alerts).toEqual([2, 1]);
  expect((await run("scan p.sigmf-meta --signals all --json")).stdout).not.toContain("downlink");
});

test("a recording that does not say when it began is not dated by a guess", async () => {
  const { stderr } = await run("simulate sarp --tle test.tle --duration 4 -o p_1544.5M_96k.cs16");
  const scan = "scan p_1544.5M_96k.cs16 --signals sarp --tle test.tle";
  expect(await run(scan)).toMatchObject({
    stdout: expect.not.stringContaining("DOPPLER"),
    stderr: expect.stringContaining("--start"),
  });
  expect((await run(`${scan} --counter-zero ${/read 0 at (\S+Z)/.exec(stderr)[1]}`)).stdout).toMatch(
    /DOPPLER.* A 3[89]\.\d+, -76\.8/,
  );
});

test("locate takes Doppler points by set, draws them, and needs the elements", async () => {
  const [first, second] = passesAt(TRUTH, new Random(1)).filter(({ length }) => length > 10);
  const table = tableOf([first, [...first, ...second], first.slice(0, 2)]);
  const answers = (await run("locate - --tle test.tle --json --draw pass.svg", table)).json();
  expect(answers).toMatchObject([
    { set: "0", side: "ambiguous", candidates: { length: 2 }, passes: [{ quality: "nominal" }] },
    { set: "1", side: "resolved", candidates: [{ probability: 1 }] },
    { set: "2", candidates: [], region: null, reason: expect.stringContaining("three") },
  ]);
  expect(answers.map(({ region }) => holds(region, TRUTH))).toEqual([true, true, false]);
  expect(readFileSync(join(cwd, "pass.svg"), "utf8")).toMatch(/^<svg(?!.*NaN).*>B<.*confirmed position/);
  expect(await run("locate -", table)).toMatchObject({ code: 2, stderr: expect.stringContaining("--tle") });
});

test("passes lists those of the hours asked for, and warns of old elements", async () => {
  const { json, stderr } = await run("passes --tle test.tle --position 50.8,-1.2 --from 2026-02-20 --hours 12 --json");
  expect(json().length).toBeGreaterThan(1);
  for (const { rise, tca, set, ctaDeg } of json()) {
    expect([rise < tca, tca < set, rise < "2026-02-20T12", set > "2026-02-20", Math.abs(ctaDeg) < 29]).not.toContain(
      false,
    );
  }
  expect(stderr).toContain("20 days old");
});

test.skipIf(lacksShared("recordings"))("real bursts from a repeater's downlink are marked as relayed", async () => {
  const path = sharedPath("recordings/iq/lband_1645386152_406.025M_37.5k.cf32");
  writeFileSync(join(cwd, "repeater.toml"), "repeater_mhz = 1544.185\n");
  const { json, stderr } = await safet(
    ["scan", path, ..."--center 1544.185M --config repeater.toml --json".split(" ")],
    { cwd },
  );
  const bursts = json().filter(({ type, relayed }) => type === "burst" && relayed);
  expect(bursts.map(({ frequencyHz, uplinkHz }) => Math.round((frequencyHz - uplinkHz) / 10))).toEqual(
    bursts.map(() => 113_816_000),
  );
  expect([bursts.length >= 14, json().every(({ relayed }) => relayed), stderr.includes("No watched band")]).toEqual([
    true,
    true,
    false,
  ]);
});

test.each([
  ["scan", "tracking", []],
  ["export", "outputs", []],
  ["run", "pages", ["hono"]],
  ["satellites/passes", "tracking", ["satellite.js"]],
])("%s loads only the libraries that it needs", (command, through, wanted) => {
  const script = `await (await import("./src/plugins.ts")).plugIn("${through}"); await import("./src/cli/${command}.ts");
    console.log(Object.keys(require.cache).join())`;
  const { stdout, exitCode } = Bun.spawnSync([process.execPath, "-e", script], { cwd: ROOT });
  expect(exitCode).toBe(0);
  expect(["hono", "satellite.js"].filter((name) => stdout.includes(`/${name}/`))).toEqual(wanted);
});
