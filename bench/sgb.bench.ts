import { Random } from "../src/common/random.ts";
import { sgbBurst } from "../src/signals/sarsat/sgb/simulator.ts";
import { carrier, type Emitter } from "../src/signals/simulator/scene.ts";
import { gateTrial, NOISES } from "../test/support/sgb-gate.ts";
import { fgbOnTop, hearSgb, randomSgb, SGB_HZ, sharedTuner } from "../test/support/sgb-trial.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

type Burst = ReturnType<typeof randomSgb>;

interface Condition {
  name: string;
  levelsDbHz: number[];
  crystalPpm?: number;
  changes?: object;
  others?(random: Random, burst: Burst): Emitter[];
  listening?(burst: Burst): object;
}

const DONGLE = { rateHz: 1_024_000, centerHz: 406_250_000, format: "cu8" } as const;

const onTop = (cn0DbHz: number) => (random: Random, burst: Burst) => [fgbOnTop(random, burst, cn0DbHz)];
const carriers = (random: Random): Emitter[] =>
  [0, 1, 2].map(() => carrier({ frequencyHz: SGB_HZ + random.uniform(-40_000, 40_000), cn0DbHz: 80 }));

const CONDITIONS: Condition[] = [
  { name: "1.024 MS/s, 8 bits", levelsDbHz: [40, 31], listening: () => DONGLE },
  { name: "White noise", levelsDbHz: [32, 31, 30, 29, 28] },
  { name: "Crystal 50 ppm off", levelsDbHz: [33, 31], crystalPpm: 50 },
  { name: "Rectangular chips", levelsDbHz: [32], changes: { shape: "rectangular" } },
  { name: "First-generation burst of 60 dB-Hz on top", levelsDbHz: [40, 32], others: onTop(60) },
  { name: "First-generation burst of 80 dB-Hz on top", levelsDbHz: [40, 35], others: onTop(80) },
  { name: "Three carriers of 80 dB-Hz", levelsDbHz: [33], others: carriers },
  {
    name: "Tuner away 190 ms in 250, then staying",
    levelsDbHz: [48, 36],
    listening: (burst) => ({ heard: sharedTuner(burst) }),
  },
  {
    name: "No centre frequency, 200 kHz from the middle",
    levelsDbHz: [37, 35],
    // No watched band lies here, so the whole width is searched, as it is with no centre.
    changes: { frequencyHz: 500_200_000 },
    listening: () => ({ ...DONGLE, centerHz: 500_000_000 }),
  },
];

function tally(condition: Condition, cn0DbHz: number, trials: number) {
  const random = new Random(100 * CONDITIONS.indexOf(condition) + cn0DbHz);
  const counts = { right: 0, wrong: 0, unreadable: 0, worstErrorDb: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const burst = { ...randomSgb(random, cn0DbHz, condition.crystalPpm), ...condition.changes };
    const emitters = [sgbBurst(burst), ...(condition.others?.(random, burst) ?? [])];
    for (const found of hearSgb(emitters, { seed: random.bits(), ...condition.listening?.(burst) })) {
      if (found.type === "unreadable") counts.unreadable++;
      else if (found.hex !== burst.hex) counts.wrong++;
      else {
        counts.right++;
        counts.worstErrorDb = Math.max(counts.worstErrorDb, Math.abs(found.cn0DbHz - cn0DbHz));
      }
    }
  }
  return counts;
}

function sensitivity(trials: number): void {
  const results = CONDITIONS.flatMap((condition) =>
    condition.levelsDbHz.map((cn0DbHz) => ({ name: condition.name, cn0DbHz, ...tally(condition, cn0DbHz, trials) })),
  );
  printTable(
    `Bursts decoded (${trials} a row, before the gate has learned the noise; crystal 25 ppm off unless stated)`,
    ["Condition", "C/N0, dB-Hz", "Right", "Unreadable", "Wrong", "Worst C/N0 error, dB"],
    results.map(({ name, cn0DbHz, right, unreadable, wrong, worstErrorDb }) => [
      name,
      cn0DbHz,
      percent(right, trials),
      unreadable,
      wrong,
      right > 0 ? worstErrorDb.toFixed(1) : "-",
    ]),
  );
  const at40 = results.filter(({ cn0DbHz }) => cn0DbHz === 40);
  console.log(`\n90 % at 40 dB-Hz: ${verdict(at40.every(({ right }) => right >= 0.9 * trials))}`);
  console.log(`No wrong message: ${verdict(results.every(({ wrong }) => wrong === 0))}`);
}

function falseAlarms(lengthS: number): void {
  const random = new Random(1);
  const busy = [
    ...carriers(random),
    ...Array.from({ length: lengthS / 2 }, (_, n) =>
      fgbOnTop(random, { frequencyHz: SGB_HZ, startS: 2 * n }, random.uniform(40, 100)),
    ),
  ];
  const cases: [string, Emitter[], object][] = [
    ["Noise", [], {}],
    ["Carriers, and first-generation bursts up to clipping", busy, {}],
    ["The same, heard for 60 ms in 250", busy, { heard: (timeS: number) => timeS % 0.25 < 0.06 }],
  ];
  printTable(
    `Reports with no second-generation burst (${lengthS} s a row)`,
    ["On the air", "Bursts or unreadable"],
    cases.map(([name, emitters, options]) => [name, hearSgb(emitters, { lengthS, format: "cu8", ...options }).length]),
  );
}

function gate(count: number): void {
  printTable(
    `What the search's gate passes (${count} bursts a row)`,
    ["Among", "Bursts of 29 dB-Hz", "Quiet"],
    Object.entries(NOISES).map(([name, noise], row) => {
      const { bursts, quiet } = gateTrial(new Random(50 + row), 29, count, noise);
      return [name, percent(bursts, 1), percent(quiet, 1)];
    }),
  );
}

export function run({ full }: BenchOptions): void {
  sensitivity(full ? 100 : 10);
  gate(full ? 200 : 30);
  falseAlarms(full ? 600 : 60);
}
