// Beacons that move, ride waves, collide or are barely there, on a radio of their own and on one shared dongle.
import { Random } from "../src/common/random.ts";
import { burstTrial } from "../test/support/fgb-trials.ts";
import { wavesTrial } from "../test/support/rough-air.ts";
import {
  beneath,
  CHANGES,
  fading,
  onOwnRadio,
  onSharedTuner,
  repeating,
  strangers,
  washed,
  whenDue,
} from "../test/support/sgb-sea.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

interface Tally {
  read: number;
  of: number;
  wrong: number;
}

type Trials = (random: Random, count: number) => Tally;

interface Row {
  name: string;
  target?: number;
  own?: Trials;
  shared?: Trials;
}

/** A trial counts as read if any of its bursts was. */
const each =
  (trial: (random: Random) => Omit<Tally, "of">, share = 1): Trials =>
  (random, count) => {
    const tally = { read: 0, of: Math.ceil(share * count), wrong: 0 };
    for (let n = 0; n < tally.of; n++) {
      const { read, wrong } = trial(random);
      tally.read += Number(read > 0);
      tally.wrong += wrong;
    }
    return tally;
  };

const onBoth = (air: (random: Random) => object, share = 1): Pick<Row, "own" | "shared"> => ({
  own: each((random) => onOwnRadio(random, air(random)), share),
  shared: each((random) => onSharedTuner(random, air(random)), share),
});

const firstGeneration = (trial, key: string, share: number): Trials =>
  each((random) => {
    const outcome = trial(random);
    return { read: Number(Boolean(outcome[key])), wrong: outcome.wrong.length };
  }, share);

const ROWS: Row[] = [
  { name: "Rayleigh fading, 2 Hz, 50 dB-Hz", target: 0.9, ...onBoth((random) => fading(random, 50, 2)) },
  { name: "Rayleigh fading, 5 Hz, 50 dB-Hz", target: 0.9, ...onBoth((random) => fading(random, 50, 5)) },
  { name: "Rayleigh fading, 30 Hz, 60 dB-Hz", target: 0.9, ...onBoth((random) => fading(random, 60, 30)) },
  { name: "Waves, 55 dB-Hz, within six bursts", target: 0.95, ...onBoth((random) => washed(random, 55)) },
  ...Object.entries(CHANGES)
    .slice(1)
    .map(([name, change]) => ({
      name: `The same, with ${name}`,
      own: each((random) => onOwnRadio(random, washed(random, 55, change)), 0.25),
    })),
  {
    name: "One burst at 29 dB-Hz; on a shared dongle, one that is due",
    target: 0.85,
    own(random, count) {
      const { alone, wrong } = onOwnRadio(random, strangers(random, 29, count), true);
      return { read: alone, of: count, wrong };
    },
    shared(random, count) {
      const trials = Array.from({ length: Math.ceil(count / 5) }, () => whenDue(random, repeating(random, 29, 5)));
      const total = (key: string): number => trials.reduce((sum, trial) => sum + trial[key], 0);
      return { read: total("alone"), of: 5 * trials.length, wrong: total("wrong") };
    },
  },
  {
    name: "A new beacon at 29 dB-Hz, within six bursts",
    shared: each((random) => onSharedTuner(random, repeating(random, 29, 6)), 0.25),
  },
  { name: "45 dB-Hz, 15 dB under another burst", target: 0.75, ...onBoth((random) => beneath(random, 45, 15)) },
  {
    name: "First generation: waves, the identity within six bursts",
    target: 0.95,
    own: firstGeneration((random) => wavesTrial(random, 55), "identified", 1),
  },
  {
    name: "First generation: one burst at 29 dB-Hz",
    target: 0.6,
    own: firstGeneration((random) => burstTrial(random, 29), "whole", 2),
  },
  {
    name: "First generation: one burst at 30 dB-Hz",
    target: 0.92,
    own: firstGeneration((random) => burstTrial(random, 30), "whole", 2),
  },
];

/** Waves that keep step with the bursts cover the same bits in all six, and no receiver has those. */
function lockedShare(count: number): string {
  const random = new Random(29);
  const locked = Array.from({ length: count }, () => {
    const { sent } = washed(random, 55);
    const isLost = (bit: number): boolean =>
      sent.every(({ path, startS }) => Math.hypot(...path(startS + (50 + bit) / 300)) < 0.1);
    return [...Array(250).keys()].filter(isLost).length > 48;
  });
  return percent(locked.filter(Boolean).length, count);
}

export function run({ full }: BenchOptions): void {
  const counts = full ? [200, 60] : [20, 10];
  const rows = ROWS.map(({ name, target, own, shared }, row) => {
    const tallies = [own, shared].map((trials, side) => trials?.(new Random(2900 + 2 * row + side), counts[side]));
    const made = tallies.filter((tally) => tally !== undefined);
    const wrong = made.reduce((sum, tally) => sum + tally.wrong, 0);
    const met = wrong === 0 && made.every(({ read, of }) => read >= (target ?? 0) * of);
    const shares = tallies.map((tally) => (tally ? `${percent(tally.read, tally.of)} of ${tally.of}` : ""));
    return [name, ...shares, wrong, `${target ? `${100 * target} %` : "None wrong"}: ${verdict(met)}`];
  });
  printTable("Second generation, unless stated", ["Case", "Own radio", "Shared dongle", "Wrong", "Target"], rows);
  console.log(`\nSeas that cover more bits in all six bursts than the parity has: ${lockedShare(full ? 5000 : 1000)}`);
}
