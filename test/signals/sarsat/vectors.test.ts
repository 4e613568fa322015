import { describe, expect, test } from "bun:test";
import { decodeMessage } from "../../../src/signals/sarsat/decode.ts";
import { explain } from "../../../src/signals/sarsat/summary.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { readJsonLines, safet } from "../../support/safet.ts";

// One vector is padded on the right, and its published values are those of the shifted bits.
const MISREAD_ID = "9E1404D2405000000000003";
const CANADIAN = { hexId: "A7940134901000000000000", lat: 45.501709 };

describe.skipIf(lacksShared("vectors")).each([
  ["fgb", 1],
  ["sgb", 2],
])("%s vectors", (name, generation) => {
  const vectors = () => readJsonLines(sharedPath(`vectors/${name}-vectors.jsonl`));

  test("every key is right, and no field is invented", () => {
    for (const { source, confirmedBy, differsFrom, licence, fields, ...keys } of vectors()) {
      const { note, ...expected } = fields;
      const { country, fields: found, ...message } = decodeMessage(keys.hex);
      const { correctedBits, checksum, ...rest } = found;
      expect({ ...message, fields: expected.checksum ? { ...rest, checksum } : rest }).toEqual({
        ...keys,
        generation,
        hex: fields.corrected ?? keys.hex,
        fields: expected,
      });
    }
  });

  test("the table accounts for every bit once", () => {
    for (const { hex } of vectors()) {
      const rows = explain(decodeMessage(hex)).rows;
      const padBits = hex.length > 36 ? 2 : 0;
      expect([hex, rows.map((row) => row.bits).join("").length]).toEqual([hex, 4 * hex.length - padBits]);
      expect(rows.slice(1).map((row) => row.firstBit)).toEqual(rows.slice(0, -1).map((row) => row.lastBit + 1));
    }
  });

  test("the command gives one result for each, in order", async () => {
    const result = await safet(["decode", "--json", ...vectors().map(({ hex }) => hex)]);
    const expected = vectors().map((vector) => (vector.hexId === MISREAD_ID ? CANADIAN : vector));
    expect(result.json().map(({ hexId, lat }) => [hexId, lat])).toEqual(expected.map(({ hexId, lat }) => [hexId, lat]));
    expect(result.code).toBe(0);
  });
});
