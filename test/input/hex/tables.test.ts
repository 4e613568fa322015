import { expect, test } from "bun:test";
import fc from "fast-check";
import { readHex } from "../../../src/input/hex/hex-input.ts";
import { readMixedList } from "../../../src/input/hex/mixed-input.ts";
import { english } from "../../support/english.ts";

const [ONE, TWO] = ["ADCD00800440401", "2E1C010002FFBFF"];
const LONG = "FFFE2F970E00800127299B1E21F600657969";
const IMEI = "300234010000017";
// A national user beacon of Albania whose ID happens to have no letter.
const PLAIN = "993000800440401";

const read = (text) => english(readMixedList(text)).map((entry) => entry.message?.hex ?? entry.error);

test("the named column alone is read, in any separator, order, case and quoting", () => {
  const table = fc.record({
    heading: fc.constantFrom("Hex ID", "hex_id", "15-Hex ID", "Beacon ID (15 hex)", "UIN", "ID", "Code hexa", "hex"),
    separator: fc.constantFrom(",", ";", "\t", "|", ", ", " | ", "    "),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
    above: fc.constantFrom("", "Fleet list, 31/01/2026\n\n", "sep=;\n", "Hex IDs; all boats\n"),
    end: fc.constantFrom("\n", "\r\n", "\n\n"),
    isQuoted: fc.boolean(),
    isLower: fc.boolean(),
  });
  const holds = fc.property(table, ({ heading, separator, order, above, end, isQuoted, isLower }) => {
    const rows = [
      ["Vessel", heading, "Phone", "IMEI", "Radio's key"],
      ["Aber Wrac'h", ONE, "011 44 7700 900123", IMEI, "C1ADE28809C0185"],
      ["Boat 2", TWO, "+33 6 39 98 00 01", "992600800440401", "DEADBEEF0123456"],
    ];
    const lines = rows.map((row) => order.map((at) => (isQuoted ? `"${row[at]}"` : row[at])).join(separator));
    const text = above + lines.join(end);
    expect(read(isLower ? text.toLowerCase() : text)).toEqual([ONE, TWO]);
  });
  fc.assert(holds, { seed: 3, numRuns: 300 });
});

test.each([
  `Boat 1,${ONE},011 44 7700 900123\nBoat 2,${IMEI},${TWO}`,
  `Boat A ${ONE} +33 6 39 98 00 01\nBoat 2 ${TWO} ${IMEI}`,
  `${ONE} 20260131\n31/01/2026 12:00 ${TWO}`,
  `${ONE};31 DEC 2026 12:00:00;202601311200005\n${TWO};31DEC2026120000;0033 639 980 001 23`,
  `Exercise; BEACON02 30/11/2026; ${ONE}\nBEACON03 ${TWO}; skipper.1234567@example.org`,
  `Fleet, call +33 6 39 98 00 01\n${ONE}\n${TWO}`,
  `ID,Name,Number\n1,Boat,${ONE}\n2,Raft,${TWO}`,
  `Hex ID,${ONE}\nHex ID,${TWO}`,
  `Boat,EPIRB hex ID,PLB hex ID\nOne,${ONE},\nTwo,n/a,${TWO}`,
  `| Boat | Hex ID |\n|---|---|\n| 1 | ${ONE} |\n| 2 | ${TWO} |`,
  `Boat    Phone             Hex ID\nOne                       ${ONE}\n        ${IMEI}   ${TWO}`,
  `hex,hexId\n${LONG},${ONE}\n${LONG},${TWO}`,
])("finds two beacons and nothing else in %p", (text) => expect(read(text)).toEqual([ONE, TWO]));

test("no IMEI, phone number or date becomes a beacon without a heading", () => {
  const digits = (count) => fc.stringMatching(new RegExp(`^\\d{${count}}$`));
  const number = fc.oneof(
    fc.tuple(fc.constantFrom("01", "30", "35", "86", "00", "011", "44", "19", "20"), digits(13)),
    fc.tuple(fc.constant("20260131"), digits(7)),
  );
  const holds = fc.property(number, (parts) => {
    const text = parts.join("").slice(0, 15);
    expect(read(`Boat,${text}\nRaft,${text},${ONE}`)).toEqual([expect.stringContaining("more likely"), ONE]);
  });
  fc.assert(holds, { seed: 4, numRuns: 300 });
});

test("plain digits are an ID where a heading, a label or their own fields say so", () => {
  for (const text of [`Boat,Hex ID\nOne,${IMEI}`, `Hex ID\n${IMEI}`, `Boat 1, hex ID: ${IMEI}`]) {
    expect(read(text)).toEqual([IMEI]);
  }
  expect(readHex(IMEI).hex).toBe(IMEI);
  expect(read(PLAIN)).toEqual([PLAIN]);
});

test("a bad cell names its line and its cause, and the rest are read", () => {
  const entries = english(
    readMixedList(`Boat,Hex ID,IMEI\nOne,9.926E+14,${IMEI}\nTwo,${TWO.slice(1)},\nThree,${ONE},,extra`),
  );
  expect(entries).toMatchObject([
    { line: 2, error: expect.stringContaining("spreadsheet") },
    { line: 3, error: expect.stringContaining("14 digits") },
    { line: 4, message: { hex: ONE } },
  ]);
  expect(read(`${ONE}, ${TWO.replace("0", "O")}`)).toEqual([ONE, expect.stringContaining("letter O")]);
});
