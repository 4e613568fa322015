import { expect, test } from "bun:test";
import fc from "fast-check";
import { Random } from "../../../../src/common/random.ts";
import { decodeSoftly } from "../../../../src/signals/sarsat/sgb/decoder/soft-decode.ts";
import { sgbFromHex } from "../../../../src/signals/sarsat/sgb/message/codes.ts";

// T.018 Appendix B.
const { bits } = sgbFromHex("0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49");
const WHOLE = [{ from: 0, to: 150 }];
const firmRatios = () => Float64Array.from([...new Uint8Array(50), ...bits], (bit) => (bit ? -20 : 20));

test("with no preamble and up to 24 bits more erased, the code settles the signs of I and Q", () => {
  const sign = fc.constantFrom(1, -1);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 24 }), sign, sign, (erased, signI, signQ) => {
      const ratios = firmRatios().map((ratio, n) => ratio * (n & 1 ? signQ : signI));
      expect(decodeSoftly(ratios.fill(0, 0, 50 + erased), WHOLE)?.word).toEqual(bits);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("erasures that leave too few checks are not guessed", () => {
  expect(decodeSoftly(firmRatios().fill(0, 100, 130), WHOLE)).toBeNull();
});

test("ten doubtful errors are corrected, beyond the code's reach for firm ones", () => {
  const ratios = firmRatios().map((ratio, n) => (n >= 50 && n % 25 === 7 ? -ratio / 30 : ratio));
  expect(decodeSoftly(ratios, WHOLE)?.word).toEqual(bits);
});

test("random words are refused, however sure their bits claim to be", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 150; trial++) {
    const size = random.pick([4, 10, 100]);
    const ratios = Float64Array.from({ length: 300 }, () => size * (random.pick([1, -1]) + 0.4 * random.gaussian()));
    expect(decodeSoftly(ratios, WHOLE)).toBeNull();
  }
});
