import { expect, test } from "bun:test";
import fc from "fast-check";
import { bitsToHex, hexToBits, writeField } from "../../../src/common/bits.ts";
import { orRefusal, UserError } from "../../../src/common/errors.ts";
import { readHex } from "../../../src/input/hex/hex-input.ts";
import { decodeReceived, readMessage } from "../../../src/signals/sarsat/decode.ts";
import { encodeSgb, sealSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { isAllocated } from "../../../src/signals/sarsat/shared/countries.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { readJsonLines, safet } from "../../support/safet.ts";

const SGB = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
const padRight = (hex) => bitsToHex(Uint8Array.of(...hexToBits(hex).subarray(2), 0, 0));
const beaconOf = ({ hexId, lat, lon }) => ({ hexId, lat, lon });

function rewritten(hex, ...fields) {
  const bits = hexToBits(hex);
  for (const field of fields) writeField(bits.subarray(2), ...field);
  return sealSgb(bitsToHex(bits));
}

// Half have a TAC whose first two bits are zero, which lets the shifted word pass its check.
const messages = fc
  .record({
    countryCode: fc.constantFrom(...[...Array(1024).keys()].filter(isAllocated)),
    tac: fc.oneof(fc.nat(16_383), fc.nat(65_535)),
    serial: fc.nat(16_383),
    lat: fc.integer({ min: -89, max: 89 }),
    lon: fc.integer({ min: -179, max: 179 }),
    type: fc.constantFrom(0, 1, 2, 3, 7),
    field: fc.constantFrom(0, 1, 2, 3, 4, 15),
  })
  .map(({ type, field, ...content }) =>
    rewritten(encodeSgb(content), [138, 140, type], [141, 154, field === 15 ? 0 : -1], [155, 158, field]),
  );

test("a message is the same beacon with its pad on either side, with or without parity", () => {
  fc.assert(
    fc.property(messages, fc.constantFrom(51, 63), (whole, length) => {
      const hex = whole.slice(0, length);
      const truth = { ...beaconOf(decodeReceived(whole, whole)), hex };
      expect(readHex(hex)).toMatchObject({ ...truth, selfTest: false });
      expect(readHex(padRight(hex))).toMatchObject({ ...truth, selfTest: null, fields: { paddedRight: true } });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a mistyped digit in a message padded on the right never gives another beacon", () => {
  fc.assert(
    fc.property(messages, fc.oneof(fc.nat(62), fc.constantFrom(0, 62)), fc.nat(15), (hex, at, digit) => {
      const typed = [...padRight(hex)].with(at, digit.toString(16)).join("");
      try {
        return Bun.deepEquals(beaconOf(readHex(typed)), beaconOf(readHex(hex)));
      } catch (error) {
        return error instanceof UserError && at === 62;
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});

test.each([
  ["wrong fixed bits", [145, 145, 0]],
  ["a country that is not allocated", [31, 40, 100]],
])("with %s, the side is not guessed", (_, field) => {
  expect(() => readHex(padRight(rewritten(SGB, field)))).toThrow(/on the left or on the right/);
});

test.each([12, 13, 14])("with spare rotating field %i, a pad on the right never gives another beacon", (field) => {
  fc.assert(
    fc.property(messages, (sound) => {
      const hex = rewritten(sound, [141, 154, -1], [155, 158, field], [159, 180, 0], [181, 202, 0]);
      try {
        return readHex(padRight(hex)).hexId === decodeReceived(hex, hex).hexId;
      } catch (error) {
        return error instanceof UserError;
      }
    }),
    { seed: field, numRuns: 100 },
  );
});

test("a spare field with any content is refused, unless its digits are those of a standard message", () => {
  const content = fc.tuple(fc.constantFrom(12, 13, 14), fc.nat(2 ** 22 - 1), fc.nat(2 ** 22 - 1));
  fc.assert(
    fc.property(messages, content, fc.constantFrom(51, 63), (sound, [field, high, low], length) => {
      const hex = rewritten(sound, [141, 154, -1], [155, 158, field], [159, 180, high], [181, 202, low]);
      const typed = padRight(hex.slice(0, length));
      const read = orRefusal(() => readHex(typed));
      if (read instanceof UserError || read.hexId === decodeReceived(hex, hex).hexId) return;
      expect(read.fields.rotatingField).toBeLessThan(5);
      expect(readMessage(typed).sheet.faults.filter(({ lastBit }) => lastBit <= 158)).toEqual([]);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test("bits from the air are never shifted or refused", () => {
  expect(decodeReceived(padRight(SGB), padRight(SGB)).hex).toBe(padRight(SGB));
});

test.skipIf(lacksShared("vectors"))(
  "one published vector is padded on the right, and comes from Montreal",
  async () => {
    const all = readJsonLines(sharedPath("vectors/sgb-vectors.jsonl")).map(({ hex }) => hex);
    const read = (await safet(["decode", "--json", ...all])).json();
    expect(read.filter(({ fields }) => fields.paddedRight)).toMatchObject([
      { country: "Canada", lat: expect.closeTo(45.5, 1), lon: expect.closeTo(-73.6, 1), bch: "ok" },
    ]);
  },
);
