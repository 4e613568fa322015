import { expect, test } from "bun:test";
import { planSlices } from "../../src/decoder/slice-plan.ts";
import { SliceRunner } from "../../src/decoder/slice-runner.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { DEFAULT_PLAN, planBands } from "../../src/signals/bands.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";

const STREAM = { rateHz: 1_024_000, centerHz: 121_832_000 };

test("a quiet homer channel is given a third of its samples, with no gap, and one with a homer all of them", () => {
  const [plan] = planSlices(planBands(DEFAULT_PLAN), ["homer"], STREAM);
  const found = [];
  const runner = new SliceRunner(plan, STREAM, (each) => found.push(each));
  const [{ decoder, rateHz }] = runner.listeners;
  const scene = new Scene({ emitters: [homerTone({ frequencyHz: 121_500_000, cn0DbHz: 50, startS: 1 })] });
  const iq = new Float32Array(STREAM.rateHz / 5);
  const givenS = [0, 0, 0];
  for (let block = 0; block < 30; block++) {
    const place = { ...STREAM, startS: block / 10 };
    runner.cut({ kind: "iq", format: "cu8", bytes: quantize(scene.render(iq, place), "cu8"), ...place }, (chunk) => {
      expect(chunk.afterGap).toBe(false);
      givenS[Math.floor(block / 10)] += chunk.samples.length / 2 / rateHz;
      decoder.push(chunk);
    });
  }
  expect(givenS[0]).toBeWithin(0.3, 0.38);
  expect(givenS[2]).toBeCloseTo(1, 3);
  expect(found).toMatchObject([{ type: "homer", state: "on" }]);
  expect(found[0].heardT).toBeWithin(0.97, 1.12);
});
