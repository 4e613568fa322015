import { expect, test } from "bun:test";
import { Scope } from "../../src/decoder/scope.ts";
import { bytesOf } from "../../src/dsp/samples.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { planBands } from "../../src/signals/bands.ts";
import { carrier, Scene } from "../../src/signals/simulator/scene.ts";

function lastLine(cn0DbHz, gainDb) {
  const lines = [];
  const scope = new Scope(planBands(DEFAULT_SETTINGS)[0], (line) => lines.push(line));
  const emitters = [carrier({ frequencyHz: 406_025_000, cn0DbHz })];
  const scene = new Scene({ emitters, noiseRms: 0.001 * 10 ** (gainDb / 20) });
  for (let block = 0; block < 20; block++) {
    const tuning = { startS: block * 0.016, rateHz: 1_024_000, centerHz: 406_300_000 };
    const bytes = bytesOf(scene.render(new Float32Array(32_768), tuning));
    scope.push({ kind: "iq", bytes, format: "cf32", gainDb, ...tuning });
  }
  return lines.at(-1);
}

test("the waterfall shows a signal in its place, over a noise that the tuner's gain does not move", () => {
  const [weak, strong] = [lastLine(60, 40), lastLine(80, 10)];
  expect(strong.noiseDb).toBeCloseTo(weak.noiseDb, 0);
  expect(weak.binsDb.indexOf(Math.max(...weak.binsDb))).toBe(Math.floor((256 * 50) / 150));
});
