import { expect, test } from "bun:test";
import { Random } from "../../src/common/random.ts";
import { Fft } from "../../src/dsp/fft.ts";
import { fillNoise } from "../../src/simulator/scene.ts";

test.each([16, 64, 512, 2048])("the FFT of %d points matches the definition", (size) => {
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
    expect(Math.hypot(output[2 * bin] - re, output[2 * bin + 1] - im)).toBeLessThan(1e-3);
  }
});
