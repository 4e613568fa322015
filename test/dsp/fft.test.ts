import { expect, test } from "bun:test";
import { Random } from "../../src/common/random.ts";
import { Fft } from "../../src/dsp/fft.ts";
import { hannWindow, SimdFft } from "../../src/dsp/simd-fft.ts";
import { fillNoise } from "../../src/signals/simulator/scene.ts";

test.each([12, 16, 32, 64, 360, 512, 2048, 32768])("the FFT of %d points matches the definition", (size) => {
  const fft = Fft.of(size);
  const input = new Float32Array(2 * size);
  fillNoise(input, 1, new Random(size));
  fft.input.set(input);
  const output = fft.run();
  for (const bin of [0, 1, 7, size / 2, size - 3]) {
    let [re, im] = [0, 0];
    for (let n = 0; n < size; n++) {
      const phaseRad = (-2 * Math.PI * bin * n) / size;
      re += input[2 * n] * Math.cos(phaseRad) - input[2 * n + 1] * Math.sin(phaseRad);
      im += input[2 * n] * Math.sin(phaseRad) + input[2 * n + 1] * Math.cos(phaseRad);
    }
    expect(Math.hypot(output[2 * bin] - re, output[2 * bin + 1] - im)).toBeLessThan(2e-5 * Math.sqrt(size));
  }
});

test.each([256, 2048])("the Hann spectrum of %d points is that of the windowed samples, centred", (size) => {
  const fft = SimdFft.of(size);
  fillNoise(fft.input, 1, new Random(size));
  const powers = fft.hannPowers().slice();
  const window = hannWindow(size);
  fft.input.set(fft.input.map((value, index) => value * window[index >> 1]));
  const output = fft.run();
  for (let bin = 0; bin < size; bin++) {
    expect(powers[(bin + size / 2) % size]).toBeCloseTo(output[2 * bin] ** 2 + output[2 * bin + 1] ** 2, 1);
  }
});

test.each(["cu8", "cs16"])("takes a tuner's %s frame as it takes the same values as floats", (format) => {
  const fft = SimdFft.of(256);
  const random = new Random(1);
  const [values, zero] =
    format === "cu8"
      ? [Uint8Array.from({ length: 512 }, () => random.below(256)), 127.5]
      : [Int16Array.from({ length: 512 }, () => random.below(65_536) - 32_768), -0.5];
  fft.input.set(Float32Array.from(values, (value) => value - zero));
  const expected = fft.hannPowers().slice();
  expect(fft.hannPowersOf(new Uint8Array(values.buffer), format)).toEqual(expected);
  const cap = expected[0];
  const capped = expected.subarray(3, 202).reduce((sum, power) => sum + Math.min(cap, power), 0);
  expect(fft.sumPowers(3, 202, cap) / capped).toBeCloseTo(1, 5);
});

test("a thread's shared memory has room for every size that it is meant to hold", () => {
  for (let size = 16; size <= 2 ** 16; size *= 2) expect(SimdFft.of(size).hannPowers()).toHaveLength(size);
});
