// What one tuner catches. Bursts are counted over many hours with the schedule alone, and the figures that depend
// on the decoders come from real samples in simulated time. bench/live.bench.ts does it in real time.
import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { encodeAisPosition } from "../src/signals/ais/message/encode.ts";
import { aisBurst } from "../src/signals/ais/simulator.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { encodeStandardLocation } from "../src/signals/sarsat/fgb/message/encode.ts";
import { fgbBurst } from "../src/signals/sarsat/fgb/simulator.ts";
import { encodeSgb } from "../src/signals/sarsat/sgb/message/encode.ts";
import { sgbBurst } from "../src/signals/sarsat/sgb/simulator.ts";
import { INTERVALS_S } from "../src/signals/sarsat/shared/facts.ts";
import { EXERCISE } from "../src/signals/simulator/exercise.ts";
import { anyHomer, FIRST_SEED } from "../test/support/homers.ts";
import { receiveModelled, wasHeard } from "../test/support/modelled-tuner.ts";
import { EXERCISE_WATCH_S } from "../test/support/reports.ts";
import { receiveSimulated } from "../test/support/simulated-tuner.ts";
import { wornHomer } from "../test/support/worn-homers.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const CN0_DB_HZ = 48;
const TUNERS = [
  { name: "One, 30 ms", retuneS: 0.03, targets: true },
  { name: "One, 53 ms", retuneS: 0.053, targets: true },
  { name: "One, 76 ms", retuneS: 0.076, targets: true },
  { name: "Two, 53 ms", retuneS: 0.053, tuners: 2 },
];
// A signal that overloads one band gives the bands different gains, so that every look costs two changes of gain.
const OVERLOADS = [
  { overload: "none" },
  { overload: "beacon", beaconDbHz: 110 },
  { overload: "homer", homerDbHz: 105 },
];
const NETWORK = { name: "One, 300 ms", retuneS: 0.3 };
const AIS_MESSAGE_S = 0.027;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const spread = (values) => `${median(values).toFixed(1)} / ${Math.max(...values).toFixed(1)} s`;

/** Counts the bursts that follow the first one received. */
function followBeacon(tuner, runs, nextS, random) {
  const counts = times(runs, () => {
    const bursts = [{ id: "known", startS: random.uniform(2, 55) }];
    while (bursts.length < EXERCISE.burstCount) bursts.push({ id: "known", startS: bursts.at(-1).startS + nextS() });
    const { received, share } = receiveModelled({ ...tuner, bursts, homer: [0, 420], lengthS: EXERCISE_WATCH_S });
    const later = bursts.filter((burst) => burst.startS > received[0]?.startS).length;
    return { later, got: Math.max(0, received.length - 1), shares: ["406", "121", "AIS"].map(share) };
  });
  const of = (key) => sum(counts.map((each) => each[key]));
  return { got: of("got"), later: of("later"), shares: counts[0].shares };
}

export function scheduleAlone(runs) {
  const rows = [...TUNERS, NETWORK].map((tuner) => {
    const random = new Random(3);
    const exercise = followBeacon(tuner, runs, () => EXERCISE.periodS, random);
    const usual = followBeacon(tuner, runs, () => random.uniform(47.5, 52.5), random);
    // Each stranger has a run to itself, so that no other beacon's window shelters it.
    const strangers = times(20 * runs, (index) => {
      const startS = random.uniform(3, 30);
      const homer = index % 2 ? [0, 99] : [0, 0];
      return receiveModelled({ ...tuner, bursts: [{ id: "new", startS }], homer, lengthS: startS + 1 }).received.length;
    });
    const met = sum(strangers) >= 0.95 * strangers.length && exercise.got === exercise.later;
    return [
      tuner.name,
      percent(sum(strangers), strangers.length),
      `${exercise.got} of ${exercise.later}`,
      `${usual.got} of ${usual.later}`,
      exercise.shares.map((share) => Math.round(100 * share)).join(" / "),
      tuner.targets ? verdict(met) : "",
    ];
  });
  const header = [
    "Tuners, retune",
    "Unannounced",
    "Known, 53 s",
    "Known, 47.5-52.5 s",
    "% on 406 / 121 / AIS",
    "Targets",
  ];
  printTable(`The schedule alone: ${runs} runs of the exercise, ${20 * runs} unannounced bursts`, header, rows);
}

/** A homer that ends at any moment, in half the runs while a known beacon is due, and three strangers before that. */
function sampledRun(tuner, seed, { beaconDbHz = CN0_DB_HZ, homerDbHz = CN0_DB_HZ }) {
  const random = new Random(seed);
  const endS = random.uniform(9, 11);
  const burstAt = (startS, serial) => {
    const hex = encodeStandardLocation({ countryCode: 368, serial, lat: 39, lon: -77 });
    return fgbBurst({ hex, startS, cn0DbHz: beaconDbHz, frequencyHz: 406_025_000 + 3000 * random.below(18) });
  };
  const strangers = [2.2, 4.2, 6.2].map((fromS, index) => burstAt(fromS + random.uniform(0, 0.6), index + 1));
  const knownS = seed % 2 ? endS + random.uniform(0, 8) : null;
  const known = knownS === null ? [] : [burstAt(knownS, 9)];
  const cue = { band: "406", repeats: { id: "known", intervalsS: INTERVALS_S[1] }, cn0DbHz: CN0_DB_HZ };
  const homer = homerTone({ frequencyHz: EXERCISE.homerHz, cn0DbHz: homerDbHz, startS: -random.uniform(), endS });
  const { found } = receiveSimulated([homer, ...strangers, ...known], {
    ...tuner,
    seed,
    lengthS: endS + 10,
    cues: known.map(() => ({ ...cue, t: knownS - EXERCISE.periodS })),
    until: (found) => found.some(({ state }) => state === "off") && found.at(-1).toldS > knownS + 0.6,
  });
  const toldS = (state) => found.find((each) => each.state === state)?.toldS ?? Infinity;
  const wasFound = ({ startS }) => found.some(({ type, t }) => type === "burst" && Math.abs(t - startS) < 0.25);
  return {
    onS: toldS("on"),
    offS: toldS("off") - endS,
    strangers: strangers.filter(wasFound).length,
    known: known.filter(wasFound).length,
  };
}

export function withSamples(runs) {
  const cases = TUNERS.flatMap((tuner) => OVERLOADS.slice(0, tuner.targets ? 3 : 1).map((each) => [tuner, each]));
  const rows = cases.map(([tuner, levels]) => {
    const results = times(runs, (index) => sampledRun(tuner, index + 1, levels));
    const [onS, offS, strangers, known] = ["onS", "offS", "strangers", "known"].map((key) =>
      results.map((each) => each[key]),
    );
    const knownCount = Math.ceil(runs / 2);
    const bursts = sum(strangers) >= 0.95 * 3 * runs && sum(known) === knownCount;
    const met = Math.max(...onS) < 3 && offS.every((s) => s > 0 && s < 8) && bursts;
    return [
      tuner.name,
      levels.overload,
      spread(onS),
      spread(offS),
      `${sum(strangers)} of ${3 * runs}`,
      `${sum(known)} of ${knownCount}`,
      tuner.targets ? verdict(met) : "",
    ];
  });
  const header = [
    "Tuners, retune",
    "Overload",
    "Homer told (median / worst)",
    "Its end told",
    "Unannounced",
    "Known",
    "Targets",
  ];
  printTable(`Samples through the decoders: ${runs} runs at ${CN0_DB_HZ} dB-Hz`, header, rows);
}

/** A new beacon every 1 to 3 s, while a homer starts and later ends. */
export function amongNewBeacons(runs) {
  const rows = TUNERS.filter(({ targets }) => targets).map((tuner) => {
    const results = times(runs, (seed) => {
      const random = new Random(seed + 1);
      const [startS, endS] = [random.uniform(12, 14), random.uniform(22, 24)];
      const bursts = [];
      for (let atS = 2; atS < endS + 7; atS += random.uniform(1, 3)) {
        const hex = encodeStandardLocation({ countryCode: 368, serial: bursts.length + 1, lat: 39, lon: -77 });
        bursts.push(
          fgbBurst({ hex, startS: atS, cn0DbHz: CN0_DB_HZ, frequencyHz: 406_025_000 + 3000 * random.below(18) }),
        );
      }
      const homer = homerTone({ frequencyHz: EXERCISE.homerHz, cn0DbHz: CN0_DB_HZ, startS, endS });
      const { found } = receiveSimulated([homer, ...bursts], { ...tuner, seed, lengthS: endS + 12 });
      const toldS = (state) => found.find((each) => each.state === state)?.toldS ?? Infinity;
      const got = found.filter(({ type }) => type === "burst").length;
      return { onS: toldS("on") - startS, offS: toldS("off") - endS, got, sent: bursts.length };
    });
    const of = (key) => results.map((each) => each[key]);
    const met = of("offS").every((s) => s > 0 && s < 8) && sum(of("got")) >= 0.95 * sum(of("sent"));
    return [tuner.name, spread(of("onS")), spread(of("offS")), `${sum(of("got"))} of ${sum(of("sent"))}`, verdict(met)];
  });
  const header = ["Tuners, retune", "Homer's start told (median / worst)", "Its end told", "Bursts", "Targets"];
  printTable(`A new beacon every 1 to 3 s: ${runs} runs through the decoders`, header, rows);
}

/** A homer that starts during the watch and sounds for 5 s more than it is allowed. In half the runs a known beacon is due as it starts. */
export function duringTheWatch(runs) {
  const allowedS = { 32: 20, 40: 10, 48: 4 };
  const cases = TUNERS.flatMap((tuner) => [32, 40, 48].map((cn0DbHz) => [tuner, cn0DbHz]));
  const rows = cases.map(([tuner, cn0DbHz]) => {
    const targeted = tuner === TUNERS[1];
    const results = times(targeted ? runs : Math.ceil(runs / 4), (index) => {
      const seed = FIRST_SEED + index;
      const random = new Random(seed);
      const startS = random.uniform(3, 7);
      const endS = startS + allowedS[cn0DbHz] + 5;
      const frequencyHz = EXERCISE.homerHz + random.uniform(-9000, 9000);
      const place = { frequencyHz, cn0DbHz, startS, endS };
      const homer =
        index % 4 < 2 ? homerTone({ ...anyHomer(random), ...place }) : wornHomer(random, { ...place, jitter: 0.02 });
      const burstS = startS + random.uniform(0, 6);
      const burst = fgbBurst({ hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz: CN0_DB_HZ, startS: burstS });
      const cue = { band: "406", repeats: { id: "known", intervalsS: INTERVALS_S[1] }, cn0DbHz: CN0_DB_HZ };
      const cues = index % 2 ? [{ ...cue, t: burstS - EXERCISE.periodS }] : [];
      const { found } = receiveSimulated([homer, burst], { ...tuner, seed, cues, lengthS: endS + 8 });
      const [on, off, ...more] = found.filter(({ type }) => type === "homer");
      const got = found.some(({ type }) => type === "burst");
      return { onS: (on?.toldS ?? Infinity) - startS, once: off?.toldS > endS && more.length === 0, got };
    });
    const counts = [({ onS }) => onS <= allowedS[cn0DbHz], ({ once }) => once, ({ got }) => got].map(
      (holds) => results.filter(holds).length,
    );
    const met = targeted ? verdict(counts.every((count) => count === runs)) : "";
    const told = spread(results.map(({ onS }) => onS));
    return [tuner.name, `${cn0DbHz}, ${allowedS[cn0DbHz]} s`, results.length, told, ...counts, met];
  });
  const header = [
    "Tuners, retune",
    "dB-Hz, allowed",
    "Runs",
    "Told (median / worst)",
    "In time",
    "One end, within 8 s",
    "Burst read",
    "Targets",
  ];
  printTable("A homer that starts during the watch, through the decoders", header, rows);
}

/** Bursts from strangers, each beginning while the tuner is making its looks. */
function strangersCaught(count, make) {
  const random = new Random(8);
  const caught = times(count, (index) => {
    const emitter = make(random.uniform(1, 1.7), index + 1);
    const isBurst = ({ type }) => type === "burst";
    const options = { seed: index, lengthS: emitter.endS + 1.5, until: (found) => found.some(isBurst) };
    return receiveSimulated([emitter], options).found.some(isBurst);
  });
  return `${caught.filter(Boolean).length} of ${count}`;
}

function weakAndSecondGeneration(count) {
  const first = (cn0DbHz) => (startS) =>
    fgbBurst({ hex: EXERCISE.hex, frequencyHz: EXERCISE.burstHz, cn0DbHz, startS });
  const second = (cn0DbHz) => (startS, serial) =>
    sgbBurst({ hex: encodeSgb({ countryCode: 368, serial }), frequencyHz: 406_050_000, cn0DbHz, startS });
  printTable(
    "Other unannounced bursts on one tuner (53 ms), through the decoders",
    ["Signal", "48 dB-Hz", "44 dB-Hz", "40 dB-Hz", "34 dB-Hz"],
    Object.entries({ "First generation": first, "Second generation": second }).map(([name, make]) => [
      name,
      ...[48, 44, 40, 34].map((cn0DbHz) => strangersCaught(count, make(cn0DbHz))),
    ]),
  );
}

/** A device sends 8 messages 2 s apart, once a minute. */
export function aisCaught(runs, sampledRuns) {
  const groupAt = (fromS) => times(8, (index) => fromS + 2 * index);
  const rows = [TUNERS[1], TUNERS[3]].flatMap((tuner) =>
    [false, true].map((epirb) => {
      const random = new Random(9);
      const groups = times(runs, () => {
        const startsS = groupAt(random.uniform(6, 60));
        const bursts = epirb ? [3, 53].map((startS) => ({ id: "epirb", startS, epirb })) : [];
        const spans = receiveModelled({ ...tuner, bursts, homer: [0, 99], lengthS: 76 }).of("AIS");
        return startsS.filter((startS) => wasHeard(spans, "AIS", startS, startS + AIS_MESSAGE_S)).length;
      });
      const decoded = times(sampledRuns, (seed) => {
        const bytes = encodeAisPosition({ mmsi: "974123456", lat: 39, lon: -77 });
        const emitters = groupAt(random.uniform(6, 7)).map((startS, index) =>
          aisBurst({ bytes, startS, cn0DbHz: 60, frequencyHz: 161_975_000 + 50_000 * (index % 2) }),
        );
        const cues = epirb ? [{ wakes: "AIS", t: 0 }] : [];
        const isAis = ({ type }) => type === "ais";
        const options = { ...tuner, seed, cues, lengthS: 21.5, until: (found) => found.some(isAis) };
        return receiveSimulated(emitters, options).found.some(isAis);
      });
      return [
        tuner.name,
        epirb ? "after an EPIRB's burst" : "no cue",
        percent(sum(groups), 8 * runs),
        percent(groups.filter(Boolean).length, runs),
        `${decoded.filter(Boolean).length} of ${sampledRuns}`,
      ];
    }),
  );
  const header = ["Tuners, retune", "Cue", "Messages heard whole", "Groups with one or more", "Groups decoded"];
  printTable(`AIS on a shared tuner: ${runs} groups by the schedule alone, ${sampledRuns} with samples`, header, rows);
}

export function run({ full }: BenchOptions): void {
  scheduleAlone(full ? 100 : 10);
  withSamples(full ? 20 : 2);
  duringTheWatch(full ? 40 : 2);
  amongNewBeacons(full ? 20 : 2);
  weakAndSecondGeneration(full ? 25 : 3);
  aisCaught(full ? 400 : 50, full ? 6 : 1);
}
