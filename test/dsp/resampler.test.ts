import { expect, test } from "bun:test";
import { Resampler } from "../../src/dsp/resampler.ts";

const tone = (hz, rateHz, count) =>
  Float32Array.from({ length: 2 * count }, (_, at) =>
    (at & 1 ? Math.sin : Math.cos)((2 * Math.PI * hz * (at >> 1)) / rateHz),
  );

function resample(hz, inputRateHz, pieceSamples) {
  const resampler = new Resampler({ inputRateHz, outputRateHz: 38_400, widthHz: 10_000 });
  const input = tone(hz, inputRateHz, 6000);
  const output = [];
  for (let at = 0; at < input.length; at += 2 * pieceSamples) {
    resampler.push(input.subarray(at, at + 2 * pieceSamples), (iq) => output.push(...iq));
  }
  return output;
}

test.each([
  [12_000, 6000],
  [44_521.7, 7],
  [192_000, 333],
])("a tone at %d S/s keeps its level and phase, in pieces of %d", (inputRateHz, pieceSamples) => {
  const output = resample(3000, inputRateHz, pieceSamples);
  const ideal = tone(3000, 38_400, output.length / 2);
  expect(output.length / 2).toBeGreaterThan((5900 * 38_400) / inputRateHz);
  expect(Math.max(...output.map((value, at) => (at < 200 ? 0 : Math.abs(value - ideal[at]))))).toBeLessThan(0.01);
});

test("a tone that would alias into the width is 55 dB down", () => {
  expect(Math.max(...resample(36_000, 96_000, 1000).slice(200).map(Math.abs))).toBeLessThan(10 ** (-55 / 20));
});
