// Sensitivity of the first-generation decoder. `--full` also redraws docs/images/sensitivity.svg.
import { Random } from "../src/common/random.ts";
import {
  agrees,
  burstTimes,
  burstTrial,
  hearSeries,
  IMPAIRMENTS,
  randomBeacon,
  repeat,
} from "../test/support/fgb-trials.ts";
import { drawCurves } from "./support/curve.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const SINGLE_TARGETS = { 29: 0.6, 30: 0.92, 31: 0.95, 34: 0.99, 40: 0.99, 60: 0.99, 80: 0.99 };
const COMBINED_TARGETS = { 24: 0.9 };
const DONGLE = { signals: ["fgb"], rateHz: 1_024_000, centerHz: 406_300_000, format: "cu8" };

const countOf = (trials, key) => trials.filter((trial) => trial[key]).length;
const shareOf = (trials, key) => countOf(trials, key) / trials.length;
const shown = (trials, key) => percent(countOf(trials, key), trials.length);
const wrongIn = (trials) => trials.flatMap(({ wrong }) => wrong).length;
const judged = (trials, target) => (target ? `${100 * target} %: ${verdict(shareOf(trials, "whole") >= target)}` : "");

function singles(count, cn0DbHz, vary, stream) {
  const random = new Random(cn0DbHz);
  return Array.from({ length: count }, () => burstTrial(random, cn0DbHz, vary, stream));
}

function sevens(count, cn0DbHz) {
  const random = new Random(cn0DbHz);
  return Array.from({ length: count }, () => {
    const beacon = { ...randomBeacon(random), cn0DbHz };
    const found = hearSeries(repeat(beacon, burstTimes(random, 7), random), random.bits());
    const bursts = found.filter(({ type }) => type === "burst");
    return {
      whole: bursts.some(({ hex }) => hex === beacon.hex),
      identified: bursts.some((burst) => agrees(burst, beacon.hex)),
      wrong: bursts.filter((burst) => !agrees(burst, beacon.hex)),
    };
  });
}

/** The errors of C/N0 and frequency that 95 % of the bursts read stay within. */
function errors(trials) {
  const read = trials.filter(({ whole }) => whole);
  return ["cn0DbHz", "frequencyHz"].map((key) => {
    const sizes = read.map(({ whole, beacon }) => Math.abs(whole[key] - beacon[key])).sort((a, b) => a - b);
    return sizes[Math.floor(0.95 * sizes.length)]?.toFixed(1) ?? "";
  });
}

function table(title, results, targets, moreHeader = [], more = () => []) {
  printTable(
    title,
    ["dB-Hz", "Trials", "Wholly right", "ID right", "Wrong", ...moreHeader, "Target"],
    results.map(([level, trials]) => [
      level,
      trials.length,
      shown(trials, "whole"),
      shown(trials, "identified"),
      wrongIn(trials),
      ...more(trials),
      judged(trials, targets[level]),
    ]),
  );
}

export async function run({ full }: BenchOptions): Promise<void> {
  const count = full ? 1000 : 150;
  const levels = [26, 27, 28, 29, 30, 31, 32, 34, 40, 60, 80];
  const one = levels.map((level) => [
    level,
    singles(level in SINGLE_TARGETS && level < 40 ? count : 0.3 * count, level),
  ]);
  table("One long burst", one, SINGLE_TARGETS, ["C/N0 error, dB", "Frequency error, Hz"], errors);
  const seven = [21, 22, 23, 24, 25, 26].map((level) => [
    level,
    sevens((level in COMBINED_TARGETS ? 0.2 : 0.06) * count, level),
  ]);
  table("Seven bursts", seven, COMBINED_TARGETS);
  const anywhere = (_, random) => ({ frequencyHz: random.uniform(406_000_000, 406_100_000) });
  table("One long burst in 1.024 MS/s cu8", [[30, singles(count / 5, 30, anywhere, DONGLE)]], SINGLE_TARGETS);
  const impaired = Object.entries(IMPAIRMENTS).map(([name, vary]) => {
    const runs = [31, 34, 40].map((level) => singles(full ? 100 : 20, level, vary));
    return [name, ...runs.map((trials) => shown(trials, "whole")), wrongIn(runs.flat())];
  });
  printTable("One long burst, impaired", ["With", "31 dB-Hz", "34", "40", "Wrong"], impaired);
  if (!full) return;
  const curve = (label, color, results, key) => ({
    label,
    color,
    points: results.filter(([level]) => level <= 34).map(([level, trials]) => [level, shareOf(trials, key)]),
  });
  const curves = [
    curve("one burst, wholly right", "#0b5cad", one, "whole"),
    curve("one burst, ID right", "#5b7f95", one, "identified"),
    curve("seven bursts, wholly right", "#b34700", seven, "whole"),
  ];
  const targets = Object.entries({ ...SINGLE_TARGETS, ...COMBINED_TARGETS }).filter(([level]) => level <= 34);
  await Bun.write(new URL("../docs/images/sensitivity.svg", import.meta.url), drawCurves(curves, targets));
}
