import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { anyHomer, CHANNEL_HZ } from "../test/support/homers.ts";
import { anyBurst, homerTruth, inspect, TARGETS } from "../test/support/inspect.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

/** A figure that is missing counts as infinitely wrong. */
function errorsOf(trials, name) {
  return trials.map(({ truth, measured }) => ({
    error: Math.abs((measured?.[name]?.value ?? Infinity) - truth[name]),
    uncertainty: measured?.[name]?.uncertainty ?? 0,
  }));
}

function printCoverage(title, trialsByLevel) {
  const cell = (errors) =>
    `${percent(errors.filter(({ error, uncertainty }) => error <= uncertainty).length, errors.length)} of ±${Number(median(errors.map(({ uncertainty }) => uncertainty)).toPrecision(2))}`;
  const levels = [...trialsByLevel.values()];
  printTable(
    `${title}: how often the stated uncertainty covers the truth, and its median; ${levels[0].length} a column`,
    ["Figure", ...[...trialsByLevel.keys()].map((level) => `${level} dB-Hz`)],
    Object.keys(levels[0][0].truth).map((name) => [name, ...levels.map((trials) => cell(errorsOf(trials, name)))]),
  );
}

const atLevels = (levels, count, trial) =>
  new Map(levels.map((level) => [level, Array.from({ length: count }, (_, n) => trial(level, 1000 * level + n))]));

export function bursts(count) {
  const trialsByLevel = atLevels([42, 50, 60, 75], count, (cn0DbHz, seed) => {
    const { truth, emitter } = anyBurst(new Random(seed), { cn0DbHz });
    const { detections } = inspect([emitter], { seed, lengthS: 0.8 });
    return { truth, measured: detections.find(({ type }) => type === "burst")?.measured };
  });
  const rows = Object.entries(TARGETS).map(([name, target]) => {
    const worst = Math.max(...errorsOf(trialsByLevel.get(75), name).map(({ error }) => error));
    return [name, worst.toPrecision(2), target, verdict(worst <= target)];
  });
  printTable(`${count} bursts at 75 dB-Hz and 250 kS/s`, ["Figure", "Worst error", "Target", ""], rows);
  printCoverage("Bursts", trialsByLevel);
}

export function homers(count) {
  const trialsByLevel = atLevels([45, 55, 75], count, (cn0DbHz, seed) => {
    const random = new Random(seed);
    const homer = { ...anyHomer(random), frequencyHz: CHANNEL_HZ + random.uniform(-6000, 6000), cn0DbHz };
    const heard = inspect([homerTone(homer)], {
      seed,
      signals: ["homer"],
      rateHz: 48_000,
      centerHz: CHANNEL_HZ + 7000,
      lengthS: 6,
    });
    return { truth: homerTruth(homer), measured: heard.homers[0]?.measured };
  });
  printCoverage("Homers heard for 6 s", trialsByLevel);
}

export function run({ full }: BenchOptions): void {
  bursts(full ? 200 : 40);
  homers(full ? 100 : 20);
}
