import { expect, test } from "bun:test";
import fc from "fast-check";
import { degreesMinutes, mgrsOf, utmOf } from "../../src/common/format-position.ts";
import { rangeAndBearing } from "../../src/common/position.ts";
import { readTasking } from "../../src/input/tasking.ts";

const BREST = { lat: 48.39, lon: -4.49 };
const missesM = (text, truth = BREST) =>
  readTasking(text).places.map(({ position }) => rangeAndBearing(position, truth).rangeM);

test.each([
  "ELT reported at 48 23.4N 004 29.4W, hex 2E1C010002FFBFF. 2 POB, call 02 98 89 31 31",
  "Team 2, go to 48°23'24\"N 4°29'24\"W.",
  "MCC tasking 0312Z: 4823.4N 00429.4W freq 406.025, 121.500",
  "Time 03:12 48-23.4N 004-29.4W",
  "POB 2\n48 23.4N 004 29.4W\n121.5 heard",
  "> position 48 23.4 N 004\r\n> 29.4 W by MEOSAR",
  "pos N48 23.4 W004 29.4\n2 POB",
  "at 0312 N48 23.4 W004 29.4",
  "Latitude: 48.39\nLongitude: -4.49\nTime: 0312",
  "Lat 48 23.4 N, Long 4 29.4 W near the hangars",
  "Balise signalée en 48°23,4' Nord 004°29,4' Ouest, merci",
  "48 degrees 23.4 minutes north, 4 degrees 29.4 minutes west is the best we have",
  "Beacon near the airfield (48.3900, -4.4900). Go now",
  "position: 48.390, -4.490.",
  "lon/lat: -4.4900, 48.3900 from the GIS",
  "It is at 004 29.4W 48 23.4N they say",
  "here https://www.google.com/maps?q=48.39,-4.49. See https://example.org/rota",
  "Grid 30U UU 8969 6071, by the gate",
  "UTM 30U 389690E 5360720N at the gate",
  "wind 15 N 20 W. Go to 48.39N 4.49W, I say again 48.39N 4.49W",
  "48,39 -4,49",
])("a tasking gives its one place: %j", (text) => {
  expect(missesM(text)).toEqual([expect.closeTo(0, -2.5)]);
});

test.each([
  "team 2 48.39N 4.49W",
  "go to 48 23.4N 4.49W",
  "at 0312 48 23.4N 004 29.4W",
  "N48 23.4 W004 29.4 2 POB",
  "go to 48 63.4N 004 29.4W",
  "beacon is 5 NM north of 48 23.4N 004 29.4W",
  "3 km SW from position 48.3900, -4.4900",
  "go 2.5 N 3.1 E of the tower",
  "48 23.4N 004 29.4W (ED50) please",
  "at 48.3900, 4.4900 W tonight",
  "at 48.3900, 4.4900 west",
  "at S 48.3900, 4.4900",
  "at 12.345 48.3900 -4.4900",
  "go to -48.39N 4.49W",
  "position - 48.390, -4.490",
  "0312 N 48 23.4 W 004 29.4",
  "hangar E 48 23.4 N 04 29.4 W",
  "see https://maps.app.goo.gl/abc123",
  "Grid 30U UU 8970 6089 2 POB",
])("a doubtful place is refused, with a reason: %j", (text) => {
  expect(readTasking(text)).toMatchObject({ places: [], refusals: [expect.anything()] });
});

test.each([
  "Listen on 121.500, 406.025 and call 0298 893131 at 03.12, 04.30",
  "pos-48.390, 4.490",
  "at 48.390-4.490",
  "2E1C0 10002 FFBFF",
  "FFFE2F970E00800127299B1E21F600657969",
  "MSG NO 00412 of 31.01.2026, 12.000",
])("other numbers are no place: %j", (text) => {
  expect(readTasking(text).places).toEqual([]);
});

test("each of several places is quoted with what it is, and only a lone one takes the stated error", () => {
  const { places } = readTasking("RV at 48.3000, -4.4000.\nBeacon 48 23.4N 004 29.4W, error 3 NM");
  expect(places).toMatchObject([
    { quote: "RV at 48.3000, -4.4000", errorM: null },
    { quote: "Beacon 48 23.4N 004 29.4W", errorM: null },
  ]);
  const errorOf = (text) => readTasking(text).places[0].errorM;
  expect(errorOf("Beacon 48 23.4N 004 29.4W, error 3 NM")).toBe(5556);
  expect(errorOf("search within 1,5 km of 48 23.4N 004 29.4W")).toBe(1500);
  expect(errorOf("48 23.4N 004 29.4W, radius 2 miles")).toBeNull();
});

test("whatever stands around a place, it is read rightly or not at all", () => {
  const angle = (most) => fc.integer({ min: -most * 1e4, max: most * 1e4 }).map((steps) => steps / 1e4);
  const words = "at|team 2|0312|03:12|0312Z|121.5|406.025|2 POB|ELT|N123AB|tel 06 12 34|31/01|12.5|hangar 4|-|2E1C0";
  const filler = fc.array(fc.tuple(fc.constantFrom(...words.split("|")), fc.constantFrom(" ", ", ", "\n", ". ")), {
    maxLength: 2,
  });
  const forms = [
    (place) => degreesMinutes(place).join(" "),
    (place) => degreesMinutes(place).join(" ").replace(/[°′]/g, " "),
    (place) =>
      degreesMinutes(place)
        .join(" ")
        .replace(/(\d+)°([\d.]+)′(.)/g, "$3$1 $2"),
    (place) =>
      degreesMinutes(place)
        .join(" ")
        .replace(/(\d+)°([\d.]+)′(.)/g, "$3 $1 $2"),
    (place) => degreesMinutes(place).join(" ").replace(/[°′]/g, ""),
    ({ lat, lon }) => `${lat.toFixed(4)}, ${lon.toFixed(4)}`,
    ({ lat, lon }) => `${lat.toFixed(4)} ${lon.toFixed(4)}`,
    ({ lat, lon }) => `lat ${lat.toFixed(4)} lon ${lon.toFixed(4)}`,
    mgrsOf,
    utmOf,
  ];
  let read = 0;
  const holds = (lat, lon, form, before, after) => {
    const text = `${before.flat().join("")}${form({ lat, lon })}${after.flatMap((pair) => pair.toReversed()).join("")}`;
    const misses = missesM(text, { lat, lon });
    read += misses.length;
    expect(Math.max(0, ...misses), text).toBeLessThan(20);
  };
  const numRuns = 1000;
  fc.assert(fc.property(angle(79), angle(179), fc.constantFrom(...forms), filler, filler, holds), {
    seed: 30,
    numRuns,
  });
  expect(read / numRuns).toBeGreaterThan(0.7);
});

test("a long run of figures is passed over", () => {
  for (const piece of ["1 ", "1.234 ", "N1 ", "lat 1 ", "1 km of "])
    expect(readTasking(piece.repeat(6000 / piece.length)).places).toEqual([]);
});
