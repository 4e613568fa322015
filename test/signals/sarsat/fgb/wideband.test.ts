import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { BLOCK_BINS, blankImpulses, summarizeBlocks } from "../../../../src/signals/sarsat/fgb/decoder/wideband.ts";

test("blanking takes the impulses, a small one beside a large one too, and nothing else", () => {
  const iq = Float32Array.from({ length: 4006 }, (_, at) => (at % 2 ? Math.sin(at >> 1) : Math.cos(at >> 1)));
  const expected = iq.slice().fill(0, 100, 102).fill(0, 200, 202);
  iq[100] = 1000;
  iq[201] = 6;
  expect(blankImpulses(iq, 200_000)).toEqual(expected);
});

test("block summaries match a plain reference", () => {
  const random = new Random(1);
  const powers = Float32Array.from({ length: 65536 }, () => 10 ** random.uniform(-9, 9));
  const summary = new Float32Array((2 * powers.length) / BLOCK_BINS);
  summarizeBlocks(powers, summary);
  for (let block = 0; block < summary.length / 2; block += 37) {
    const bins = powers.subarray(block * BLOCK_BINS, (block + 1) * BLOCK_BINS);
    expect(summary[2 * block]).toBeCloseTo(bins.reduce((sum, power) => sum + Math.log2(power), 0) / BLOCK_BINS, 1);
    expect(summary[2 * block + 1]).toBe(Math.max(...bins));
  }
});
