import { expect, test } from "bun:test";
import { Random } from "../../src/common/random.ts";
import { Downconverter } from "../../src/dsp/downconverter.ts";
import { lowPassTaps } from "../../src/dsp/low-pass.ts";
import { bytesOf, quantize, SAMPLE_BYTES, SAMPLE_FORMATS } from "../../src/dsp/samples.ts";
import { carrier, fillNoise } from "../../src/signals/simulator/scene.ts";

const OPTIONS = { inputRateHz: 1_024_000, offsetHz: -251_003, widthHz: 150_000 };
const PLAIN_READERS = {
  cu8: (bytes) => Float64Array.from(bytes, (value) => (value - 127.5) / 127.5),
  cs8: (bytes) => Float64Array.from(new Int8Array(bytes.buffer), (value) => value / 128),
  cs16: (bytes) => Float64Array.from(new Int16Array(bytes.buffer), (value) => value / 32768),
  cf32: (bytes) => Float64Array.from(new Float32Array(bytes.buffer)),
};

function plainOutput(values, index, decimation) {
  const taps = lowPassTaps({ rateHz: 1_024_000, passHz: 75_000, stopHz: 1_024_000 / decimation - 75_000 });
  let [i, q] = [0, 0];
  taps.forEach((tap, k) => {
    const n = index * decimation + k - (taps.length - 1) / 2;
    if (n < 0) return;
    const phaseRad = (-2 * Math.PI * OPTIONS.offsetHz * n) / OPTIONS.inputRateHz;
    i += tap * (values[2 * n] * Math.cos(phaseRad) - values[2 * n + 1] * Math.sin(phaseRad));
    q += tap * (values[2 * n] * Math.sin(phaseRad) + values[2 * n + 1] * Math.cos(phaseRad));
  });
  return [i, q];
}

test.each([...SAMPLE_FORMATS])("SIMD matches a plain reference for %s, in blocks of any length", (format) => {
  const random = new Random(1);
  const iq = new Float32Array(60_000);
  fillNoise(iq, 0.3, random);
  const bytes = quantize(iq, format);
  const downconverter = new Downconverter(OPTIONS);
  const output = [];
  for (let at = 0; at < bytes.length; ) {
    const length = SAMPLE_BYTES[format] * random.pick([1, 3, 77, 4096, 9001]);
    output.push(...downconverter.push(bytes.subarray(at, at + length), format));
    at += length;
  }
  expect(output.length / 2).toBeGreaterThan(30_000 / downconverter.decimation - 20);
  const values = PLAIN_READERS[format](bytes);
  for (let index = 0; index < output.length / 2; index += 13) {
    const [i, q] = plainOutput(values, index, downconverter.decimation);
    // 8-bit samples are worked in 16 bits, to a fortieth of their own step.
    const tolerance = SAMPLE_BYTES[format] === 2 ? 2e-4 : 1e-4;
    expect(Math.hypot(output[2 * index] - i, output[2 * index + 1] - q)).toBeLessThan(tolerance);
  }
});

test("passes the band flat and rejects what would alias into it", () => {
  const gainDb = (offsetHz) => {
    const iq = new Float32Array(20_000);
    const tuning = { startS: 0, rateHz: 1_024_000, centerHz: 0 };
    carrier({ frequencyHz: OPTIONS.offsetHz + offsetHz, cn0DbHz: 0 }).addTo(iq, tuning);
    const output = new Downconverter(OPTIONS).push(bytesOf(iq), "cf32");
    return 20 * Math.log10(Math.hypot(output[1000], output[1001]));
  };
  for (const offsetHz of [0, 75_000, -75_000]) expect(Math.abs(gainDb(offsetHz))).toBeLessThan(0.01);
  for (const offsetHz of [131_000, -204_800, 400_000]) expect(gainDb(offsetHz)).toBeLessThan(-68);
});

test("counts values at the rails and silences NaN", () => {
  const plain = new Downconverter({ inputRateHz: 8000, offsetHz: 0, widthHz: 8000 });
  plain.push(Uint8Array.of(0, 255, 127, 128, 100, 255), "cu8");
  expect(plain.clippedShare).toBe(0.5);
  plain.reset();
  const output = plain.push(bytesOf(new Float32Array(64).fill(Number.NaN).fill(Infinity, 32)), "cf32");
  expect(output.length).toBeGreaterThan(0);
  expect(output.every((value) => value === 0)).toBe(true);
});

test.each(["cu8", "cs8"])("16-bit arithmetic agrees with floats on a square wave at the rails of %s", (format) => {
  const iq = new Float32Array(2 * 5003);
  const tuning = { startS: 0, rateHz: 1_024_000, centerHz: 0 };
  carrier({ frequencyHz: OPTIONS.offsetHz + 70_000, cn0DbHz: 20 }).addTo(iq, tuning);
  const bytes = quantize(iq, format);
  const values = Float32Array.from(PLAIN_READERS[format](bytes));
  const [words, floats] = [new Downconverter(OPTIONS), new Downconverter(OPTIONS)];
  for (const each of [words, floats]) each.reset(12_345);
  const expected = floats.push(bytesOf(values), "cf32", 0.5);
  const output = words.push(bytes, format, 0.5);
  expect(Math.max(...output.map((value, index) => Math.abs(value - expected[index])))).toBeLessThan(3e-4);
  expect(words.clippedShare).toBe(values.filter((value) => Math.abs(value) > 0.99).length / values.length);
});
