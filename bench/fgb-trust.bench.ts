// Counts what the first-generation decoder gets wrong, and what it finds where there is no beacon.
import { Random } from "../src/common/random.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { burstTrial, CHANGES, changeTrial, NARROW } from "../test/support/fgb-trials.ts";
import { anyHomer, IMPOSTORS, speech, spoken } from "../test/support/homers.ts";
import { impulses } from "../test/support/impulses.ts";
import { listenTo } from "../test/support/listen.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

function wrongMessages(count) {
  const random = new Random(2434);
  let [read, wrong] = [0, 0];
  for (let trial = 0; trial < count; trial++) {
    const result = burstTrial(random, random.uniform(24, 34));
    read += Number(result.identified);
    wrong += result.wrong.length;
  }
  const row = [count, percent(read, count), wrong, count < 30_000 ? "needs --full" : verdict(wrong < count / 10_000)];
  printTable(
    "Wrong messages, 24-34 dB-Hz",
    ["Bursts", "Identified", "Wrong ID or position", "Under 1 in 10,000"],
    [row],
  );
}

function blends(count) {
  const rows = Object.entries(CHANGES).map(([name, change]) => {
    const random = new Random(7);
    const trials = Array.from({ length: count }, () => changeTrial(random, random.uniform(24, 28), change));
    return [name, count, ...["bursts", "stale", "invented"].map((key) => trials.flatMap((trial) => trial[key]).length)];
  });
  const header = ["The beacon", "Runs", "Reported", "Not what that burst sent", "Never sent"];
  printTable("A change within seven bursts, 24-28 dB-Hz", header, rows);
}

/** A short message's last six bits, which have no parity. */
function uncoded(count) {
  const rows = [30, 32, 34, 36].map((cn0DbHz) => {
    const random = new Random(cn0DbHz);
    const short = () => ({ hex: `FFFE2F4C972107FA007CEA520F${(64 + random.below(64)).toString(16).toUpperCase()}` });
    const trials = Array.from({ length: count }, () => burstTrial(random, cn0DbHz, short));
    const shown = trials.filter(({ whole }) => whole?.complete).length;
    return [cn0DbHz, count, percent(shown, count), trials.flatMap(({ wrong }) => wrong).length];
  });
  printTable("Bits with no parity", ["dB-Hz", "Bursts", "Shown", "Wrong"], rows);
}

function interference(rounds) {
  const { "406 MHz bursts": _, ...impostors } = IMPOSTORS;
  const sources = [
    ...Object.values(impostors),
    (place, random) => [homerTone({ ...anyHomer(random), ...place, startS: 0.5 })],
    ({ frequencyHz, cn0DbHz }, random) => [
      impulses({ frequencyHz, perS: random.uniform(5, 900), overNoiseDb: cn0DbHz - 35 }),
    ],
    ...(Bun.which("espeak-ng") ? [(place, random) => [spoken(place, speech(random))]] : []),
  ];
  const random = new Random(3);
  const found = Array.from({ length: rounds }, () => sources)
    .flat()
    .flatMap((source) => {
      const place = { frequencyHz: NARROW.centerHz + random.uniform(-5000, 5000), cn0DbHz: random.uniform(30, 75) };
      return listenTo(source(place, random), { ...NARROW, lengthS: 5, seed: random.bits() });
    });
  return [`${sources.length} kinds of interference, 30-75 dB-Hz`, `${5 * rounds * sources.length} s`, found];
}

function falseEvents(full) {
  const noise = (hours, stream) => [
    `noise, ${stream.rateHz / 1000} kS/s`,
    `${hours} h`,
    listenTo([], { ...stream, lengthS: 3600 * hours, blockS: 0.2 }),
  ];
  const rows = [
    interference(full ? 20 : 2),
    noise(full ? 24 : 1, NARROW),
    noise(full ? 1 : 0.1, { ...NARROW, rateHz: 204_800, centerHz: 406_050_000 }),
  ];
  const count = (found, wanted) => found.filter(({ type }) => type === wanted).length;
  printTable(
    "No beacon",
    ["Input", "Length", "Bursts", "Unreadable"],
    rows.map(([name, length, found]) => [name, length, count(found, "burst"), count(found, "unreadable")]),
  );
}

export function run({ full }: BenchOptions): void {
  wrongMessages(full ? 30_000 : 2000);
  blends(full ? 2000 : 40);
  uncoded(full ? 2000 : 100);
  falseEvents(full);
}
