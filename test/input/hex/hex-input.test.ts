import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { readHex, readHexArguments, readHexList } from "../../../src/input/hex/hex-input.ts";
import { english } from "../../support/english.ts";

const LONG = "FFFE2F970E00800127299B1E21F600657969";
const SHORT = "FFFE2F4C972107FA007CEA520F50";
const SGB = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
const ID = "2E1C010002FFBFF";
const OTHER_ID = "193BFCE031BFDFF";
const ALL = [LONG, LONG.slice(6), SHORT, SHORT.slice(6), ID, SGB, SGB.slice(0, 51), "9934039823D000000000000"];

const groups = (hex, size) => hex.match(new RegExp(`.{1,${size}}`, "g"));
const outcomes = (entries) => english(entries).map((entry) => entry.message?.hex ?? entry.error);

test("every length reads in any case, grouping and wrapping", () => {
  const separator = fc.constantFrom(" ", "  ", "-", ":", " - ", ": ", "\t", "\u00a0", "–", "_", " 0x", ", 0x");
  const wrap = fc.constantFrom(
    "@",
    "0x@",
    "0X@",
    " @ ",
    '"@"',
    "“@”",
    "\ufeff@\u200b",
    "Hex ID: @",
    "id=@",
    "ID:@",
    "12. @",
    "- @",
    "@.",
    "@ # pool",
    "@ (from the label)",
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...ALL),
      fc.integer({ min: 1, max: 12 }),
      separator,
      wrap,
      fc.boolean(),
      (hex, size, between, around, isLower) => {
        fc.pre(/^\W*(0x)?@\W*$/i.test(around) || !/[\t,]/.test(between));
        expect(readHex(around.replace("@", groups(isLower ? hex.toLowerCase() : hex, size).join(between))).hex).toBe(
          hex,
        );
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});

test.each([
  [LONG.replace("0", "O"), /Digit 9 is the letter O.*digit 0/],
  ["2E1C0 10002 FFBFO", /Digit 15 is the letter O/],
  ["2EIC0 10002 FFBFF", /Digit 3 is the letter I.*digit 1/],
  [`Hex ID: ${ID.replace("1", "l")}`, /Digit 3 is the letter l/],
  [ID.replace("C", "С"), /U\+0421/],
  [LONG.slice(0, 35), /35 digits/],
  [`${ID} 0`, /16 digits/],
  [LONG.replace("0080", "F080"), /failed its BCH check/],
  ["2.00E+14", /Digit 2 is "\."/],
  ["", /no message/],
  [`${ID} ${OTHER_ID}`, /more than one/],
])("%p says why it is refused", (text, reason) => {
  expect(() => readHex(text)).toThrow(reason);
});

describe("a list", () => {
  test("passes over its heading, blanks and comments, and goes on after a bad line", () => {
    const entries = readHexList(
      `Beacons heard 2026-01-31\nHex\n---\n\n${LONG}\r\n# pool\n${LONG.slice(1)}\nnothing\n  \n${ID}`,
    );
    expect(entries.map(({ line, error }) => [line, error === undefined])).toEqual([
      [5, true],
      [7, false],
      [8, false],
      [10, true],
    ]);
  });

  test("does not take a bad first line for a heading", () => {
    for (const first of [ID.replace("0", "O"), "ABC123", "ZZZZZZZZZZZZZZZ", LONG.replaceAll("0", "O")]) {
      expect(english(readHexList(`${first}\n${ID}`))).toMatchObject([
        { input: first, error: expect.any(String) },
        { line: 2 },
      ]);
    }
    expect(english(readHexList("hello"))).toMatchObject([{ error: expect.any(String) }]);
  });

  test.each([
    `n,time,hex,lat,hz,ms\n1,2026-01-31T12:00:00Z,${LONG},38.9988888888889,406025000,1769860800000\n2,,${ID},,,`,
    `"Beacon A";"${LONG}"\n"Café";="${ID}"`,
    `2026-01-31 12:00:00 ${LONG} heard\n12:00:53 ${ID}`,
    `1 ${LONG}\n2: ${ID}`,
    `Beacon 1: ${LONG}\nBeacon 2: ${groups(ID, 5).join(" ")}`,
    `${LONG} ${ID}`,
    `["${LONG}", "${ID}"]`,
    `${LONG.slice(0, 20)}\n${LONG.slice(20)}\n${ID}`,
  ])("finds its messages in %p", (text) => {
    expect(outcomes(readHexList(text))).toEqual([LONG, ID]);
  });

  test("never throws or invents a message, whatever is done to it", () => {
    const text = `Hex\n${LONG}\n${groups(SHORT, 4).join(" ")}\n`;
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(3), fc.string({ unit: "binary", maxLength: 4 }), (at, cut, junk) => {
        const entries = readHexList(text.slice(0, at) + junk + text.slice(at + cut));
        const checked = entries.filter(({ message }) => message?.bch1 === "ok");
        return entries.length > 0 && checked.every(({ message }) => [ID, "992E420FF400F9D"].includes(message.hexId));
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  test.each(["F", " ", "0 ", "1:", "x", ",", "0x"])("copes with one very long line of %p", (unit) => {
    const entries = readHexList(`${unit.repeat(100_000)}z\n${ID}`);
    expect(entries.at(-1).message.hex).toBe(ID);
    expect(entries[0].input.length).toBeLessThan(300);
  });
});

describe("arguments", () => {
  test.each([
    [groups(LONG, 2), [LONG]],
    [
      [...groups(LONG, 6), ...groups(SHORT, 4), ID],
      [LONG, SHORT, ID],
    ],
    [["FFFE2F", LONG.slice(6)], [LONG]],
    [groups(LONG.slice(6), 15), [LONG.slice(6)]],
    [[SGB.slice(0, 51), SGB.slice(51)], [SGB]],
    [
      [...groups(ID, 5), LONG],
      [ID, LONG],
    ],
    [groups(LONG.replace("0080", "1080"), 4), [LONG]],
    [
      [ID, OTHER_ID],
      [ID, OTHER_ID],
    ],
    [
      [SHORT, "DEADBEEF"],
      [SHORT, expect.stringMatching(/8 digits/)],
    ],
    [
      ["123456", LONG.slice(6)],
      [expect.stringMatching(/6 digits/), LONG.slice(6)],
    ],
    [[ID.slice(1), "A", ""], [/14 digits/, /1 digit/, /no message/].map((reason) => expect.stringMatching(reason))],
    [[...groups(ID, 5), ...groups(OTHER_ID, 5)], [expect.stringMatching(/quotes/)]],
  ])("%p", (args, expected) => {
    expect(outcomes(readHexArguments(args))).toEqual(expected);
  });
});

test.each(["2\t2E1C010002FFBF", "2,2E1C010002FFBF", "3 ADCD0228C50040", "Ace 0612345678 12"])(
  "%p is not joined into another beacon",
  (line) => expect(outcomes(readHexList(`${ID}\n${line}`))).toEqual([ID, expect.stringContaining("and an ID has 15")]),
);

test.each(["2E1C0 10002 FFBFF 555-0100", "12 2E1C0 10002 FFBFF 20260131"])("the ID in %p is read", (line) =>
  expect(outcomes(readHexList(line))).toEqual([ID]),
);
