// Bursts outside white noise: samples lost, fast fading, collisions, and bursts that only add up to a message.
import { Random } from "../src/common/random.ts";
import { collisionTrial, fadingTrial, MISHAPS, mishapTrial, sevenTrial } from "../test/support/rough-air.ts";
import { halfBitSlipS, slippedAis, slippedAudio, slippedSgb } from "../test/support/slipped.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const SHORT = { hex: "FFFE2F4C972107FA007CEA520F50" };

function repeated(count, trial) {
  const random = new Random(16);
  // The events of 20,000 trials would fill the memory.
  return Array.from({ length: count }, () => ({ ...trial(random), found: null }));
}

const countOf = (trials, key) => trials.filter((trial) => trial[key]).length;
const wrongIn = (trials) => trials.flatMap(({ wrong }) => wrong).length;

function mishaps(count) {
  const anySlip = "0.1 to 100 ms lost or repeated, anywhere";
  const cases = [
    ...Object.entries(MISHAPS).map(([name, mishap]) => [
      name,
      name === anySlip ? 20 * count : count,
      (random) => mishapTrial(random, 55, mishap),
    ]),
    [
      "the same slips at 32 to 45 dB-Hz",
      2 * count,
      (random) => mishapTrial(random, random.uniform(32, 45), MISHAPS[anySlip]),
    ],
    ["the same slips in a short message", count, (random) => mishapTrial(random, 55, MISHAPS[anySlip], SHORT)],
  ];
  const rows = cases.map(([name, times, trial]) => {
    const trials = repeated(times, trial);
    const late = trials.filter(({ afterIdentity }) => afterIdentity);
    const identified = late.length > 0 ? percent(countOf(late, "identified"), late.length) : "";
    return [
      name,
      times,
      percent(countOf(trials, "whole"), times),
      identified,
      wrongIn(trials),
      verdict(wrongIn(trials) === 0),
    ];
  });
  printTable(
    "Mishaps within a burst, 55 dB-Hz",
    ["Mishap", "Trials", "Wholly right", "ID right, if it comes after the ID", "Wrong", "None wrong"],
    rows,
  );
}

function otherSignals(count) {
  const rows = [
    ["First generation, FM audio", count, slippedAudio],
    [
      "The same, of about 0.5, 1.5 or 2.5 bits",
      40 * count,
      (random) => slippedAudio(random, { fromBit: 10, slipS: halfBitSlipS(random), cn0DbHz: random.uniform(47, 70) }),
    ],
    ["Second generation", count, slippedSgb],
    ["AIS", 20 * count, slippedAis],
  ].map(([name, times, trial]) => {
    const trials = repeated(times, trial);
    return [name, times, percent(countOf(trials, "right"), times), countOf(trials, "wrong")];
  });
  printTable("0.1 to 100 ms lost or repeated, other signals", ["Signal", "Trials", "Read", "Wrong"], rows);
}

function hardAir(count) {
  const rows = [
    ["Rayleigh fading, 30 Hz, 50 dB-Hz", 0.9, (random) => fadingTrial(random, 50, 30)],
    ["Rayleigh fading, 75 Hz, 60 dB-Hz", 0.75, (random) => fadingTrial(random, 60, 75)],
    ["45 dB-Hz, 10 dB under another burst", 0.75, (random) => collisionTrial(random, 45, 10)],
    ["45 dB-Hz, 25 dB under another burst", 0.75, (random) => collisionTrial(random, 45, 25)],
    ["Seven bursts at 24 dB-Hz", 0.9, (random) => sevenTrial(random, 24)],
  ].map(([name, target, trial]) => {
    const trials = repeated(count, trial);
    const [whole, identified] = ["whole", "identified"].map((key) => countOf(trials, key));
    const judged = `${100 * target} %: ${verdict(whole >= target * count)}`;
    return [name, count, percent(whole, count), percent(identified, count), wrongIn(trials), judged];
  });
  printTable(
    "Fading, collisions and faint bursts",
    ["Case", "Trials", "Wholly right", "ID right", "Wrong", "Target"],
    rows,
  );
}

export function run({ full }: BenchOptions): void {
  hardAir(full ? 300 : 60);
  mishaps(full ? 1000 : 100);
  otherSignals(full ? 500 : 50);
}
