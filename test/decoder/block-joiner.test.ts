import { expect, test } from "bun:test";
import { BlockJoiner } from "../../src/decoder/block-joiner.ts";

const RATE_HZ = 1_024_000;
const block = (index, changes) => ({
  ...{ kind: "iq", format: "cu8", rateHz: RATE_HZ, centerHz: 406e6, gainDb: 40, startS: 0.008 * index },
  bytes: new Uint8Array(16_384).fill(index),
  ...changes,
});

function joined(blocks) {
  const runs = [];
  const joiner = new BlockJoiner(({ bytes, startS }) =>
    runs.push([startS, [...new Set(bytes)], bytes.length / 16_384]),
  );
  blocks.forEach(joiner.push);
  joiner.flush();
  return runs;
}

test("joins blocks that follow on, as far as its room allows", () => {
  expect(joined(Array.from({ length: 10 }, (_, index) => block(index)))).toEqual([
    [0, [0, 1, 2, 3, 4, 5, 6, 7], 8],
    [0.064, [8, 9], 2],
  ]);
});

test.each([
  { centerHz: 121e6 },
  { gainDb: 20 },
  { rateHz: 2_400_000 },
  { format: "cs8" },
  { replayed: true },
  { startS: 0.008 + 1 / RATE_HZ },
  { bytes: new Uint8Array(2 ** 18) },
])("keeps apart a block that differs: %#", (changes) => {
  expect(joined([block(0), block(1, changes)])).toHaveLength(2);
});
