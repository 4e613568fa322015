import { expect, test } from "bun:test";
import { Random } from "../../../../src/common/random.ts";
import { fgbBurst } from "../../../../src/signals/sarsat/fgb/simulator.ts";
import { listenTo } from "../../../support/listen.ts";

test("a strong burst that cannot be read is told at its own frequency and level, never a sideband's", () => {
  const random = new Random(28);
  const levelsDbHz = [50, 54, 58, 64, 72];
  const emitters = levelsDbHz.map((cn0DbHz, index) => {
    const hex = `FFFE2F${Uint8Array.from({ length: 15 }, () => random.bits()).toHex()}`;
    return fgbBurst({ hex, frequencyHz: 406_025_000, cn0DbHz, startS: 1 + 2 * index });
  });
  const found = listenTo(emitters, { signals: ["fgb"], rateHz: 32_000, centerHz: 406_026_234, lengthS: 11 });
  expect(found.map(({ type }) => type)).toEqual(levelsDbHz.map(() => "unreadable"));
  for (const [index, { frequencyHz, cn0DbHz }] of found.entries()) {
    expect(frequencyHz - 406_025_000).toBeWithin(-20, 20);
    expect(cn0DbHz - levelsDbHz[index]).toBeWithin(-3, 3);
  }
});
