import { expect, test } from "bun:test";
import { mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CaptureFolder } from "../../src/decoder/capture-folder.ts";
import { Captures } from "../../src/decoder/captures.ts";
import { Decoder } from "../../src/decoder/decoder.ts";
import { bytesOf } from "../../src/dsp/samples.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { lacksTool } from "../support/needs.ts";
import { burstsIn, CENTER_HZ, RATE_HZ } from "../support/recording-files.ts";
import { scratch } from "../support/safet.ts";

const BLOCK_S = 0.05;

function receive(captureFolder, startsS, { lengthS, captureMegabytes = 10, heard = () => true, trustClock }) {
  const detections = [];
  const settings = { ...DEFAULT_SETTINGS, signals: ["fgb"] };
  const captures = new Captures({ folder: captureFolder, maxBytes: 1e6 * captureMegabytes, trustClock });
  const decoder = new Decoder({ measure: true, settings, captures, onDetection: (each) => detections.push(each) });
  const emitters = startsS.map((startS) =>
    fgbBurst({ hex: EXERCISE.hex, frequencyHz: 406_025_000, cn0DbHz: 50, startS }),
  );
  const scene = new Scene({ emitters });
  const iq = new Float32Array(2 * BLOCK_S * RATE_HZ);
  for (let block = 0; block * BLOCK_S < lengthS; block++) {
    const tuning = { startS: block * BLOCK_S, rateHz: RATE_HZ, centerHz: CENTER_HZ };
    if (heard(tuning.startS))
      decoder.push({ kind: "iq", format: "cf32", bytes: bytesOf(scene.render(iq, tuning)), ...tuning });
  }
  decoder.finish();
  return detections;
}

const rescan = (folder, { capture }) => burstsIn(join(folder, `${capture}.sigmf-meta`));

test("a capture scans again to the same burst, even one at the very end", async () => {
  const folder = join(scratch(), "captures");
  const detections = receive(folder, [1.5, 4], { lengthS: 4.6 });
  expect(detections.length).toBe(2);
  for (const reception of detections) {
    const { found, assumptions } = await rescan(folder, reception);
    expect(found).toMatchObject([{ hex: reception.hex }]);
    expect(found[0].t).toBeCloseTo(1, 2);
    expect(Math.abs(found[0].frequencyHz - reception.frequencyHz)).toBeLessThan(2);
    expect(Math.abs(found[0].cn0DbHz - reception.cn0DbHz)).toBeLessThan(1);
    expect(assumptions.at(-1)).toStartWith("It began at");
  }
});

test("with a shared tuner it holds only the unbroken look, and with a doubted clock no date", async () => {
  const folder = scratch();
  const heard = (startS) => startS < 0.5 || (startS > 0.99 && startS < 1.99) || startS > 9;
  const [reception] = receive(folder, [1.2], { lengthS: 9.5, heard, trustClock: false });
  const { found, lengthS, assumptions } = await rescan(folder, reception);
  expect(found).toMatchObject([{ hex: EXERCISE.hex }]);
  expect(lengthS).toBeCloseTo(1, 2);
  expect(assumptions.at(-1)).toContain("does not say when");
});

test("the oldest make way under the cap, numbers go on after a restart, and other files stay", () => {
  const folder = scratch();
  writeFileSync(join(folder, "notes.txt"), "mine");
  for (let run = 0; run < 2; run++) receive(folder, [1, 3], { lengthS: 4.6, captureMegabytes: 1 });
  const files = readdirSync(folder).sort();
  expect([...new Set(files.map((file) => file.split(".")[0]))]).toEqual(["burst-000003", "burst-000004", "notes"]);
  expect(files.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0)).toBeLessThanOrEqual(1e6);
});

test.each([
  ["the folder cannot be made", () => join(import.meta.path, "captures"), 10],
  ["the cap is below one capture", scratch, 0.1],
])("the burst is still reported when %s", (_, folder, captureMegabytes) => {
  const detections = receive(folder(), [0.2], { lengthS: 1, captureMegabytes });
  expect(detections.map(({ hex, capture }) => [hex, capture])).toEqual([[EXERCISE.hex, undefined]]);
});

test.skipIf(lacksTool("/dev/full"))("a disk that fills while writing leaves no half pair", () => {
  const path = join(scratch(), "captures");
  mkdirSync(path);
  const folder = new CaptureFolder(path, 1e6);
  const name = folder.reserve(1000);
  symlinkSync("/dev/full", join(path, `${name}.sigmf-meta`));
  folder.write(name, new Uint8Array(900), "{}");
  expect(readdirSync(path)).toEqual([]);
});
