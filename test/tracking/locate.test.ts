import { expect, test } from "bun:test";
import { join } from "node:path";
import { rangeAndBearing, travel } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { locateByBearings } from "../../src/tracking/locate/bearings.ts";
import { say } from "../../src/words/say.ts";
import { hectaresOf, holds, LAYOUTS, simulatedHunt } from "../support/hunts.ts";
import { lacksTool } from "../support/needs.ts";
import { scratch } from "../support/safet.ts";

const aimedAt = (truth, awayDeg, rangeM, sigmaDeg = 5, errorDeg = 0) => {
  const from = travel(truth, awayDeg, rangeM);
  return { from, bearingDeg: rangeAndBearing(from, truth).bearingDeg + errorDeg, sigmaDeg };
};

test("the region holds the beacon about 95 times in 100, with wild bearings and across the antimeridian", () => {
  const random = new Random(17);
  const hunts = Object.keys(LAYOUTS).flatMap((layout) =>
    Array.from({ length: 45 }, (_, count) => simulatedHunt(random, { layout, lon: count % 3 ? undefined : 179.999 })),
  );
  const share =
    hunts.filter(({ truth, bearings }) => holds(locateByBearings(bearings).region, truth)).length / hunts.length;
  expect(share).toBeGreaterThanOrEqual(0.9);
  expect(share).toBeLessThanOrEqual(0.99);
});

test.each([
  ["the antimeridian", { lat: -16.8, lon: 179.9999 }],
  ["the north pole", { lat: 89.9999, lon: 10 }],
  ["the south pole", { lat: -89.9999, lon: -120 }],
])("a region about %s stays on the map, and keeps its area", (_, truth) => {
  const { candidates, region, areaM2 } = locateByBearings(
    [0, 120, 240].map((awayDeg) => aimedAt(truth, awayDeg, 5000)),
  );
  expect(rangeAndBearing(candidates[0], truth).rangeM).toBeLessThan(20);
  expect(holds(region, truth)).toBe(true);
  expect(region.coordinates.flat(2).filter(([lon, lat]) => Math.abs(lon) > 180 || Math.abs(lat) > 90)).toEqual([]);
  expect(hectaresOf(region) / (areaM2 / 1e4)).toBeCloseTo(1, 1);
});

test.skipIf(lacksTool("ogrinfo"))("GEOS finds the regions valid", async () => {
  const random = new Random(3);
  const features = Array.from({ length: 30 }, (_, count) => simulatedHunt(random, { lon: count % 2 ? 180 : 7 }))
    .flatMap(({ bearings }) => locateByBearings(bearings).region ?? [])
    .map((geometry) => ({ type: "Feature", properties: {}, geometry }));
  const path = join(scratch(), "regions.geojson");
  await Bun.write(path, JSON.stringify({ type: "FeatureCollection", features }));
  const query = "SELECT sum(ST_IsValid(geometry)) AS valid FROM regions";
  expect(await Bun.$`ogrinfo -q -dialect sqlite -sql ${query} ${path}`.text()).toContain(`= ${features.length}\n`);
});

const TRUTH = { lat: 46, lon: 8 };

test("one wild bearing among sharp ones moves nothing", () => {
  const sharp = [0, 80, 200, 290].map((awayDeg) => aimedAt(TRUTH, awayDeg, 20_000, 0.5));
  const { candidates, reachM } = locateByBearings([...sharp, aimedAt(TRUTH, 140, 9000, 0.5, 70)]);
  expect(rangeAndBearing(candidates[0], TRUTH).rangeM).toBeLessThan(10);
  expect(reachM).toBeLessThan(600);
});

test("three bearings that disagree give each crossing as a candidate", () => {
  const { candidates, region } = locateByBearings([0, 120, 240].map((awayDeg) => aimedAt(TRUTH, awayDeg, 5000, 1, 15)));
  expect(candidates.map(({ probability }) => probability)).toEqual(Array(3).fill(expect.closeTo(0.33, 1)));
  expect(candidates.every((place) => holds(region, place))).toBe(true);
});

test("a short baseline does not make a far beacon seem near", () => {
  const { region, evenOddsM } = locateByBearings([-1, 0, 1].map((awayDeg) => aimedAt(TRUTH, awayDeg, 8000, 10)));
  expect(holds(region, TRUTH)).toBe(true);
  expect(evenOddsM).toBeGreaterThan(500);
});

test("bearings that run side by side give a region, and no place", () => {
  const located = locateByBearings([-1, 0, 1].map((awayDeg) => aimedAt(TRUTH, awayDeg, 8000, 10, -3 * awayDeg)));
  expect(located).toEqual({ reason: { coded: "unlocated.noCrossing" }, region: expect.anything() });
  expect(holds(located.region, TRUTH)).toBe(true);
});

test("a bearing taken again on the spot is no more evidence", () => {
  const bearings = [0, 120, 240].map((awayDeg) => aimedAt(TRUTH, awayDeg, 1000));
  const again = locateByBearings([...bearings, ...bearings, ...bearings]);
  expect(again.areaM2 / locateByBearings(bearings).areaM2).toBeCloseTo(1, 1);
});

test("bearings that fix no place say why", () => {
  const at = (lon, bearingDeg) => ({ from: { lat: 46, lon }, bearingDeg, sigmaDeg: 25 });
  expect(say(locateByBearings([at(8, 10)]).reason)).toMatch(/^One bearing/);
  expect(say(locateByBearings([at(8, 10), at(8, 50)]).reason)).toMatch(/from one place/);
  expect(say(locateByBearings([at(8, 340), at(8.01, 20)]).reason)).toMatch(/do not cross/);
  expect(say(locateByBearings([at(8, 0), at(8.01, 0)]).reason)).toMatch(/do not cross/);
  expect(say(locateByBearings([at(8, 45), at(-8, 30), at(8.01, 315)]).reason)).toMatch(/too far apart/);
  expect(locateByBearings([at(8, 90), at(8.01, 270)]).candidates[0].lon).toBeCloseTo(8.005, 2);
});
