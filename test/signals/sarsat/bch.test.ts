import { describe, expect, test } from "bun:test";
import { hexToBits, parseBits, span } from "../../../src/common/bits.ts";
import { Random } from "../../../src/common/random.ts";
import { BCH1, BCH2 } from "../../../src/signals/sarsat/fgb/message/frame.ts";
import { SGB_BCH } from "../../../src/signals/sarsat/sgb/message/codes.ts";

test("gives the parities worked in T.001 Annex B", () => {
  expect(BCH1.parity(span(hexToBits("56E6804002202009655250"), 1, 61))).toEqual(parseBits("001011001010101001001"));
  expect(BCH2.parity(parseBits("10010101110000000000010111"))).toEqual(parseBits("000101010001"));
});

describe.each([
  ["BCH(82,61)", BCH1],
  ["BCH(38,26)", BCH2],
  ["BCH(250,202)", SGB_BCH],
])("%s", (_, code) => {
  const random = new Random(1);
  const anyWord = () => Uint8Array.from({ length: code.length }, () => random.below(2));

  test("finds every error within its reach, and no more than it is allowed", () => {
    for (let trial = 0; trial < 300; trial++) {
      const word = anyWord();
      code.seal(word);
      const places = new Set(Array.from({ length: trial % (code.reach + 1) }, () => random.below(code.length)));
      const damaged = word.map((bit, index) => bit ^ Number(places.has(index)));
      expect(code.correct(damaged)).toEqual({ word, errors: [...places].sort((a, b) => a - b) });
      expect(code.correct(damaged, places.size - 1)).toBeNull();
    }
  });

  test("gives a codeword or nothing", () => {
    const results = Array.from({ length: 500 }, () => code.correct(anyWord()));
    expect(results.filter((result) => result && code.syndrome(result.word) !== 0n)).toEqual([]);
    expect(results.filter(Boolean).length).toBeLessThan(125);
  });
});
