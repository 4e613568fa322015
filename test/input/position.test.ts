import { expect, test } from "bun:test";
import fc from "fast-check";
import { UserError } from "../../src/common/errors.ts";
import { mgrsOf, utmOf } from "../../src/common/format-position.ts";
import { rangeAndBearing } from "../../src/common/position.ts";
import { parsePosition, readPosition } from "../../src/input/position.ts";
import { say } from "../../src/words/say.ts";

const BREST = { lat: 48.39, lon: -4.49 };
const apartM = (text, place) => rangeAndBearing(place, parsePosition(text)).rangeM;

test.each([
  "Lon: -4.49 Lat: 48.39",
  "longitude=-4,49; latitude=48,39",
  "Lat. 48°23.4'N - Long. 004°29.4'W",
  "Lon/Lat: -4.49, 48.39",
  "48.39 lat, -4.49 lon",
  '{"lng": -4.49, "lat": 48.39}',
  'lat="48.39" lon="-4.49"',
  "48°23.4'N - 004°29.4'W",
  "48°23.4'N-004°29.4'W",
  "48°23.4'N / 004°29.4'W (WGS 84)",
  "N48°23.4' – W004°29.4'",
  "48°23'.4N 004°29'.4W",
  "48°23',4 N 004°29',4 W",
  "48º23’24”N 4º29’24”W",
  "48°23'24''N 4°29'24''W",
  `48°23'24"N 4°29'24"O`,
  `48°23'24",-4°29'24"`,
  "48.39°,-4.49°",
  "48° 23,4' Nord 4° 29,4' Ouest",
  "48d23m24sN 4d29m24sW",
  "48d 23.4m N, 4d 29.4m W",
  `48 deg 23' 24.00" N, 4 deg 29' 24.00" W`,
  "48 degrees 23.4 minutes north and 4 degrees 29.4 minutes west.",
  "48:23:24N 4:29:24W",
  "48-23-24N 004-29-24W",
  "482324N 0042924W",
  "482324N0042924W",
  "N4823.4 W00429.4",
  "4823.4,N,00429.4,W",
  "+48.39-004.49/",
  "+4823.4-00429.4/",
  "48,39,-4,49",
  "48,39 -4,49",
  "48.39, - 4.49",
  "Position: (48.39, -4.49)",
  "４８.３９，－４.４９",
  "\u200e48.39\t-4.49\n",
  "POINT(-4.49 48.39)",
  "@48.39,-4.49,15z",
  "30U 389700 5360800",
  "UTM 30 U 0389700 5360800",
  "30N 389700mE 5360800mN",
  "Zone 30 north, 389700.00 m E, 5360800.00 m N",
  "30U 5360800N 389700E",
  "30U E 389700 N 5360800",
  "30U N: 5360800 E: 389700",
  "30UUU8970060800",
  "mgrs: 30u uu 8970 6080",
  "48.23.400N 004.29.400W",
  "48.39, -4.49 (±10 m)",
  "https://caltopo.com/map.html#ll=48.39,-4.49&z=14",
  "geo:48.39,-4.49?z=15",
  "geo:48.39,-4.49,12;u=35",
  "geo:0,0?q=48.39,-4.49(Boat)",
  "https://www.google.com/maps/@48.39,-4.49,15z?entry=ttu",
  "Dropped pin https://maps.google.com/?q=48.39,-4.49",
  "google.co.uk/maps/search/?api=1&query=48.39%2C-4.49",
  "https://www.google.fr/maps/place/Brest/@48.41,-4.57,12z/data=!3m1!4b1!8m2!3d48.39!4d-4.49!16z",
  "https://www.google.com/maps/place/48%C2%B023'24.0%22N+4%C2%B029'24.0%22W/@48.4,-4.6,17z",
  "https://www.google.com/maps/search/48.39,+-4.49",
  "https://maps.apple.com/?ll=48.39,-4.49&q=Dropped%20Pin",
  "https://maps.apple.com/place?coordinate=48.39,-4.49&name=Pin",
  "https://www.openstreetmap.org/#map=15/48.39/-4.49&layers=C",
  "https://www.openstreetmap.org/?mlat=48.39&mlon=-4.49#map=9/48.1/-4.1",
])("%p is Brest", (text) => expect(apartM(text, BREST)).toBeLessThan(text.includes("8970") ? 150 : 1));

test.each([
  ["48,5 2", 48.5, 2],
  ["48,5,2,25", 48.5, 2.25],
  ["48 -4", 48, -4],
  ["52°31' Nord 13°24' Ost", 52.517, 13.4],
  ["33d52m10sS 151d12m30sE", -33.869, 151.208],
  ["56S 334369 6250948", -33.869, 151.209],
  ["56 H 334369 m E 6250948 m S", -33.869, 151.209],
  ["18S 323371E 4306519N", 38.89, -77.037],
  ["18 north 323371 4306519", 38.89, -77.037],
])("reads %p", (text, lat, lon) => expect(apartM(text, { lat, lon })).toBeLessThan(100));

test.each([
  ["4923.40N 0129.40W", "3 digits of degrees"],
  ["38°59'", "one coordinate"],
  [`38°59'56"N`, "one coordinate"],
  ["38 59.9", "one coordinate"],
  ["48,05", "one coordinate"],
  ["48,5,2", "which comma"],
  ["48.39 - 4.49", "minus sign"],
  ["48.39-4.49", "minus sign"],
  ["48.39N-4.49E", "minus sign"],
  ["geo:48,39,-4,49", "decimal points"],
  ["48.39, (4.49)", "no place in it"],
  ["[-4.49, 48.39]", "longitude may come first"],
  ["48°N 4°29'W", "a part may be missing"],
  ["48°23'40 N 4°29'40 W", "decimals of a minute"],
  ["004 29.4, 48 23.4", "swapped"],
  ["Lat 4.49W Lon 48.39N", "a latitude is N or S"],
  ["Breite 52.5 N Länge 13.4 O", "O is east in some"],
  ["18T UJ 40570 18265", "no such place in 18T"],
  ["18S UJ 405 18265", "as many digits"],
  ["18S UJ 4057", "easting alone"],
  ["18S AJ 40570 18265", "no such"],
  ["30T 389700 5360800", "not in UTM zone"],
  ["30U 5360800 389700", "easting of six"],
  ["18S 323371 4306519", "18 north or 18 south"],
  ["61U 389700 5360800", "1 to 60"],
  ["geo:0,0?q=Brest", "no position"],
  ["https://maps.app.goo.gl/abc123", "short link"],
  ["https://www.google.com/maps/place/Brest/@48.41,-4.57,12z", "no position"],
  ["https://www.google.com/maps/dir/48.39,-4.49/47.2,-1.5/@48,-3,9z", "more than one place"],
  ["https://yandex.com/maps/?ll=-4.49,48.39", "only links to"],
])("refuses %p and says why", (text, cause) => expect(() => parsePosition(text)).toThrow(cause));

test.each([
  ["48.39N 4.49O", "taken as west"],
  ["18S 323371E 4306519N", "taken as the band"],
  ["https://www.openstreetmap.org/#map=15/48.39/-4.49", "no pin"],
])("says what it took for granted in %p", (text, note) => expect(say(readPosition(text).note)).toContain(note));

/** An angle's parts, to a hundredth of a second of arc. */
function partsOf(degrees, isLon) {
  const steps = Math.round(Math.abs(degrees) * 360_000);
  const pad = (value, width, decimals = 0) => value.toFixed(decimals).padStart(width + (decimals && decimals + 1), "0");
  return {
    signed: degrees.toFixed(6),
    size: Math.abs(degrees).toFixed(6),
    sign: degrees < 0 ? "-" : "",
    d: pad(Math.floor(steps / 360_000), isLon ? 3 : 2),
    m: pad(Math.floor((steps % 360_000) / 6000), 2),
    minutes: pad((steps % 360_000) / 6000, 2, 4),
    s: pad((steps % 6000) / 100, 2, 2),
    letter: (isLon ? "EW" : "NS")[Number(degrees < 0)],
    label: isLon ? "Lon:" : "Lat:",
  };
}

const angles = (print) => (place) => [print(partsOf(place.lat, false)), print(partsOf(place.lon, true))];
const comma = (text) => text.replace(".", ",");
const link = (print) => (place) => print(place.lat.toFixed(6), place.lon.toFixed(6));

// A form gives groups of parts. Where bare numbers change places, the text is a true position of another place, so
// `swaps` says which parts carry their own meaning: all of them, only whole groups, or none.
const FORMS = {
  decimal: [angles((a) => [a.signed]), "none"],
  "decimal commas": [angles((a) => [comma(a.signed)]), "none"],
  labelled: [angles((a) => [a.label, a.signed]), "groups"],
  "decimal with letters": [angles((a) => [`${a.size}°`, a.letter]), "groups"],
  minutes: [angles((a) => [`${a.d}°`, `${a.minutes}'`, a.letter]), "all"],
  "minutes with commas": [angles((a) => [`${a.d}°`, `${comma(a.minutes)}'`, a.letter]), "all"],
  "bare minutes": [angles((a) => [a.d, a.minutes, a.letter]), "all"],
  "letters first": [angles((a) => [a.letter, a.d, a.minutes]), "all"],
  "signed minutes": [angles((a) => [a.sign + a.d, comma(a.minutes)]), "none"],
  seconds: [angles((a) => [`${a.d}°`, `${a.m}'`, `${a.s}"`, a.letter]), "all"],
  "bare seconds": [angles((a) => [a.d, a.m, a.s, a.letter]), "groups"],
  NMEA: [angles((a) => [a.d + a.minutes, a.letter]), "all"],
  "flight plan": [angles((a) => [a.d + a.m + a.s, a.letter]), "all"],
  UTM: [
    (place) =>
      utmOf(place)
        .split(" ")
        .map((part) => [part]),
    "groups",
  ],
  MGRS: [(place) => [mgrsOf(place).split(" ")], "none"],
  geo: [link((lat, lon) => [["geo:", `${lat},`, lon, "?z=15"]]), "none", ""],
  Google: [link((lat, lon) => [["https://www.google.com/maps/", `@${lat},`, `${lon},`, "15z"]]), "none", ""],
  Apple: [link((lat, lon) => [["https://maps.apple.com/", "?ll=", `${lat},`, lon, "&q=Pin"]]), "none", ""],
  OpenStreetMap: [link((lat, lon) => [["https://osm.org/?"], [`&mlat=${lat}`], [`&mlon=${lon}`]]), "groups", ""],
};

function* swapped(items) {
  for (const i of items.keys()) for (let j = 0; j < i; j++) yield items.with(i, items[j]).with(j, items[i]);
}

function* damaged(groups, swaps) {
  const parts = groups.flat();
  for (const at of parts.keys()) yield* [parts.toSpliced(at, 1), parts.slice(0, at), parts.slice(at)];
  if (swaps !== "none") for (const each of swapped(groups)) yield each.flat();
  if (swaps !== "all") return;
  for (const [at, group] of groups.entries()) for (const each of swapped(group)) yield groups.with(at, each).flat();
}

test.each(Object.entries(FORMS))(
  "%s: a damaged position is that place or a refusal",
  (_, [print, swaps, gap = " "]) => {
    const degrees = (low, high) =>
      fc.noBias(fc.integer({ min: low * 1e6, max: high * 1e6 })).map((value) => value / 1e6);
    const holds = fc.property(degrees(-80, 84), degrees(-180, 180), (lat, lon) => {
      const groups = print({ lat, lon });
      expect(apartM(groups.flat().join(gap), { lat, lon })).toBeLessThan(3);
      for (const text of [...damaged(groups, swaps)].map((parts) => parts.join(gap))) {
        try {
          expect(apartM(text, { lat, lon }), text).toBeLessThan(3);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
      }
    });
    fc.assert(holds, { seed: 19, numRuns: 150 });
  },
);
