import { expect, test } from "bun:test";
import { rangeAndBearing, turnDeg } from "../../src/common/position.ts";
import { readSweepTable } from "../../src/input/sweep-table.ts";
import { HILL, trueBearingDeg } from "../support/hunts.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { safet } from "../support/safet.ts";
import { REAL_SWEEPS, REAL_TAG } from "../support/sweeps.ts";

const HEADING = "sweep,lat,lon,headingDeg,levelDb";

const rowsOf = (name, from, depthDb = 9) =>
  Array.from({ length: 24 }, (_, step) => {
    const levelDb = -70 + depthDb * Math.cos(((15 * step - trueBearingDeg(from)) * Math.PI) / 180);
    return [name, from.lat, from.lon, 15 * step, levelDb.toFixed(1)].join();
  });

test.skipIf(lacksShared("finding"))("the six real sweeps point within 5° of their authors' estimate", async () => {
  const [{ bearings, candidates }] = (await safet(["locate", sharedPath(REAL_SWEEPS), "--json"])).json();
  expect(bearings.map(({ sweep }) => sweep)).toEqual([..."123456"]);
  for (const { from, bearingDeg } of bearings)
    expect(Math.abs(turnDeg(rangeAndBearing(from, REAL_TAG).bearingDeg, bearingDeg))).toBeLessThan(5);
  expect(rangeAndBearing(candidates[0], REAL_TAG).rangeM).toBeLessThan(50);
});

test("each sweep gives a bearing or a reason, and the bearings an estimate", async () => {
  const [a, b, c] = HILL.places;
  const rows = [rowsOf("a", a), rowsOf("b", b), rowsOf("whip", c, 0), rowsOf("two places", a), rowsOf("two places", b)];
  const stdin = [HEADING, ...rows.flat()].join("\n");
  const [answer] = (await safet(["locate", "-", "--json"], { stdin })).json();
  expect(answer.bearings).toMatchObject([
    { sweep: "a", bearingDeg: expect.closeTo(trueBearingDeg(a), 0), sigmaDeg: expect.any(Number) },
    { sweep: "b", bearingDeg: expect.closeTo(trueBearingDeg(b), 0) },
  ]);
  expect(answer.refusedSweeps).toEqual([
    { sweep: "whip", reason: expect.stringContaining("hardly follows") },
    { sweep: "two places", reason: expect.stringContaining("100 m apart") },
  ]);
  expect(rangeAndBearing(answer.candidates[0], HILL.truth).rangeM).toBeLessThan(50);
  const { stdout } = await safet(["locate", "-"], { stdin: [HEADING, ...rows[2]].join("\n") });
  expect(stdout).toMatch(/Sweep whip: No bearing.*\n {2}No estimate/);
});

test("a table is read as a spreadsheet saves it, and a doubtful row is named", () => {
  const clean = readSweepTable(`${HEADING}\n1,57.1,-3.6,350.5,-64.5`);
  expect(readSweepTable("Level (dBm);Heading °T;Sweep;Lat;Long\r\n−64,5 dBm;-9,5;1;57,1;-3,6\r\n")).toEqual(clean);
  for (const [row, words] of [
    ["1,57.1,-3.6,10M,-64", "magnetic"],
    ["1,57.1,-3.6,10,strong", "not a level"],
    ["1,57.1,-3.6,10,", "no levelDb"],
    [",57.1,-3.6,10,-64", "no sweep"],
  ])
    expect(() => readSweepTable(`${HEADING}\n1,57.1,-3.6,0,-60\n${row}`)).toThrow(new RegExp(`3.*${words}`));
});
