import { expect, test } from "bun:test";
import fc from "fast-check";
import { rangeAndBearing, turnDeg } from "../../src/common/position.ts";
import { byTransmitter } from "../../src/input/evidence.ts";
import { readKrakenLog } from "../../src/input/kraken.ts";
import { Kraken, krakenLine, TRANSMITTER } from "../support/kraken.ts";

const fates = (lines) => readKrakenLog(lines.join("")).map(({ leftOut }) => leftOut?.coded ?? "used");
const minutely = (...lines) => lines.map((line, at) => krakenLine({ atMs: 60_000 * at, ...line }));

test("however it drives, stops, swings and is carried, each bearing that is used is right", () => {
  const leg = fc.tuple(
    fc.integer({ min: 1, max: 20 }),
    fc.constantFrom(0, 1.3, 4, 14),
    fc.integer({ min: 1, max: 3599 }),
  );
  fc.assert(
    fc.property(fc.array(leg, { maxLength: 5 }), (legs) => {
      const kraken = new Kraken();
      const lines = [[9, 14, 900], ...legs].flatMap(([seconds, speedMps, tenths]) =>
        kraken.go(seconds, speedMps, tenths / 10),
      );
      const bearings = readKrakenLog(lines.join("")).flatMap(({ bearing }) => bearing ?? []);
      expect(bearings.length).toBeGreaterThan(1);
      for (const { from, bearingDeg } of bearings)
        expect(Math.abs(turnDeg(rangeAndBearing(from, TRANSMITTER).bearingDeg, bearingDeg))).toBeLessThan(1);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a straight road gives bearings, though the course repeats", () => {
  expect(fates(new Kraken().go(40, 14, 90)).filter((fate) => fate === "used").length).toBeGreaterThan(16);
});

test.each([
  ["parked from the start", [{ headingDeg: 47.3 }, { headingDeg: 47.3 }], ["kraken.frozen", "kraken.frozen"]],
  ["a drive and a stop", [{ lat: 57, headingDeg: 20.4 }, {}, {}], ["used", "used", "kraken.frozen"]],
  ["a fixed array", [{}, { lat: 57.100003 }, { headingDeg: 90 }, { headingDeg: 90 }], Array(4).fill("used")],
  ["a compass", Array(2).fill({ headingDeg: 47.3, source: "Compass" }), ["used", "used"]],
  ["a straight array", [{ array: "ULA" }], ["kraken.straight"]],
  ["no fix and no signal", [{ lat: 0, lon: 0 }, { confidenceDb: 0.3 }], ["kraken.noFix", "kraken.flat"]],
  ["damage", [{}, { station: "van, 2" }, { atMs: "1.79E+12" }], ["used", "kraken.broken", "kraken.broken"]],
])("a log of %s", (_, lines, expected) => expect(fates(minutely(...lines))).toEqual(expected));

test.each([";", "\t"])("a log that a spreadsheet saved with %j and decimal commas is the same", (separator) => {
  const log = new Kraken().go(6, 14, 90.5).join("");
  expect(readKrakenLog(log.replaceAll(",", separator).replaceAll(".", ","))).toEqual(readKrakenLog(log));
});

test("a log's channels are kept apart, and one that drifts is kept together", () => {
  const lines = minutely(...[121_499_800, 121_650_000, 121_500_400].map((frequencyHz) => ({ frequencyHz })));
  expect([...byTransmitter(readKrakenLog(lines.join(""))).keys()]).toEqual(["121.500", "121.650"]);
});
