import { median } from "../src/common/numbers.ts";
import { Random } from "../src/common/random.ts";
import { quantize } from "../src/dsp/samples.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../src/signals/simulator/scene.ts";
import {
  anyHomer,
  CHANNEL_HZ,
  FIRST_SEED,
  hearAudio,
  hearHomers,
  hearOnOneTuner,
  IMPOSTORS,
  radioTalk,
  SPEECH_RATE_HZ,
  shortLooks,
  speech,
  spoken,
  unbroken,
} from "../test/support/homers.ts";
import { collectingDecoder } from "../test/support/listen.ts";
import { receiveModelled } from "../test/support/modelled-tuner.ts";
import { SIREN_RATE_HZ, SIRENS, siren, yelpOnOneTuner } from "../test/support/sirens.ts";
import { strayTrial } from "../test/support/stray-homers.ts";
import { APART, talkedOver } from "../test/support/talked-over.ts";
import { dyingHomer, wornHomer } from "../test/support/worn-homers.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const ON_S = 8;
const seeded = (count, make) =>
  Array.from({ length: count }, (_, index) => make(new Random(FIRST_SEED + index), FIRST_SEED + index));

/** What the real schedule lets one tuner hear of the homer band, for a homer whose carrier it does not notice. */
function oneTuner(retuneS, toS, random) {
  const fromS = random.uniform(2, 30);
  const looks = receiveModelled({ retuneS, lengthS: fromS + toS }).of("121");
  return looks.filter((look) => look.fromS > fromS).map((look) => [look.fromS - fromS, look.toS - look.fromS]);
}

/** One homer from start to end. Times count from its start, or from when it last sounded. */
function trial(seed, options, spansOf) {
  const random = new Random(seed);
  const startS = random.uniform(0.5, 1);
  const homer = { ...anyHomer(random), startS, endS: startS + ON_S, ...options };
  const periodS = (homer.onS ?? ON_S) + (homer.offS ?? 0);
  const lastS = Math.min(homer.endS, startS + Math.floor((ON_S - 1e-6) / periodS) * periodS + (homer.onS ?? ON_S));
  const events = hearHomers([homerTone(homer)], spansOf(homer.endS + 6, random), { seed });
  const [on, off] = events;
  return {
    onS: on ? on.t - startS : Infinity,
    offS: off ? off.t - lastS : Infinity,
    once: events.length === 2 && Math.abs(off.heardT - lastS) <= 1,
  };
}

function timings(title, cases, count) {
  const rows = cases.map(([name, options, spansOf = (toS) => unbroken(0, toS)]) => {
    const trials = Array.from({ length: count }, (_, seed) => trial(FIRST_SEED + seed + 1, options, spansOf));
    const share = (holds) => percent(trials.filter(holds).length, count);
    return [name, ...[1.5, 3].map((s) => share(({ onS }) => onS <= s)), share(({ once, offS }) => once && offS <= 5)];
  });
  const header = ["Case", "On within 1.5 s", "On within 3 s", "One end within 5 s, last heard right to 1 s"];
  printTable(`${title}, ${count} homers a row`, header, rows);
}

export function sensitivity(count) {
  const cases = [
    ...[26, 28, 30, 33, 45, 90].map((cn0DbHz) => [`${cn0DbHz} dB-Hz`, { cn0DbHz }]),
    ...[30, 45].map((cn0DbHz) => [`${cn0DbHz} dB-Hz, fading ±6 dB`, { cn0DbHz, fadingDb: 6 }]),
    ["33 dB-Hz, drifting 30 Hz/s", { cn0DbHz: 33, driftHzPerS: 30 }],
    ["45 dB-Hz, on a third of the time", { cn0DbHz: 45, onS: 0.75, offS: 1.5 }],
    ["45 dB-Hz, a pause of 2 s", { cn0DbHz: 45, pausesS: [[4, 6]] }],
  ];
  timings("Listening all the time", cases, count);
}

export function sharedTuner(count) {
  const looks = (lookMs, everyMs, options = {}) => [
    `${lookMs} ms in ${everyMs}${options.onS ? ", on a third of the time" : ""}${options.fadingDb ? ", fading ±6 dB" : ""}`,
    { cn0DbHz: 48, ...options },
    (toS, random) => shortLooks(0, toS, lookMs / 1000, () => (everyMs / 1000) * random.uniform(0.95, 1.05)),
  ];
  const cases = [looks(25, 200), looks(25, 400), looks(50, 300), looks(130, 400)];
  cases.push(looks(50, 300, { fadingDb: 6 }), looks(50, 300, { onS: 0.75, offS: 1.5 }));
  timings("Short looks at 48 dB-Hz", cases, count);
}

/** Each case is a name, a tuner's retune (0 for one that stays), the time allowed, and what is on the air. */
function oneSpell(title, cases, count, isRight = () => true) {
  const rows = cases.map(([name, retuneS, allowedS, make, targeted = false]) => {
    const trials = seeded(count, (random, seed) => {
      const startS = random.uniform(1, 2);
      const endS = startS + Math.max(12, allowedS + 5);
      const emitters = make(random, { frequencyHz: CHANNEL_HZ + random.uniform(-9000, 9000), startS, endS });
      const spans = retuneS ? oneTuner(retuneS, endS + 12, random) : unbroken(0, endS + 6);
      const events = hearHomers(emitters, spans, { seed, rateHz: 36_000 });
      const once = events.length === 2 && events[1].t > endS && events.every(isRight);
      return { onS: events[0] ? events[0].t - startS : Infinity, offS: once ? events[1].t - endS : Infinity };
    });
    const inTime = trials.filter(({ onS }) => onS > 0 && onS <= allowedS).length;
    const ended = trials.filter(({ offS }) => offS <= 8).length;
    const medianS = median(trials.map(({ onS }) => onS)).toFixed(1);
    const met = targeted ? verdict(inTime === count && ended === count) : "";
    return [name, retuneS ? `${1000 * retuneS} ms` : "stays", `${inTime} in ${allowedS} s`, medianS, ended, met];
  });
  const header = ["Case", "Tuner", "Announced", "Median, s", "One start, and one end within 8 s", "Target: all"];
  printTable(`${title}, ${count} homers a row`, header, rows);
}

const worn = (options) => (random, place) => [wornHomer(random, { ...place, ...options })];

/** The looks do not answer to what is heard here. bench/sharing.bench.ts has them do so, and has the targets. */
export function weakInLooks(count) {
  const simulated = (cn0DbHz) => (random, place) => [homerTone({ ...anyHomer(random), ...place, cn0DbHz })];
  const cases = [
    [32, 20],
    [40, 10],
    [48, 4],
  ].flatMap(([cn0DbHz, allowedS]) => [
    [`${cn0DbHz} dB-Hz`, 0.053, allowedS, simulated(cn0DbHz)],
    [`${cn0DbHz} dB-Hz, analogue`, 0.053, allowedS, worn({ cn0DbHz })],
    [`${cn0DbHz} dB-Hz, sweeps uneven by 3 %`, 0.053, allowedS, worn({ cn0DbHz, jitter: 0.03 })],
    ...[0.03, 0.076].map((retuneS) => [`${cn0DbHz} dB-Hz`, retuneS, allowedS, simulated(cn0DbHz)]),
  ]);
  oneSpell("A homer that starts during one tuner's looks", cases, count);
}

export function withoutCarrier(count) {
  const old = (cn0DbHz, more) => worn({ cn0DbHz, restarts: true, ...more });
  const beside = (random, place) => [
    ...old(50)(random, place),
    carrier({ frequencyHz: place.frequencyHz + random.uniform(-3000, 3000), cn0DbHz: 50 }),
  ];
  const cases = [
    ["50 dB-Hz", 0, 3, old(50), true],
    ["50 dB-Hz, sliding 5 kHz in each pulse", 0, 3, old(50, { pullHz: 5000 }), true],
    ["50 dB-Hz, beside a carrier as strong", 0, 3, beside],
    ...[41, 44, 80].map((cn0DbHz) => [`${cn0DbHz} dB-Hz`, 0, 3, old(cn0DbHz)]),
    ...[0.053, 0.076].map((retuneS) => ["50 dB-Hz", retuneS, 5, old(50)]),
  ];
  oneSpell("An old ELT with no carrier", cases, count);
}

export function dying(count) {
  const flat = (cn0DbHz, more) => (random, place) => [dyingHomer(random, { ...place, cn0DbHz, ...more })];
  const cases = [
    ...[33, 45, 70].map((cn0DbHz) => [`${cn0DbHz} dB-Hz`, 0, 5, flat(cn0DbHz), true]),
    ["45 dB-Hz, sweeps uneven by 5 %", 0, 5, flat(45, { jitter: 0.05 })],
    ["50 dB-Hz, no carrier", 0, 5, flat(50, { restarts: true })],
    ...[36, 48].map((cn0DbHz) => [`${cn0DbHz} dB-Hz`, 0.053, 15, flat(cn0DbHz)]),
  ];
  oneSpell("A dying homer, marked as out of limits", cases, count, ({ outOfLimits }) => outOfLimits);
}

export function besideSpeech(count) {
  const withTalk = (cn0DbHz, withinHz) => (random, place) => {
    const frequencyHz = place.frequencyHz + random.uniform(-withinHz, withinHz);
    const talk = radioTalk({ frequencyHz, cn0DbHz: cn0DbHz + random.uniform(5, 10) }, random);
    return [talk, ...worn({ cn0DbHz })(random, place)];
  };
  const cases = [
    ...[36, 45, 60].map((cn0DbHz) => [`${cn0DbHz} dB-Hz, within 2 kHz`, 0, 6, withTalk(cn0DbHz, 2000), true]),
    ["50 dB-Hz, within 150 Hz", 0, 6, withTalk(50, 150), true],
    ["48 dB-Hz, within 2 kHz", 0.053, 10, withTalk(48, 2000)],
  ];
  if (Bun.which("espeak-ng")) oneSpell("A homer beside speech 5 to 10 dB stronger", cases, count);
}

export function longWatch(count) {
  if (!Bun.which("espeak-ng")) return;
  const rows = Object.entries(APART).flatMap(([apart, awayHz]) =>
    [false, true].map((oneTuner) => {
      const homers = seeded(count, (_, seed) => talkedOver(seed, { awayHz, oneTuner })).flat();
      const inTime = homers.filter((each) => each.inTime).length;
      const placed = homers.filter(({ errorHz }) => Math.abs(errorHz) < 100).length;
      return [apart, oneTuner ? "shared" : "stays", homers.length, inTime, placed, verdict(inTime === homers.length)];
    }),
  );
  const header = [
    "Away",
    "Tuner",
    "Homers",
    "Start within 5 s, end within 10",
    "Frequency within 100 Hz",
    "Target: all",
  ];
  printTable("Homers of 40 to 55 dB-Hz in a long watch, beside speech 10 to 30 dB stronger", header, rows);
}

export function sirens(count) {
  const rows = Object.keys(SIRENS).map((kind) => {
    const trials = seeded(kind === "yelp" ? 4 * count : count, (random, seed) => {
      const audio = siren(kind, random, random.uniform(3, 8), 11);
      const place = { frequencyHz: CHANNEL_HZ + 1000, cn0DbHz: random.uniform(35, 75) };
      const onAir = (spans) => hearHomers([spoken(place, audio, SIREN_RATE_HZ)], spans, { seed, rateHz: 16_000 });
      const hiss = 10 ** random.uniform(-3, -0.5);
      const recorded = audio.map((value) => value + hiss * random.uniform(-1, 1));
      return [hearAudio(recorded, SIREN_RATE_HZ), onAir(unbroken(0, 11))];
    });
    const alarms = [0, 1].map((way) => trials.filter((events) => events[way].length > 0).length);
    return [kind, trials.length, ...alarms, verdict(alarms.every((each) => each === 0))];
  });
  const header = ["Siren", "Trials", "As audio", "As AM", "Target: none"];
  printTable("False homers from sirens that start and stop", header, rows);
  const yelps = [false, true].map((due) => {
    const passed = seeded(25 * count, (_, seed) => yelpOnOneTuner(seed, { due })).filter(({ length }) => length).length;
    return [due ? "due" : "none", 25 * count, passed, verdict(!passed)];
  });
  printTable("Yelps on one tuner", ["Known beacon", "Trials", "False homers", "Target: none"], yelps);
}

export function strays(count) {
  const cases = [1, 2, 0].flatMap((tuners) => [false, true].map((real) => ({ tuners, real })));
  const rows = cases.map(({ tuners, real }) => {
    const trials = seeded(count, (_, seed) => strayTrial(seed, { tuners, real }));
    const falsely = trials.filter(({ told, wanted }) => told.some((each) => !wanted.includes(each))).length;
    const missed = trials.filter(({ told, wanted }) => wanted.some((each) => !told.includes(each))).length;
    return [tuners || "a recording", real ? "25 dB weaker" : "none", falsely, missed, verdict(falsely + missed === 0)];
  });
  const header = ["Tuners", "Homer on 121.5", "False", "Missed", "Target: none"];
  printTable(`A homer of 70 to 120 dB-Hz outside the watched channels, ${count} a row`, header, rows);
}

export function carriers(count) {
  if (!Bun.which("espeak-ng")) return;
  const kinds = { "A bare carrier": carrier, Speech: radioTalk };
  const rows = Object.entries(kinds).map(([name, make]) => {
    const toldS = (hear) =>
      seeded(count, (random, seed) => {
        const emitter = make(
          { frequencyHz: CHANNEL_HZ + random.uniform(0, 2000), cn0DbHz: random.uniform(60, 75) },
          random,
        );
        return hear([emitter], seed)[0]?.t;
      }).filter(Boolean);
    const ways = [
      (emitters, seed) => hearHomers(emitters, unbroken(0, 15), { seed, type: "carrier", rateHz: 16_000 }),
      (emitters, seed) => hearOnOneTuner(emitters, { seed, type: "carrier", lengthS: 15, carrierS: [0, 15] }),
    ];
    return [name, ...ways.map(toldS).map((each) => `${each.length}, by ${Math.max(0, ...each).toFixed(1)} s`)];
  });
  printTable(
    `Told as a carrier, of ${count} at 60 to 75 dB-Hz`,
    ["Signal", "Listening all the time", "One tuner"],
    rows,
  );
}

export function impostors(count) {
  const kinds = {
    ...IMPOSTORS,
    ...(Bun.which("espeak-ng") && { speech: (place, random) => [spoken(place, speech(random))] }),
  };
  const rows = Object.entries(kinds).map(([name, make]) => {
    const trials = name === "speech" ? 10 * count : count;
    const alarms = (spansOf) =>
      seeded(trials, (random, seed) => {
        const place = { frequencyHz: CHANNEL_HZ + random.uniform(-9000, 9000), cn0DbHz: random.uniform(28, 80) };
        return hearHomers(make(place, random), spansOf(random), { seed }).length > 0;
      }).filter(Boolean).length;
    const glimpses = (random) => shortLooks(0, 10, random.uniform(0.025, 0.13), () => random.uniform(0.2, 0.4));
    return [name, trials, alarms(() => unbroken(0, 10)), alarms(glimpses)];
  });
  if (kinds.speech) {
    const heard = seeded(10 * count, (random) => hearAudio(speech(random), SPEECH_RATE_HZ));
    rows.push(["speech as audio", heard.length, heard.filter((events) => events.length > 0).length, ""]);
  }
  printTable(
    "False homers, 10 s trials at 28-80 dB-Hz",
    ["Signal", "Trials", "Listening all the time", "Short looks"],
    rows,
  );
}

export function quietDays(hours) {
  const carriers = [27, 33, 45, 60].map((cn0DbHz, n) =>
    carrier({ frequencyHz: CHANNEL_HZ + 4000 * n - 6000, cn0DbHz }),
  );
  const rows = [
    ["Noise", [], hours],
    ["Noise and four bare carriers", carriers, hours / 8],
  ].map(([name, emitters, length]) => {
    const { length: count } = hearHomers(emitters, unbroken(0, 3600 * length), { rateHz: 36_000 });
    return [name, length, count, verdict(count === 0)];
  });
  printTable("False homers in one channel", ["Input", "Hours", "Events", "Target: none"], rows);
}

export function processorTime() {
  const [rateHz, centerHz, lengthS] = [1_024_000, 121_400_000, 60];
  const rows = [
    ["Noise", []],
    ["One homer", [homerTone({ frequencyHz: 121_650_000, cn0DbHz: 60 })]],
    [
      "Eight carriers",
      Array.from({ length: 8 }, (_, n) => carrier({ frequencyHz: CHANNEL_HZ + 1500 * n, cn0DbHz: 50 })),
    ],
  ].map(([name, emitters]) => {
    const loop = new Scene({ emitters }).render(new Float32Array(2 * rateHz), { startS: 0, rateHz, centerHz });
    const bytes = quantize(loop, "cu8");
    const { decoder } = collectingDecoder({ signals: ["homer"] });
    const before = process.cpuUsage();
    for (let tenth = 0; tenth < 10 * lengthS; tenth++) {
      const block = bytes.subarray(((tenth % 10) * rateHz) / 5, (((tenth % 10) + 1) * rateHz) / 5);
      decoder.push({ kind: "iq", bytes: block, format: "cu8", rateHz, centerHz, startS: tenth / 10 });
    }
    const { user, system } = process.cpuUsage(before);
    return [name, ((user + system) / 1000 / lengthS).toFixed(1)];
  });
  printTable("Three channels from 1.024 MS/s, downconversion included", ["Input", "Processor ms a second"], rows);
}

export function run({ full }: BenchOptions): void {
  sensitivity(full ? 100 : 15);
  sharedTuner(full ? 200 : 30);
  for (const table of [weakInLooks, withoutCarrier, dying, besideSpeech, longWatch, sirens, carriers])
    table(full ? 40 : 4);
  strays(full ? 60 : 3);
  impostors(full ? 20 : 2);
  quietDays(full ? 24 : 0.5);
  processorTime();
}
