import { describe, expect, test } from "bun:test";
import { bitsToHex, hexToBits } from "../../../src/common/bits.ts";
import { expectedBeacon } from "../../../src/signals/expected.ts";
import { homerReport } from "../../../src/signals/homer/measure/limits.ts";
import { doubtOf, judge } from "../../../src/signals/measure/measurement.ts";
import { checkReport } from "../../../src/signals/sarsat/check/report.ts";
import { decodeMessage } from "../../../src/signals/sarsat/decode.ts";
import { encodeStandardLocation, sealFgb } from "../../../src/signals/sarsat/fgb/message/encode.ts";
import { cellsOf } from "../../../src/words/measurement.ts";
import { english } from "../../support/english.ts";
import { NASA_HEX, SHORT_HEX } from "../../support/inspect.ts";

const NASA_ID = "2E1C010002FFBFF";
const GODDARD = { lat: 38.998889, lon: -76.841111 };

function burst(monotonicS, { hex = NASA_HEX, ...changes } = {}) {
  const heard = { rawHex: hex, combined: 1, frequencyHz: 406_025_000, cn0DbHz: 60, resolutionDeg: 4 / 3600 };
  return { type: "burst", ...decodeMessage(hex), ...heard, boot: 1, monotonicS, ...changes };
}

const rows = (bursts, expected, crystal = [0]) =>
  english(checkReport(bursts, [{ ...expectedBeacon(NASA_ID), ...expected }], crystal).measurements);
const figure = (value, uncertainty = 0.01, doubt = undefined) => ({ value, uncertainty, doubt });
const flipped = (hex, bit) => bitsToHex(hexToBits(hex).map((value, i) => (i === bit - 1 ? 1 - value : value)));

function spaced(intervalsS) {
  let timeS = 0;
  return [0, ...intervalsS].map((intervalS) => {
    timeS += intervalS;
    return burst(timeS);
  });
}

test.each([
  [figure(400), "pass"],
  [figure(394), "fail"],
  [figure(395.9, 0.2), "indicative"],
  [figure(396.1, 0.2), "indicative"],
  [figure(394, 0.01, doubtOf("weak")), "indicative"],
])("%j against 396 to 404 is %s", (measured, verdict) => {
  expect(judge("bitRate", { min: 396, max: 404 }, measured).bitRate.verdict).toBe(verdict);
});

test("a row shows the digits that mean something", () => {
  const cells = cellsOf(judge("carrierMs", { unit: "ms", min: 158.4, max: 161.6 }, figure(160.1234, 0.31)).carrierMs);
  expect(cells).toMatchObject({ value: "160.1 ± 0.3 ms", limit: "158.4 to 161.6 ms", verdict: "pass" });
});

describe("waveform", () => {
  test("one burst plainly out of limits is not averaged away", () => {
    const bursts = [400, 400, 394, 400].map((rate, n) => burst(50 * n, { measured: { bitRate: figure(rate) } }));
    expect(rows(bursts).bitRate).toMatchObject({ value: 394, verdict: "fail" });
  });

  test("a burst in doubt does not spoil a clean one", () => {
    const figures = [figure(400, 0.02), figure(390, 0.001, doubtOf("clipped"))];
    const bursts = figures.map((bitRate, n) => burst(50 * n, { measured: { bitRate } }));
    expect(rows(bursts).bitRate).toMatchObject({ value: 400, verdict: "pass" });
  });

  test.each([
    [NASA_HEX, "fail"],
    [SHORT_HEX, "pass"],
    [`FFFED0${NASA_HEX.slice(6, 28)}`, "pass"],
  ])("%s in 440 ms is a %s", (hex, verdict) => {
    expect(rows([burst(0, { hex, measured: { burstMs: figure(440) } })]).burstMs.verdict).toBe(verdict);
  });

  test("frequency and drift rest on the crystal", () => {
    const measurements = rows([0, 1, 2].map((n) => burst(60 * n, { frequencyHz: 406_031_100 + 3 * n })));
    expect(measurements.frequencyHz).toMatchObject({
      verdict: "indicative",
      note: expect.stringContaining("channel D"),
    });
    expect(measurements.driftHzPerMinute).toMatchObject({ value: 3, verdict: "indicative" });
  });
});

test.each([
  [-100, null, "only once the radio's ppm is known"],
  [30, null, "only once the radio's ppm is known"],
  [-100, [-100], "channel B"],
  [30, [0, 30], "only once the radio's ppm is known"],
  [1, [0, 1], "channel B"],
])("a radio %d ppm off, of which %j is known, names no wrong channel", (ppm, crystal, words) => {
  const { frequencyHz } = rows([burst(0, { frequencyHz: 406_025_000 / (1 + ppm / 1e6) })], {}, crystal);
  expect(frequencyHz).toMatchObject({ verdict: "indicative", note: expect.stringContaining(words) });
});

describe("repetition", () => {
  const even = (count) => Array.from({ length: count }, (_, n) => 47.6 + (4.8 * ((7 * n) % count)) / (count - 1));
  const verdicts = (intervalsS) =>
    Object.entries(rows(spaced(intervalsS)))
      .filter(([name]) => name.startsWith("repetition"))
      .map(([, { verdict }]) => verdict);

  test.each([
    ["three good intervals", [49, 51, 50], ["indicative", "indicative", "indicative", "indicative"]],
    ["twenty", even(20), ["pass", "indicative", "indicative", "pass"]],
    ["sixty", even(60), ["pass", "pass", "pass", "pass"]],
    ["53 s", [53, 53], ["fail", "fail", "fail", "indicative"]],
    ["a fixed period", Array(60).fill(50), ["pass", "fail", "fail", "fail"]],
  ])("%s", (_, intervalsS, expected) => {
    expect(verdicts(intervalsS)).toEqual(expected);
  });

  test("missed bursts, restarts and other stations make no interval", () => {
    const bursts = [...spaced([49, 99, 51]), burst(20, { boot: 2 }), burst(10, { station: "north" })];
    expect(checkReport(bursts.toReversed(), [], null).intervalsS).toEqual([49, 51]);
  });
});

describe("coding", () => {
  const failures = (bursts) => Object.keys(rows(bursts)).filter((name) => rows(bursts)[name].verdict === "fail");

  test.each([
    [[], {}],
    [["syncErrors"], { rawHex: flipped(NASA_HEX, 18) }],
    [["bch1Errors"], { rawHex: flipped(NASA_HEX, 90) }],
    [[], { rawHex: flipped(NASA_HEX, 90), cn0DbHz: 31 }],
    [["bch2Errors"], { hex: NASA_HEX.slice(0, 28), measured: { burstMs: figure(520) } }],
    [["fixedBitErrors"], { hex: sealFgb(flipped(NASA_HEX, 107)) }],
    [["countryErrors"], { hex: encodeStandardLocation({ countryCode: 199, serial: 1 }) }],
  ])("fails on %j", (names, changes) => {
    expect(failures([burst(0, changes)])).toEqual(names);
  });

  test("a self-test should carry the default position", () => {
    const selfTest = (place) =>
      burst(0, { hex: encodeStandardLocation({ countryCode: 366, serial: 1, selfTest: true, ...place }) });
    expect(rows([selfTest()]).selfTestPosition.verdict).toBe("pass");
    expect(rows([selfTest(GODDARD)]).selfTestPosition).toMatchObject({ value: 1, verdict: "indicative" });
  });
});

test.each([
  [0.001, 111, "pass"],
  [0.01, 1110, "fail"],
])("a position %d degrees off is %d m wrong", (offDeg, errorM, verdict) => {
  const position = { ...GODDARD, lat: GODDARD.lat + offDeg };
  expect(rows([burst(0)], { position }).positionErrorM).toMatchObject({ value: expect.closeTo(errorM, -1), verdict });
});

test("a homer is judged row by row", () => {
  const report = homerReport({ frequencyHz: figure(121_651_000), sweepRangeHz: figure(500), sweepsPerS: figure(3) });
  expect(Object.values(report).map(({ verdict }) => verdict)).toEqual(["indicative", "fail", "pass"]);
});
