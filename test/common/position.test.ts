import { expect, test } from "bun:test";
import fc from "fast-check";
import { UserError } from "../../src/common/errors.ts";
import { decimalDegrees, degreesMinutes, mgrsOf } from "../../src/common/format-position.ts";
import { rangeAndBearing } from "../../src/common/position.ts";
import { parsePosition } from "../../src/input/position.ts";
import { plusMinus } from "../../src/words/format.ts";

test.each([
  ["38.998889, -76.841111", 38.998889, -76.841111],
  ["  38.998889 −76.841111 ", 38.998889, -76.841111],
  ["38,998889; -76,841111", 38.998889, -76.841111],
  ["38,998889, -76,841111", 38.998889, -76.841111],
  ["38°59.933'N 76°50.467'W", 38.998883, -76.841117],
  ["n 38 59,933 w 076 50,467", 38.998883, -76.841117],
  ["38-59.933N 076-50.467W", 38.998883, -76.841117],
  ["3859.933,N,07650.467,W", 38.998883, -76.841117],
  ["38°59′56″N, 76°50′28″W", 38.998889, -76.841111],
  ["76.84 West 38.99 North", 38.99, -76.84],
  ["lat: -33.87 lon: 151.21", -33.87, 151.21],
  ["geo:-34.6,-58.38", -34.6, -58.38],
  ["-0 30, -0 15", -0.5, -0.25],
  ["10.50, 20.30", 10.5, 20.3],
  ["39,76", 39, 76],
  ["18S UJ 23371 06519", 38.88981, -77.03654],
])("reads %s", (text, lat, lon) => {
  const position = parsePosition(text);
  expect(position.lat).toBeCloseTo(lat, 3);
  expect(position.lon).toBeCloseTo(lon, 3);
});

test.each([
  ["91, 10", "over 90"],
  ["38 61 N 76 50 W", "under 60"],
  ["38.9S -76.8E", "minus sign"],
  ["38.9N 76.8", "or neither"],
  ["38.9N 76.8S", "one of E or W"],
  ["38.9 -76.8 5", "where the latitude ends"],
  ["1.5 2.5 3.5 4.5", "not degrees, minutes"],
  ["38.9, 7O.8", '"O"'],
  ["", "one to three numbers"],
])("refuses %p and says why", (text, cause) => expect(() => parsePosition(text)).toThrow(cause));

test("reads back whatever it prints", () => {
  const degrees = (limit) => fc.integer({ min: -limit * 1e6, max: limit * 1e6 }).map((value) => value / 1e6);
  const roundTrips = fc.property(degrees(79), degrees(179), (lat, lon) => {
    for (const text of [decimalDegrees({ lat, lon }), degreesMinutes({ lat, lon }).join(" "), mgrsOf({ lat, lon })]) {
      expect(rangeAndBearing({ lat, lon }, parsePosition(text)).rangeM).toBeLessThan(3);
    }
  });
  fc.assert(roundTrips, { seed: 1, numRuns: 300 });
});

test("any text gives a position on the globe or a clear error", () => {
  const typed = fc.string({ unit: fc.constantFrom(..."0123456789 .,-NSEWUJ°';"), maxLength: 24 });
  const isSafe = fc.property(typed, (text) => {
    try {
      const { lat, lon } = parsePosition(text);
      return Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
    } catch (error) {
      return error instanceof UserError;
    }
  });
  fc.assert(isSafe, { seed: 2, numRuns: 3000 });
});

test("prints minutes with their carry, and no more precision than there is", () => {
  expect(degreesMinutes({ lat: -9.9999999, lon: 7.5 })).toEqual(["10°00.000′S", "007°30.000′E"]);
  expect(mgrsOf({ lat: 38.88981, lon: -77.03654 }, 4 / 3600)).toBe("18S UJ 233 065");
  expect(mgrsOf({ lat: 89, lon: 0 })).toBeNull();
  expect([plusMinus(2 / 3600), plusMinus(0.125)]).toEqual(["±62 m", "±13.9 km"]);
});

test("range and bearing take the short way across the antimeridian", () => {
  const { rangeM, bearingDeg } = rangeAndBearing({ lat: 0, lon: -179.5 }, { lat: 0, lon: 179.5 });
  expect(rangeM).toBeCloseTo(111_319.5, 0);
  expect(bearingDeg).toBe(270);
});
