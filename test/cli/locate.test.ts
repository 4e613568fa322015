import { expect, test } from "bun:test";
import { median } from "../../src/common/numbers.ts";
import { rangeAndBearing } from "../../src/common/position.ts";
import { readBearingTable } from "../../src/input/bearing-table.ts";
import { readKrakenLog } from "../../src/input/kraken.ts";
import { thinned } from "../../src/tracking/locate/finder.ts";
import { hectaresOf, holds, REAL_HUNTS, realTruths } from "../support/hunts.ts";
import { Kraken } from "../support/kraken.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { safet } from "../support/safet.ts";

test.skipIf(lacksShared("finding"))("on the real hunts, the region is honest and small enough to search", async () => {
  const truths = realTruths();
  const hunts = (await safet(["locate", sharedPath(REAL_HUNTS), "--json"])).json();
  expect(hunts).toHaveLength(46);
  expect(
    median(hunts.map(({ set, candidates }) => rangeAndBearing(candidates[0], truths.get(set)).rangeM)),
  ).toBeLessThan(130);
  expect(hunts.filter(({ set, region }) => holds(region, truths.get(set))).length).toBeGreaterThanOrEqual(41);
  expect(median(hunts.map(({ region }) => hectaresOf(region)))).toBeLessThan(60);
});

test.skipIf(lacksShared("finding"))(
  "Lenth's example comes out as published, in spite of its wild bearing",
  async () => {
    const [heading, ...rows] = (await Bun.file(sharedPath("finding/bearings-lenth-1981.csv")).text())
      .trim()
      .split("\n");
    const stdin = [`${heading},sigmaDeg`, ...rows.map((row) => `${row},3`)].join("\n");
    const hunts = (await safet(["locate", "-", "--json"], { stdin })).json();
    expect(hunts.map(({ set }) => set)).toEqual(["without-outlier", "with-outlier"]);
    for (const { candidates } of hunts) {
      expect(rangeAndBearing(candidates[0], { lat: 0.00197, lon: 0.00721 }).rangeM).toBeLessThan(11);
    }
  },
);

test("evidence that fixes no place is an answer, and a bad table is an error", async () => {
  const lone = await safet(["locate", "-", "--json"], { stdin: "lat,lon,bearingDeg\n1,2,3\n" });
  expect(lone.json()).toEqual([
    { set: null, candidates: [], region: null, reason: expect.stringContaining("One bearing") },
  ]);
  expect(lone.code).toBe(0);
  const words = await safet(["locate", "-"], { stdin: "lat,lon,bearingDeg\n0,0,45\n0,0.01,315\n" });
  expect(words.stdout).toMatch(/^2 bearings\n {2}Likeliest near 0\.00\d*, 0\.0.*95 % region: /s);
  const bad = await safet(["locate", "-"], { stdin: "lat,lon,bearingDeg\n1,2,3\n\n1,2,400\n" });
  expect(bad).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining('line 4: Cannot read the bearing "400"'),
  });
});

test.each([
  "lat,lon,bearingDeg\n48.5,-3.25,47.5",
  "sep=;\nHunt of 3 May\n\nBearing (°T);Longitude;Latitude;Notes\n47,5;-3,25;48,5;by the gate\n;;;\n",
  '"Lat"\t"Long"\t"Azimuth"\n48°30\'N\t3°15\'W\t047.5°\n',
  "# team 2\n  lat    lon   bearing\n  48.5  −3.25   47.5T\n",
  "| lat | lon | bearingDeg |\n|---|---|---|\n| 48.5 | -3.25 | -312.5 |",
  'lat,lon,bearingDeg,sigmaDeg\n"48,5","-3,25",4.75E+01,',
])("reads %j", (text) => {
  expect(readBearingTable(text)).toMatchObject([
    { set: null, bearing: { from: { lat: 48.5, lon: -3.25 }, bearingDeg: 47.5, sigmaDeg: 25 } },
  ]);
});

test.each([
  ["48,5,-3,25,47", /line 2 has more cells/],
  ["48.5,,47", /line 2: It has no lon/],
  ["48.5,(3.25),47", /Brackets/],
  ["98.5,3,47", /latitude is over 90/],
  ["48.5,3,47M", /magnetic/],
  ["48.5,3,47,0", /sigmaDeg must be/],
  ['"48.5,3,47\n48,3,40', /line \d/],
])("refuses the row %j", (row, cause) => {
  expect(() => readBearingTable(`lat,lon,bearingDeg,sigmaDeg\n${row}`)).toThrow(cause);
});

test.each([
  "Lat,N/S,Lon,E/W,Bearing\n57.115,N,3.682,W,127",
  "lat,lon,bearing,NS,EW\n57.115,3.682,127,n,w",
  "lat,,lon,,bearing,\n57.115,North,3.682,West,127,T",
  "Latitude (N),Longitude (E),Bearing (deg)\n57.115,-3.682,127",
])("the hemispheres of %p are obeyed", (table) => {
  expect(readBearingTable(table)[0].bearing).toMatchObject({ from: { lat: 57.115, lon: -3.682 }, bearingDeg: 127 });
});

test.each(["lat,lon,north,bearing\n57,-3,magnetic,127", "lat,lon,bearing,unit\n57,-3,127,°M"])(
  "the magnetic bearing in %p is refused",
  (table) => expect(() => readBearingTable(table)).toThrow("magnetic"),
);

test.skipIf(lacksShared("faults")).each([
  ["sater-history.csv", [[null, 43.8, 7.2]], "The columns Heure, Indicatif, Lat_DMS, Lon_DMS are not used."],
  ["kraken-log.csv", [[null, 43.8, 7.2]], ""],
  [
    "two-transmitters.csv",
    [
      ["121.375", 43.8, 7.2],
      ["121.650", 43.82, 7.26],
    ],
    "",
  ],
  ["array-heading.csv", [], "Bearing and Direction are both angles"],
])("%s gives %j", async (name, places, words) => {
  const result = await safet(["locate", sharedPath(`faults/${name}`), "--json"]);
  expect(result).toMatchObject({ code: places.length > 0 ? 0 : 1, stderr: words && expect.stringContaining(words) });
  expect(result.json().map(({ set, candidates: [{ lat, lon }] }) => [set, lat, lon])).toEqual(
    places.map(([set, lat, lon]) => [set, expect.closeTo(lat, 2), expect.closeTo(lon, 2)]),
  );
});

test("rows and columns that count for nothing are named", async () => {
  const stdin = "lat,lon,Azimuth,Observer\n0,0,45,a\n0,0.02,NA,b\nNone,None,7,c\n0,0.01,315,d\n0,0.03,,e\n";
  expect(await safet(["locate", "-"], { stdin })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^2 bearings/),
    stderr: expect.stringMatching(/The column Observer is not used.*Lines 3, 4, 6 are left out/s),
  });
  const none = await safet(["locate", "-"], { stdin: "lat,lon,bearing\n1,2,NA\n" });
  expect(none).toMatchObject({ code: 1, stderr: expect.stringContaining("no row can be used. Line 2 is left out") });
});

test("of a Kraken's long log, 40 bearings count, and for no more than 8 would", async () => {
  const kraken = new Kraken();
  const lines = Array.from({ length: 100 }, (_, at) => kraken.go(1, 15, 90 + at / 10)).flat();
  const { stdout, stderr } = await safet(["locate", "-"], { stdin: lines.join("") });
  expect(stdout).toMatch(/^40 bearings\n {2}Likeliest near 57\.1/);
  expect(stderr).toContain("until it has a heading");
  const bearings = readKrakenLog(lines.join("")).flatMap(({ bearing }) => bearing ?? []);
  expect(thinned(bearings)[0].sigmaDeg).toBeCloseTo(10 * Math.sqrt(40 / 8));
});
