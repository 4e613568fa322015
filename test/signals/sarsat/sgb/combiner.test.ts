import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { Combiner } from "../../../../src/signals/sarsat/sgb/decoder/combiner.ts";
import { sgbFromHex, sgbToHex } from "../../../../src/signals/sarsat/sgb/message/codes.ts";
import { anyAlert, CHANGES, rewritten } from "../../../support/sgb-sea.ts";

const HEX = anyAlert(new Random(1), 55).hex;
const MOVED = rewritten(HEX, 66, 66, 1 - sgbFromHex(HEX).bits[65]);

/** A strong burst that lost T.018's bits `first` to `last`. The preamble's are -49 to 0. */
function burst(t, hex, first, last, offsetHz = 0) {
  const bits = [...new Uint8Array(50), ...sgbFromHex(hex).bits];
  const isLost = (n) => n - 49 >= first && n - 49 <= last;
  const changes = Float32Array.from(bits, (bit, n) => {
    const before = n & 1 ? n - 1 : n - 2;
    return before < 0 || isLost(n) || isLost(before) ? 0 : bit ^ bits[before] ? 20 : -20;
  });
  return { t, hex, offsetHz, changes };
}

function combine(...bursts) {
  const combiner = new Combiner();
  return bursts
    .map((each) => combiner.add(each))
    .filter(Boolean)
    .map(({ decoded, carrier }) => ({ hex: sgbToHex(decoded.word, false), t: carrier.t }));
}

test("two bursts that lost different parts give the message, and are then spent", () => {
  const bursts = [burst(0, HEX, 121, 200), burst(5, HEX, 11, 100), burst(10, HEX, 121, 200)];
  expect(combine(...bursts)).toEqual([{ hex: HEX, t: 5 }]);
});

test("a message is dated by the burst that had its parity, not by a later one that may have moved", () => {
  const later = burst(5, MOVED, 61, 250);
  expect(combine(burst(0, HEX, -49, 50), later)).toEqual([{ hex: HEX, t: 0 }]);
});

test("another rotating field, or another position, still lends the identity", () => {
  for (const other of [rewritten(HEX, 155, 186, 0x2208_0000), rewritten(HEX, 55, 66, 0x555)]) {
    expect(combine(burst(0, other, 1, 40), burst(5, HEX, 95, 150))).toContainEqual({ hex: HEX, t: 5 });
  }
});

test("bursts far apart in frequency, or too close in time, are not one beacon's", () => {
  expect(combine(burst(0, HEX, 121, 200), burst(5, HEX, 11, 100, 900))).toEqual([]);
  expect(combine(burst(0, HEX, 121, 200), burst(2, HEX, 11, 100))).toEqual([]);
});

test("where waves take the same part each time, a repeat lets the parity fill 36 bits, or be lost itself", () => {
  for (const [first, last] of [
    [-49, 34],
    [203, 250],
  ]) {
    expect(combine(burst(0, HEX, first, last), burst(5, HEX, first, last))).toEqual([{ hex: HEX, t: 5 }]);
  }
  expect(combine(burst(0, HEX, -49, 44), burst(5, HEX, -49, 44))).toEqual([]);
});

test.each(Object.entries(CHANGES))("with %s, what is made was carried by the burst that dates it", (_, change) => {
  const random = new Random(2);
  let made = 0;
  for (let trial = 0; trial < 12; trial++) {
    const beacon = anyAlert(random, 55);
    const bursts = Array.from({ length: 6 }, (_, index) => {
      const first = random.below(300) - 90;
      return burst(5 * index, change(random, beacon, index).hex, first, first + 60 + random.below(120));
    });
    const found = combine(...bursts);
    for (const { hex, t } of found) expect(hex).toBe(bursts[t / 5].hex);
    made += Number(found.length > 0);
  }
  expect(made).toBeGreaterThan(6);
});
