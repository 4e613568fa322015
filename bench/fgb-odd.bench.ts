// Bursts of any deviation and step of level, over a leak: how many are read, and how many wrongly.
import { Random } from "../src/common/random.ts";
import { NARROW } from "../test/support/fgb-trials.ts";
import {
  anyShape,
  oddAudioTrial,
  oddTrial,
  PLUTO,
  shaped,
  spoiltOddTrial,
  turnOver,
} from "../test/support/odd-bursts.ts";
import { anySlipS, slip } from "../test/support/rough-air.ts";
import { type BenchOptions, percent, printTable } from "./support/report.ts";

const either = (random) => random.pick([PLUTO, anyShape(random)]);
const slipping = (random) => (atS) => slip(atS, anySlipS(random), NARROW.rateHz);

const CASES = {
  "Any shape, 40 dB-Hz": (random) => oddTrial(random, 40, anyShape(random)),
  "0.4 or 2.7 rad, 40 dB-Hz": (random) => oddTrial(random, 40, shaped(random.pick([0.4, 2.7]))),
  "Any shape, 40 to 90 dB-Hz": (random) => oddTrial(random, random.uniform(40, 90), anyShape(random)),
  "Either, 40 to 90 dB-Hz, its opening lost": (random) =>
    oddTrial(random, random.uniform(40, 90), either(random), random.uniform(0, 0.2)),
  "Pluto, 34 dB-Hz": (random) => oddTrial(random, 34, PLUTO),
  "Either, 26 to 38 dB-Hz": (random) => oddTrial(random, random.uniform(26, 38), either(random)),
  "Either, 0.1 to 100 ms lost or repeated": (random) =>
    spoiltOddTrial(random, 55, either(random), random.uniform(0, 144), slipping(random)),
  "Either, turned over part way": (random) =>
    spoiltOddTrial(random, random.uniform(40, 60), either(random), random.uniform(0, 144), turnOver),
  "Pluto, FM audio, 45 to 80 dB-Hz": (random) => oddAudioTrial(random, random.uniform(45, 80), PLUTO),
  "Any shape, FM audio, 45 to 80 dB-Hz": (random) => oddAudioTrial(random, random.uniform(45, 80), anyShape(random)),
};

export function run({ full }: BenchOptions): void {
  const count = full ? 1000 : 100;
  const rows = Object.entries(CASES).map(([name, trial]) => {
    const random = new Random(1647);
    const sums = { whole: 0, silent: 0, extra: 0, wrong: 0 };
    for (let n = 0; n < count; n++) {
      const { whole, found, wrong } = trial(random);
      sums.whole += Number(whole !== undefined);
      sums.silent += Number(found.length === 0);
      sums.extra += Number(found.length > 1);
      sums.wrong += wrong.length;
    }
    return [name, count, percent(sums.whole, count), sums.silent, sums.extra, sums.wrong];
  });
  printTable("Odd bursts", ["Case", "Trials", "Wholly right", "No event", "More than one", "Wrong"], rows);
}
