import { expect, test } from "bun:test";
import { join } from "node:path";
import { Random } from "../../src/common/random.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { anyBurst, NASA_HEX } from "../support/inspect.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { safet, scratch } from "../support/safet.ts";

const GOOD = {
  hex: NASA_HEX,
  shape: "cosine",
  frequencyHz: 406_025_000,
  bitRate: 400,
  carrierS: 0.16,
  positiveRad: 1.1,
  negativeRad: 1.1,
  riseS: 150e-6,
  fallS: 150e-6,
  symmetry: 0,
};

async function recording(changes) {
  const path = join(scratch(), "beacon_406.05M_250k.cs16");
  const emitters = changes ? [anyBurst(new Random(1), { ...GOOD, ...changes }).emitter] : [];
  const iq = new Scene({ emitters }).render(new Float32Array(500_000), {
    startS: 0,
    rateHz: 250_000,
    centerHz: 406_050_000,
  });
  await Bun.write(path, quantize(iq, "cs16"));
  return path;
}

test.concurrent.each([
  [{}, []],
  [{ bitRate: 395.5 }, ["bitRate"]],
  [{ bitRate: 394, carrierS: 0.155 }, ["bitRate", "carrierMs"]],
  [{ positiveRad: 1.3, negativeRad: 0.9 }, ["phasePositiveRad", "phaseNegativeRad"]],
  [{ riseS: 320e-6, symmetry: 0.08 }, ["riseUs", "symmetry"]],
])("a beacon with %j fails on %j", async (changes, failing) => {
  const { json, code } = await safet(["check", await recording(changes), "--json"]);
  const [{ hexId, measurements }, ...others] = json();
  expect([code, hexId, others]).toEqual([0, "2E1C010002FFBFF", []]);
  const named = (verdict) => Object.keys(measurements).filter((name) => measurements[name].verdict === verdict);
  expect(named("fail")).toEqual(failing);
  expect(named("indicative")).toEqual(["frequencyHz"]);
});

test.concurrent("the report names each difference from what was expected, and is no certificate", async () => {
  const flags = [
    "--expect-id",
    "2e1c0 10002 ffbff",
    "--expect-frequency",
    "406.040",
    "--ppm",
    "0",
    "--position",
    "38.9989 N 76.8411 W",
  ];
  const { stdout } = await safet(["check", await recording({}), ...flags]);
  expect(stdout).toMatch(/Bit rate +400\.00\d* ± .* 396 to 404 bit\/s +pass/);
  expect(stdout).toContain("Beacon: GO.");
  expect(stdout).toContain("Frequency: NO-GO. Heard on 406.025 MHz, expected 406.04 MHz.");
  expect(stdout).toContain("no certificate");
});

test.concurrent.each([
  ["a failed limit", { bitRate: 394 }, "", "go"],
  ["a crystal 30 ppm off", { frequencyHz: 406_037_180 }, "", "go"],
  ["a crystal 30 ppm off that is said to be right", { frequencyHz: 406_037_180 }, "--ppm=0", "no-go"],
  ["a crystal known to be 30 ppm off", { frequencyHz: 406_037_180 }, "--ppm=-30", "go"],
  ["another channel than any crystal explains", { frequencyHz: 406_076_000 }, "", "no-go"],
  ["someone missing", {}, "Crew 4;ADCD00800440401", "no-go"],
  ["a homer that it cannot show", {}, "Homer;121,65", "waiting"],
])("a roll call with %s", async (_, changes, more, verdict) => {
  const list = join(scratch(), "list.csv");
  const flags = more.startsWith("--") ? [more] : [];
  await Bun.write(list, `Name;ID;Frequency\r\nCapsule;2E1C010002FFBFF;406,025\r\n${flags.length ? "" : more}`);
  const { json } = await safet(["check", await recording(changes), "--roll-call", list, "--json", ...flags]);
  expect(json()).toMatchObject([{ name: "Capsule", expected: { verdict } }]);
});

test.concurrent("an empty recording is a job done, and a bad flag a wrong call", async () => {
  const path = await recording(null);
  expect(await safet(["check", path, "--json"])).toMatchObject({
    code: 0,
    stdout: "",
    stderr: expect.stringContaining("nothing to check"),
  });
  expect(await safet(["check", path, "--expect-id", "2E1C"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--expect-id must be"),
  });
});

test.skipIf(lacksShared("recordings/homer"))("a real ELT's audio shows its sweep", async () => {
  const [{ measurements }] = (await safet(["check", sharedPath("recordings/homer/sr22t_elt.wav"), "--json"])).json();
  // Read from a spectrogram: seven sweeps in 3.07 s, from about 1500 down to 640 Hz.
  expect(measurements.sweepsPerS.value).toBeCloseTo(2.28, 1);
  expect(measurements.sweepLowHz.value).toBeWithin(600, 680);
  expect(measurements.sweepHighHz.value).toBeWithin(1450, 1600);
  expect(measurements.sweepDirection.text).toBe("downward");
});
