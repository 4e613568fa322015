import { expect, test } from "bun:test";
import { rangeAndBearing, travel, turnDeg } from "../../src/common/position.ts";
import { Random } from "../../src/common/random.ts";
import { locateByBearings } from "../../src/tracking/locate/bearings.ts";
import { disagreeing } from "../../src/tracking/locate/disagreement.ts";
import { fitSweep } from "../../src/tracking/locate/sweep.ts";
import { fitTurn } from "../../src/tracking/locate/turn.ts";
import { HILL } from "../support/hunts.ts";
import { scoreOf, simulatedSweep, simulatedTurn } from "../support/sweeps.ts";

function sweeps(count, options, change = (points) => points) {
  const random = new Random(30);
  return Array.from({ length: count }, () => {
    const { truthDeg, points } = simulatedSweep(random, options);
    return { truthDeg, fit: fitSweep(change(points, truthDeg)) };
  });
}

function turns(count, options, change = (turn) => turn) {
  const random = new Random(31);
  return Array.from({ length: count }, () => {
    const { truthDeg, turn } = simulatedTurn(random, options);
    return { truthDeg, fit: fitTurn(change(turn)) };
  });
}

const reasonsOf = (trials) => [...new Set(trials.map(({ fit }) => fit.reason?.coded))];

test.each(["yagi", "body fade"])(
  "%s, with 1.5 dB of noise and an echo 12 dB down: within 6°, and honest",
  (antenna) => {
    const score = scoreOf(sweeps(100, { antenna }));
    expect(score.givenShare).toBeGreaterThan(0.9);
    expect(score.medianDeg).toBeLessThan(6);
    expect(score.withinShare).toBeGreaterThan(0.9);
    expect(score.sigmaDeg).toBeLessThan(10);
  },
);

test("lingering to one side, and a click in one reading, pull no bearing", () => {
  const spoil = (points, truthDeg) => {
    const beside = points.filter(({ headingDeg }) => Math.abs(turnDeg(truthDeg + 40, headingDeg)) < 10);
    const behind = points.find(({ headingDeg }) => Math.abs(turnDeg(truthDeg + 130, headingDeg)) < 5);
    behind.levelDb += 40;
    return [...points, ...Array(30).fill(beside).flat()];
  };
  const score = scoreOf(sweeps(30, { echoDb: -60 }, spoil));
  expect(score.givenShare).toBeGreaterThan(0.9);
  expect(score.worstDeg).toBeLessThan(10);
});

const clip = (points) => points.map((point) => ({ ...point, levelDb: Math.min(point.levelDb, 52.13) }));

test.each([
  ["a whip", { antenna: "whip" }, "sweep.flat"],
  ["a whip, read twelve times", { antenna: "whip", readings: 12 }, "sweep.flat"],
  ["two equal lobes", { antenna: "dipole", echoDb: -30 }, "sweep.twoLobes"],
  ["half a turn", { turnedDeg: 180 }, "sweep.gap"],
  ["five readings", { readings: 5 }, "sweep.few"],
  ["a top that is cut off", {}, "sweep.saturated", clip],
  [
    "a meter that says it clipped",
    {},
    "sweep.saturated",
    (all) => all.map((p) => ({ ...p, saturated: p.levelDb > 57 })),
  ],
])("%s gives a reason and no bearing", (...[, options, code, change]) => {
  expect(reasonsOf(sweeps(40, options, change))).toEqual([code]);
});

test("a turn on a shared tuner, heard a sixth of the time, still gives a bearing", () => {
  const score = scoreOf(turns(30, { seconds: 20, isHeard: (atS) => atS % 1.2 < 0.2 }));
  expect(score.givenShare).toBeGreaterThan(0.85);
  expect(score.medianDeg).toBeLessThan(6);
});

test("a quick turn has a wider spread, since any delay counts for more", () => {
  const [slow, quick] = [20, 4].map((seconds) => scoreOf(turns(10, { seconds, lateS: 0.1 })));
  expect(quick.sigmaDeg).toBeGreaterThan(slow.sigmaDeg + 1);
  expect(quick.withinShare).toBe(1);
});

const withHeadings = (change) => (turn) => ({
  ...turn,
  headings: turn.headings.map(([atS, deg]) => [atS, change(atS, deg)]),
});

test.each([
  ["a compass that shakes", { jitterDeg: 12 }, "sweep.unsteady"],
  ["a compass that leaps", {}, "sweep.unsteady", withHeadings((atS, deg) => (deg + (atS > 7 ? 60 : 0)) % 360)],
  ["a phone held upright", {}, "sweep.noHeading", withHeadings((atS, deg) => (atS > 7 ? null : deg))],
  ["a spin", { seconds: 2.5 }, "sweep.fast"],
])("%s gives a reason and no bearing", (...[, options, code, change]) => {
  expect(reasonsOf(turns(5, options, change))).toEqual([code]);
});

test.each([
  [[0, 0, 180], [2]],
  [[5, -10, 90, 8], [2]],
  [[5, -10, 0, 8, -100, 3, 0, 12], [4]],
  [[20, -25, 15, -20], []],
  [[0, 180], []],
])("of bearings that are off by %j, %j disagree", (offsDeg, expected) => {
  const bearings = offsDeg.map((offDeg, index) => {
    const from = travel(HILL.truth, (300 * index) / offsDeg.length, 800);
    return { from, bearingDeg: (rangeAndBearing(from, HILL.truth).bearingDeg + offDeg + 360) % 360, sigmaDeg: 25 };
  });
  const marked = [...disagreeing(bearings, locateByBearings(bearings)).keys()];
  expect(marked.map((bearing) => bearings.indexOf(bearing))).toEqual(expected);
});
