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
