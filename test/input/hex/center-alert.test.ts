import { expect, test } from "bun:test";
import fc from "fast-check";
import { readMixedArguments, readMixedList } from "../../../src/input/hex/mixed-input.ts";
import { ALERT_ID, SIX_PARAGRAPHS, SIXTEEN_PARAGRAPHS, US_TABLE } from "../../support/center-alerts.ts";
import { english } from "../../support/english.ts";

const SGB_ID = "9934039823D000000000000";
const rows = ({ alert }) => alert.positions.map((each) => Object.values(each));
const SIX_ROWS = [
  ["GNSS", 48.39, -4.49, null, null, 2 / 3600],
  ["reference", 48.4, -4.5, null, null],
  ["DOA", 48.35, -4.55, null, 7408],
  ["Doppler A", 48.45, -4.4, 0.88, null],
  ["Doppler B", 51.1, -17.75, 0.12, null],
];
const LAYOUTS = [
  ["six paragraphs", SIX_PARAGRAPHS, SIX_ROWS],
  [
    "sixteen paragraphs",
    SIXTEEN_PARAGRAPHS,
    [
      ["reference", -36.6, 174.75, null, null],
      ["DOA", -36.5, 174.8, null, 5556],
      ["GNSS", -36.75, 174.5, null, null],
    ],
  ],
  [
    "the US table",
    US_TABLE,
    [
      ["reference", 38.75, -76.95, null, null],
      ["Doppler A", 38.8, -76.9, 0.57, null],
      ["DOA", 38.7, -77, null, 9260],
      ["GNSS", 38.76, -76.94, null, null],
    ],
  ],
];

const PASTINGS = [
  (text) => text,
  (text) => text.toLowerCase(),
  (text) => text.replaceAll("\n", "\r\n\r\n"),
  (text) => text.replaceAll("\n", " "),
  (text) => text.replace(/^/gm, "> "),
  (text) => text.replaceAll(" - ", " – ").replaceAll(" ", "\u00a0"),
  (text) => text.replaceAll(" - ", ": ").replace(/(?<= \d\d)\.(?=\d)/g, ","),
  (text) => `Subject: DISTRESS COSPAS-SARSAT ALERT ${ALERT_ID}\nTel 011 44 7700 900123\n\n${text}\nRegards, MRCC`,
];

test.each(LAYOUTS)("%s gives one beacon and its positions, however it was pasted", (_, text, expected) => {
  for (const paste of PASTINGS) {
    const entries = readMixedList(paste(text));
    expect(entries, paste(text)).toMatchObject([{ message: { hexId: ALERT_ID, lat: null }, alert: { unread: [] } }]);
    expect(rows(entries[0])).toEqual(expected);
  }
  expect(rows(readMixedArguments([text])[0])).toEqual(expected);
});

test.each(LAYOUTS)("%s with a word lost gives no position that it did not hold", (_, text, expected) => {
  const words = text.split(/(?<=\s)(?=\S)/);
  const places = expected.map(([, lat, lon]) => `${lat} ${lon}`);
  for (const at of words.keys()) {
    const found = readMixedList(words.toSpliced(at, 1).join("")).flatMap(({ alert }) => alert?.positions ?? []);
    // The US centre's earlier position is its own too.
    expect([...places, "35.1 -60.5"], words[at]).toEqual(expect.arrayContaining(found.map((p) => `${p.lat} ${p.lon}`)));
  }
});

test("a second-generation ID is given whole, though the reference has only its start", () => {
  const text = SIX_PARAGRAPHS.replace(ALERT_ID, SGB_ID.slice(0, 15)).replace(ALERT_ID, "9934039823D0 00000000000");
  expect(readMixedList(text)).toMatchObject([{ message: { hexId: SGB_ID } }]);
});

test("an alert with no position, or without its top, is still one beacon", () => {
  const unlocated = SIX_PARAGRAPHS.replace(/ - \d.*/g, " - NIL");
  expect(readMixedList(unlocated)).toMatchObject([{ alert: { positions: [], unread: [], frequencyHz: 406_025_100 } }]);
  expect(readMixedList(SIX_PARAGRAPHS.split("\n").slice(2).join("\n")).map(rows)).toEqual([SIX_ROWS]);
});

test("signed degrees keep their signs", () => {
  const text = SIX_PARAGRAPHS.replace("48 23.40 N 004 29.40 W", "-48.39, -4.49");
  expect(rows(readMixedList(text)[0])[0]).toEqual(["GNSS", -48.39, -4.49, null, null, 2 / 3600]);
});

test("several alerts and a list are each read", () => {
  const entries = readMixedList(["ADCD00800440401", SIX_PARAGRAPHS, SIXTEEN_PARAGRAPHS].join("\n"));
  expect(entries.map(({ alert }) => alert?.detected)).toEqual([
    undefined,
    "31 JAN 26 115402 UTC",
    "31 JAN 26 1154 UTC",
  ]);
});

test.each([
  ["004 33.0 W", "004 73.0 W", { alert: { unread: [expect.stringMatching(/^DOA: 48 21/)] } }],
  ["DOA -", "RADAR -", { alert: { unread: ["48 21.0 N 004 33.0 W"] } }],
  ["POSITION UPDATE", "USER CANCELLATION", { alert: { cautions: [expect.stringContaining("cancelled")] } }],
  [`ID ${ALERT_ID}`, "ID 2E1CO10002FFBFF", { error: expect.stringContaining("letter O") }],
  [`ID ${ALERT_ID}`, "ID 2E1C010004FFBFF", { error: expect.stringContaining("two beacons") }],
  [new RegExp(ALERT_ID, "g"), "NIL", { error: expect.stringContaining("no hex ID") }],
])("%p as %p is said", (part, other, entry) => {
  expect(english(readMixedList(SIX_PARAGRAPHS.replace(part, other)))).toMatchObject([entry]);
});

test("nothing that is put into an alert makes it throw", () => {
  const holds = fc.property(fc.nat(US_TABLE.length), fc.string({ unit: "binary", maxLength: 6 }), (at, junk) =>
    [SIX_PARAGRAPHS, US_TABLE].every((text) => readMixedList(text.slice(0, at) + junk + text.slice(at)).length > 0),
  );
  fc.assert(holds, { seed: 5, numRuns: 200 });
});

test("a line may break anywhere in the positions", () => {
  const [whole] = readMixedList(SIX_PARAGRAPHS);
  const [broken] = readMixedList(SIX_PARAGRAPHS.replace(/(?<=\d) (?=W\b|UTC)/g, "\n"));
  expect(broken.alert).toEqual(whole.alert);
});

test("a position in the remarks is not the centre's, and an error that is only the least is said to be", () => {
  const text = SIX_PARAGRAPHS.replace(/REMARKS.*/, "REMARKS PREVIOUS GNSS POSITION 48 00.00 N 005 00.00 W");
  const [entry] = english(readMixedList(text.replace("ERROR", "ERROR OVER")));
  expect(rows(entry)).toEqual(SIX_ROWS);
  expect(entry.alert).toMatchObject({
    unread: [expect.stringContaining("48 00.00 N")],
    cautions: [expect.stringContaining("further out")],
  });
});
