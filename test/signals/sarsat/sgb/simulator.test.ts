import { expect, test } from "bun:test";
import { CHIP_SHAPES, sgbBurst } from "../../../../src/signals/sarsat/sgb/simulator.ts";
import { spreadingCode } from "../../../../src/signals/sarsat/sgb/spreading.ts";

const HEX = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";

const hexOf = (chips) =>
  BigInt(`0b${Array.from(chips, (chip) => (chip < 0 ? 1 : 0)).join("")}`)
    .toString(16)
    .toUpperCase()
    .padStart(16, "0");

function render(options, startS, count, rateHz) {
  const iq = new Float32Array(2 * count);
  sgbBurst({ hex: HEX, frequencyHz: 0, cn0DbHz: 0, ...options }).addTo(iq, { startS, rateHz, centerHz: 0 });
  return iq;
}

test.each([
  [false, 0, "80000108421284A1", "F16CA4C4FEBC6AA8"],
  [false, 1, "3F8358BAD030F231", "8420200800420000"],
  [true, 0, "0F934A4D4CF3028D", "2E5BB5F32E1B3FA1"],
  [true, 1, "14973DC716CDE124", "47857D642BA7F7E8"],
])("the code for self-test %p, arm %d, begins and ends as published", (selfTest, arm, first, last) => {
  const chips = spreadingCode(selfTest)[arm];
  expect([hexOf(chips.subarray(0, 64)), hexOf(chips.subarray(-64))]).toEqual([first, last]);
});

test("odd bits go on I, and even bits on Q half a chip later", () => {
  const iq = render({}, 0, 76_802, 76_800);
  const sent = (arm) =>
    Array.from({ length: 8 }, (_, bit) => {
      const chip = 6400 + 256 * bit;
      return Number(iq[2 * (2 * chip + 1 + arm) + arm] * spreadingCode(false)[arm][chip] < -0.9);
    }).join("");
  expect([sent(0), sent(1)]).toEqual(["00001101", "00001010"]);
});

test.each([...CHIP_SHAPES])("%s chips have the power asked for", (shape) => {
  const iq = render({ shape, cn0DbHz: 20 }, 0.3, 25_000, 250_000);
  expect(iq.reduce((sum, value) => sum + value * value, 0) / 25_000 / 100).toBeCloseTo(1, 1);
});

test("a block is the same whether or not those before it were asked for", () => {
  const options = { frequencyHz: 7000, driftHzPerS: 18, chipRatePpm: 25 };
  const whole = render(options, 0, 100_100, 250_000).subarray(-200);
  const part = render(options, 0.4, 100, 250_000);
  expect(Math.max(...part.map((value, n) => Math.abs(value - whole[n])))).toBeLessThan(0.02);
});
