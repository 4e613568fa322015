import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { bitsToHex, hexToBits } from "../../../src/common/bits.ts";
import { UserError } from "../../../src/common/errors.ts";
import { decodeMessage, HEX_LENGTHS } from "../../../src/signals/sarsat/decode.ts";
import { encodeStandardLocation, sealFgb } from "../../../src/signals/sarsat/fgb/message/encode.ts";
import { fgbFaults } from "../../../src/signals/sarsat/fgb/message/read.ts";
import { encodeSgb, sealSgb } from "../../../src/signals/sarsat/sgb/message/encode.ts";
import { countryName, isAllocated } from "../../../src/signals/sarsat/shared/countries.ts";
import { explain, messageNotes, summarize } from "../../../src/signals/sarsat/summary.ts";
import { messageFacts } from "../../../src/words/events/burst.ts";
import { publicJson, say } from "../../../src/words/say.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";

const NASA = "FFFE2F970E00800127299B1E21F600657969";
const SGB = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
const ELT_DT_CANCELLED = "FFFE2F8E390E513BFF5FD458BC0F1E0F01EE";

const summaryOf = (hex) => ({ ...summarize(decodeMessage(hex)), ...messageFacts(decodeMessage(hex)) });
const notesOf = (hex) =>
  messageNotes(decodeMessage(hex))
    .map((note) => say(note))
    .join(" ");
const flip = (hex, ...numbers) =>
  bitsToHex(hexToBits(hex).map((bit, index) => bit ^ Number(numbers.includes(index + 1))));
const digits = (length) =>
  fc.string({ unit: fc.constantFrom(..."0123456789ABCDEF"), minLength: length, maxLength: length });

test("reads NASA's example", () => {
  const message = decodeMessage(NASA);
  expect(message).toMatchObject({ hexId: "2E1C010002FFBFF", country: "USA", lat: 38.998889, lon: -76.841111 });
  expect(summaryOf(NASA)).toMatchObject({
    category: "test",
    positionSource: "internal GNSS",
    resolutionDeg: 4 / 3600,
  });
  expect(messageNotes(message)).toEqual([]);
});

test.skipIf(lacksShared("reference/mid.tsv"))("knows the ITU's country codes and no others", () => {
  const rows = readFileSync(sharedPath("reference/mid.tsv"), "utf8").trim().split("\n").slice(1);
  const ours = [...Array(1024).keys()].filter(isAllocated).map((code) => `${code}\t${countryName(code)}`);
  expect(ours).toEqual(rows.map((row) => row.replace(/\t..$/, "").replace(/United States(?! V)/, "USA")));
});

test.each([
  ["FFFE2F4C972107FA007CEA520F50", "distress", "EPIRB", "serial 33789, TAC 999"],
  ["FFFED04C972107FA007CEA520F50", "self-test", "EPIRB", "serial 33789, TAC 999"],
  ["FFFE2F8C9DFE7018CCF024AD44F84ECA2A3C", "test", null, "MMSI 201639075"],
  ["FFFED0CE410D3A497539805A100E5A1EDA04", "system", null, null],
  [ELT_DT_CANCELLED, "cancellation", "ELT(DT)", "aircraft address 3944EF"],
  [ELT_DT_CANCELLED.slice(0, 28), "cancellation", "ELT(DT)", "aircraft address 3944EF"],
  [sealFgb(flip(ELT_DT_CANCELLED, 120)), "distress", "ELT(DT)", "aircraft address 3944EF"],
  [SGB, "distress", "ELT", "serial 573, TAC 230"],
  [`8${SGB.slice(1)}`, "self-test", "ELT", "serial 573, TAC 230"],
  [encodeSgb({ countryCode: 368, serial: 7, test: true }), "test", "EPIRB", "serial 7, TAC 9999"],
  [encodeSgb({ countryCode: 227, serial: 7, tac: 65535 }), "system", "EPIRB", "serial 7, TAC 65535"],
])("%s is labelled %s", (hex, category, beaconClass, identity) => {
  expect(summaryOf(hex)).toMatchObject({ category, beaconClass, beacon: beaconClass, identity });
});

test("a second-generation cancellation needs its rotating field and its cleared bits", () => {
  const rotating = flip(SGB, 157, 158, 159, 160);
  expect(summaryOf(sealSgb(rotating)).category).toBe("distress");
  const cleared = flip(rotating, ...Array.from({ length: 14 }, (_, index) => 143 + index));
  expect(summaryOf(sealSgb(cleared)).category).toBe("cancellation");
});

describe("unprotected bits", () => {
  test("change nothing that is shown of a cut long message", () => {
    fc.assert(
      fc.property(digits(22), fc.subarray([107, 108, 109, 110, 111, 112], { minLength: 1 }), (body, numbers) => {
        const cut = sealFgb(`FFFE2F${(Number.parseInt(body[0], 16) | 8).toString(16)}${body.slice(1)}`);
        const shown = (hex) => [summarize(decodeMessage(hex)), decodeMessage(hex).lat, decodeMessage(hex).lon];
        expect(shown(flip(cut, ...numbers))).toEqual(shown(cut));
      }),
      { seed: 1, numRuns: 400 },
    );
    expect(summaryOf(NASA.slice(0, 28))).toMatchObject({ homing: null, positionSource: null, resolutionDeg: 0.25 });
  });

  test("are marked in a short message", () => {
    expect(summaryOf("4E86A265C600146DBC4076")).toMatchObject({
      emergency: "sinking (unverified)",
      homing: "121.5 MHz",
    });
  });
});

describe("damage", () => {
  test("within reach is corrected and shown", () => {
    const damaged = flip(NASA, 25, 60, 106, 114, 144);
    expect(decodeMessage(damaged)).toMatchObject({ hex: NASA, lat: 38.998889, bch1: "bad", bch2: "bad" });
    expect(notesOf(damaged)).toMatch(/bits 25, 60, 106, 114, 144.*Check the digits/);
    expect(decodeMessage(flip(SGB, 3, 50, 99, 150, 200, 252)).hex).toBe(SGB);
  });

  test("beyond reach in the second field leaves the coarse position", () => {
    const message = decodeMessage(flip(NASA, 113, 114, 115, 116));
    expect(message).toMatchObject({ lat: 39, lon: -76.75, bch2: "bad", fields: { tail: "unreadable" } });
    expect(message.fields).not.toHaveProperty("homing");
  });

  test.each([
    [flip(NASA, 41, 42, 43, 44), /failed its BCH check/],
    [flip(SGB, 10, 20, 30, 40, 50, 60, 70), /failed its BCH check/],
    [`FFFE2F${"0".repeat(30)}`, /all zeros/],
    ["0".repeat(63), /all zeros/],
    [NASA.slice(6, 29), /second-generation ID/],
  ])("%s is refused", (hex, reason) => {
    expect(() => decodeMessage(hex)).toThrow(reason);
  });

  test("that passes both checks shows in the fixed bits", () => {
    expect(fgbFaults(NASA)).toEqual([]);
    expect(fgbFaults(sealFgb(flip(NASA, 107))).map(({ code, meaning }) => [code, say(meaning)])).toEqual([
      ["fixed", "should be 1101"],
    ]);
    expect(fgbFaults(flip(NASA, 107).slice(0, 28))).toEqual([]);
  });
});

test("the short ID of a second-generation beacon is known for one", () => {
  expect(decodeMessage("9934039823D0000")).toMatchObject({ generation: 2, fields: { tac: 230, serial: 573 } });
});

test("an encoded position comes back within half a step, anywhere on Earth", () => {
  const degrees = (limit) => fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((value) => value / 1e6);
  fc.assert(
    fc.property(degrees(90), degrees(180), fc.constantFrom(encodeStandardLocation, encodeSgb), (lat, lon, encode) => {
      const message = decodeMessage(encode({ countryCode: 368, serial: 1, lat, lon }));
      const error = Math.max(Math.abs(message.lat - lat), Math.abs(message.lon - lon));
      expect(error).toBeLessThan(summarize(message).resolutionDeg / 2 + 1e-6);
      expect(messageNotes(message)).toEqual([]);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("any digits are explained bit for bit, or refused in one line", () => {
  const seal = (hex) => ([28, 36].includes(hex.length) ? sealFgb(hex) : hex.length === 63 ? sealSgb(hex) : hex);
  fc.assert(
    fc.property(
      fc
        .constantFrom(...HEX_LENGTHS, 28, 36, 36)
        .chain(digits)
        .map(seal),
      (hex) => {
        try {
          decodeMessage(hex);
        } catch (error) {
          return error instanceof UserError && !say(error.fault).includes("\n");
        }
        const message = decodeMessage(hex);
        const rows = explain(message).rows;
        expect(rows.map(({ bits }) => bits).join("")).toBe(
          hexToBits(message.hex)
            .subarray(hex.length > 36 ? 2 : 0)
            .join(""),
        );
        expect(summarize(message).protocol.coded).toStartWith("protocol.");
        expect(say(summarize(message).protocol)).toBe(message.protocol);
        expect(publicJson([rows, summarize(message), messageNotes(message)])).not.toMatch(/undefined|NaN/);
        return Math.abs(message.lat) <= 90 && Math.abs(message.lon) <= 180;
      },
    ),
    { seed: 3, numRuns: 2000 },
  );
});
