import { expect, test } from "bun:test";
import { bitsToHex, hexToBits } from "../../../src/common/bits.ts";
import { BURST } from "../../../src/signals/sarsat/burst.ts";
import { decodeMessage } from "../../../src/signals/sarsat/decode.ts";
import { encodeSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { rowOf } from "../../../src/words/events/describe.ts";

const LONG = "FFFE2F8E3301E240298056CF99F61503780B";
const SGB = encodeSgb({ countryCode: 366, serial: 7, lat: 10, lon: 20 });

/** `places` count from 1. */
const flipped = (hex, places) => bitsToHex(hexToBits(hex).map((bit, at) => bit ^ Number(places.includes(at + 1))));
const heard = (hex, rawHex) => BURST.read({ type: "burst", t: 0, hex, rawHex, complete: true, combined: 1 }, () => []);

test.each([
  [LONG, []],
  [LONG, [30, 77]],
  [LONG, [32, 124]],
  [LONG, [144]],
  ["FFFE2F4C972107FA007CEA520F50", [25, 106]],
  [SGB, [3, 100, 252]],
])("a burst of %s with %j wrong has the keys that decode gives its raw digits", (hex, places) => {
  const rawHex = flipped(hex, places);
  expect(heard(hex, rawHex)).toMatchObject(decodeMessage(rawHex));
});

test("the line names the corrected bits, even more than the code alone could find", () => {
  expect(rowOf(heard(LONG, flipped(LONG, [2, 30, 41, 52, 63])), null)).toContain("corrected bits 30, 41, 52, 63");
});

test("a second field that was heard and not trusted is called unreadable, not absent", () => {
  const burst = heard(LONG.slice(0, 28), flipped(LONG, [33, 115, 130]));
  expect(burst).toMatchObject({ bch1: "bad", bch2: "bad", fields: { correctedBits: [33], tail: "unreadable" } });
});
