import { describe, expect, test } from "bun:test";
import { rangeAndBearing, travel } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { locateByDoppler, passesAmong } from "../../src/satellites/doppler/locate.ts";
import { resolveSide } from "../../src/satellites/doppler/resolve.ts";
import { readDopplerTable } from "../../src/satellites/doppler/table.ts";
import { onlyOrbitAt, orbitsAt, readElements, readElementsFile } from "../../src/satellites/orbit/elements.ts";
import { passesOver } from "../../src/satellites/orbit/passes.ts";
import { fitReference } from "../../src/satellites/sightings/reference.ts";
import { narrowByBearings } from "../../src/tracking/locate/bearings.ts";
import { regionAround } from "../../src/tracking/locate/ellipse.ts";
import { say } from "../../src/words/say.ts";
import { EPOCH_MS, passesAt, realPasses, reportedPasses, TLE } from "../support/doppler-passes.ts";
import { holds } from "../support/hunts.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { readJsonLines } from "../support/safet.ts";

const [orbit] = readElements(TLE);
const TRUTH = { lat: 50.8, lon: -1.2 };
const apartKm = (a, b) => rangeAndBearing(a, b).rangeM / 1000;
const longPasses = (place) => passesAt(place, new Random(1)).filter(({ length }) => length > 10);
const solved = (place) => longPasses(place).map((points) => locateByDoppler(orbit, points));

describe("one pass", () => {
  test.each([TRUTH, { lat: -17, lon: 179.995 }, { lat: 89.99, lon: 40 }])("finds a beacon at %j", (truth) => {
    const [{ candidates, quality }] = solved(truth);
    expect([quality, candidates.length]).toEqual(["nominal", 2]);
    expect(Math.min(...candidates.map((each) => apartKm(each, truth)))).toBeLessThan(2);
    expect(holds(regionAround(candidates), truth)).toBe(true);
  });

  const [points] = longPasses(TRUTH);

  test("leaves out a wild point, and says so", () => {
    const { candidates, warnings } = locateByDoppler(orbit, points.with(4, { ...points[4], hz: points[4].hz + 3000 }));
    expect(apartKm(candidates[0], TRUTH)).toBeLessThan(2);
    expect(warnings.map((each) => say(each)).join()).toContain(`1 of ${points.length} points`);
  });

  test("of three points cannot choose a side, and of two gives nothing", () => {
    const three = locateByDoppler(orbit, [points[2], points[5], points[9]]);
    expect(three).toMatchObject({ quality: "marginal", candidates: [{ probability: 0.5 }, { probability: 0.5 }] });
    expect(say(locateByDoppler(orbit, points.slice(4, 6)).reason)).toContain("three");
  });

  test("that no beacon could have made gives no place", () => {
    const backwards = points.map(({ utcMs }, at) => ({ utcMs, hz: points.at(-1 - at).hz }));
    expect(say(locateByDoppler(orbit, backwards).reason)).toContain("fit no still beacon");
  });

  test("that is heard twice is one pass", () => {
    expect(passesAmong([...points, ...points.toReversed()])).toEqual([points]);
  });
});

describe("the side", () => {
  const [first, second] = solved(TRUTH);

  test("is settled by a second pass, or by a position that the beacon sent", () => {
    expect(resolveSide([first]).side).toBe("ambiguous");
    for (const { side, candidates } of [
      resolveSide([first, second]),
      resolveSide([first], { ...TRUTH, radiusM: 100 }),
    ]) {
      expect([side, candidates.length, apartKm(candidates[0], TRUTH) < 2]).toEqual(["resolved", 1, true]);
    }
  });

  test("stays open where both candidates repeat", () => {
    expect(resolveSide([first, { ...first, tca: second.tca }])).toMatchObject({
      side: "ambiguous",
      candidates: { length: 2 },
    });
  });

  test("is in conflict where nothing agrees, and nothing is thrown away", () => {
    const [, elsewhere] = solved(travel(TRUTH, 0, 200_000));
    expect(resolveSide([first, elsewhere])).toMatchObject({ side: "conflict", candidates: { length: 4 } });
    expect(resolveSide([first], { lat: 10, lon: 10, radiusM: 100 })).toMatchObject({
      side: "conflict",
      candidates: { length: 2 },
    });
    const { side, candidates } = resolveSide([elsewhere, first, second]);
    expect([side, candidates.length, apartKm(candidates[0], TRUTH) < 2]).toEqual(["conflict", 3, true]);
  });

  test("is chosen by one bearing from nearby", () => {
    const bearing = { from: travel(TRUTH, 180, 10_000), bearingDeg: 0, sigmaDeg: 2 };
    const { candidates, region } = narrowByBearings(first.candidates.toReversed(), [bearing]);
    expect([candidates.length, apartKm(candidates[0], TRUTH) < 1, holds(region, TRUTH)]).toEqual([1, true, true]);
    expect(narrowByBearings(first.candidates, [{ ...bearing, from: { lat: 0, lon: 0 } }])).toBeNull();
  });
});

describe("elements", () => {
  const omm = {
    OBJECT_NAME: "TESTSAT",
    EPOCH: "2026-01-31T06:00:00.000000",
    MEAN_MOTION: 14.215,
    ECCENTRICITY: 0.0001,
    INCLINATION: 98.7,
    RA_OF_ASC_NODE: 91.2,
    ARG_OF_PERICENTER: 147,
    MEAN_ANOMALY: 213,
    NORAD_CAT_ID: 90001,
    BSTAR: 1.5e-5,
  };
  const each = (write) => Object.entries(omm).map(write).join("\n");

  test("an epoch that has lost its seconds is refused", () => {
    expect(() => readElements(JSON.stringify({ ...omm, EPOCH: "2026-01-31 06:10" }))).toThrow("EPOCH");
  });

  test("satellites without numbers are told apart by name", () => {
    const sets = ["A", "B"].map((OBJECT_NAME) => ({ ...omm, OBJECT_NAME, NORAD_CAT_ID: "" }));
    expect(orbitsAt(readElements(JSON.stringify(sets)), EPOCH_MS)).toHaveLength(2);
  });

  test.each([
    ["squeezed lines", `\n0 ${TLE.replace(/ +/g, "\u00a0").replaceAll("\n", " \n\n")}`],
    ["JSON", JSON.stringify([omm])],
    [
      "XML",
      `<ndm><omm><body><segment>${each(([key, value]) => `<${key}>${value}</${key}>`)}</segment></body></omm></ndm>`,
    ],
    ["KVN", `CCSDS_OMM_VERS = 2.0\n${each(([key, value]) => `${key} = ${value} [unit]`)}`.replace("01-31", "031")],
    ["CSV from pandas", `${Object.keys(omm)}\n${Object.values(omm)}`.replace("90001", "90001.0")],
    ["CSV", `${Object.keys(omm)}\n${Object.values(omm)}`],
  ])("as %s give the same orbit", (_, text) => {
    const [read] = readElements(text);
    expect([read.name, read.catalogue]).toEqual(["TESTSAT", "90001"]);
    expect(read.at(EPOCH_MS + 86_400_000).position).toEqual(
      orbit.at(EPOCH_MS + 86_400_000).position.map((m) => expect.closeTo(m, -1)),
    );
  });

  test.each([
    [TLE.replace("98.7", "98.8"), "line 3 fails its checksum"],
    [TLE.slice(0, -20), "line 3 is not a whole line 2"],
    [JSON.stringify({ ...omm, INCLINATION: null }), "no readable INCLINATION"],
    [JSON.stringify(omm).slice(0, -9), "broken or cut short"],
    ["No GP data found", "no orbital elements"],
  ])("that are spoilt are refused: %#", (text, words) => {
    expect(() => readElements(text)).toThrow(words);
  });

  test("of several satellites need one named, and of several dates give the nearest", () => {
    const sets = readElements(
      JSON.stringify([omm, { ...omm, EPOCH: "2026-02-09T06:00:00" }, { ...omm, OBJECT_NAME: "B", NORAD_CAT_ID: 7 }]),
    );
    expect(() => onlyOrbitAt(sets, EPOCH_MS)).toThrow("TESTSAT (90001), B (7)");
    expect(onlyOrbitAt(sets, EPOCH_MS + 6 * 86_400_000, "test-sat")).toBe(sets[1]);
  });
});

test("a table's frequencies may be written any way but rounded", () => {
  const hzOf = (cell) => readDopplerTable(`utc;hz\n2026-01-31 12:00:00,5;${cell}`)[0].point;
  for (const cell of [
    "406025123.5",
    "406.025.123,5",
    "406,025,123.5",
    "406 025 123,5",
    "4.060251235E+08",
    "406.0251235 MHz",
  ]) {
    expect(hzOf(cell)).toEqual({ utcMs: Date.UTC(2026, 0, 31, 12, 0, 0, 500), hz: expect.closeTo(406_025_123.5) });
  }
  expect(() => hzOf("4.06E+08")).toThrow("rounded");
  expect(() => hzOf("-3100")).toThrow("whole frequency");
  expect(() => readDopplerTable("utc,hz\n2026-01-31T12:00+01:00,406025123")).toThrow(
    "line 2: Its time must be UTC with seconds",
  );
});

describe.skipIf(lacksShared("satellite"))("real data", () => {
  const elements = (name) => readElementsFile(sharedPath(`satellite/${name}.tle`))[0];

  test("every pass over a surveyed beacon is labelled rightly, and holds it in an ellipse", () => {
    for (const pass of realPasses()) {
      const { quality, candidates } = locateByDoppler(elements("doris/cryosat-2"), pass.points);
      expect([pass.file, quality, holds(regionAround(candidates), pass)]).toEqual([pass.file, pass.pass_kind, true]);
      if (quality === "nominal") expect(apartKm(candidates[0], pass)).toBeLessThan(3);
      if (pass.probability_of_true_side < 0.8) expect(candidates[0].probability).toBeLessThan(0.8);
    }
  });

  test("old elements are warned of, and widen the ellipse enough", () => {
    const pass = realPasses().find(({ pass_kind }) => pass_kind === "nominal");
    const { candidates, warnings } = locateByDoppler(elements("doris/cryosat-2-30-days-old"), pass.points);
    expect([apartKm(candidates[0], pass) > 5, holds(regionAround(candidates), pass)]).toEqual([true, true]);
    expect(warnings.map((each) => say(each)).join()).toContain("30 days old");
  });

  test("passes are those that ground stations reported", () => {
    for (const { tcaMs, ctaDeg } of reportedPasses()) {
      const [pass] = passesOver([elements("noaa-19-2022")], { lat: 50.814305, lon: -1.2017598 }, tcaMs - 60_000, tcaMs);
      expect([Math.abs(pass.peak.utcMs - tcaMs) < 2000, pass.ctaDeg]).toEqual([true, expect.closeTo(ctaDeg, 1)]);
    }
  });

  test("five real bursts from a known place date the counter", () => {
    const points = readJsonLines(sharedPath("satellite/pds-messages.jsonl"))
      .filter(({ hex }) => hex.startsWith("9113"))
      .map(({ ticks, hz }) => ({ tick: ticks, hz }))
      .reverse();
    // The elements are of a later repeat of the same ground track, and the live message bore this tick.
    const receivedMs = Date.parse("2016-10-31T09:43:24Z") + 232 * 86_400_000;
    const roughZeroMs = receivedMs - 20 * 1_518_934;
    const { zeroMs } = fitReference(
      elements("metop-a-2017"),
      { lat: 45.03333, lon: 34.56667 },
      points,
      receivedMs,
      roughZeroMs,
    );
    expect((zeroMs - roughZeroMs) / 1000).toBeCloseTo(-47, -1);
  });
});
