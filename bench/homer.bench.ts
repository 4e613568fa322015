import { Random } from "../src/common/random.ts";
import { quantize } from "../src/dsp/samples.ts";
import { homerTone } from "../src/signals/homer/simulator.ts";
import { carrier, Scene } from "../src/signals/simulator/scene.ts";
import {
  anyHomer,
  CHANNEL_HZ,
  hearAudio,
  hearHomers,
  IMPOSTORS,
  SPEECH_RATE_HZ,
  shortLooks,
  speech,
  spoken,
  unbroken,
} from "../test/support/homers.ts";
import { collectingDecoder } from "../test/support/listen.ts";
import { type BenchOptions, percent, printTable, verdict } from "./support/report.ts";

const ON_S = 8;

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
    const trials = Array.from({ length: count }, (_, seed) => trial(seed + 1, options, spansOf));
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

export function impostors(count) {
  const kinds = {
    ...IMPOSTORS,
    ...(Bun.which("espeak-ng") && { speech: (place, random) => [spoken(place, speech(random))] }),
  };
  const rows = Object.entries(kinds).map(([name, make]) => {
    const trials = name === "speech" ? 10 * count : count;
    const alarms = (spansOf) =>
      Array.from({ length: trials }, (_, seed) => {
        const random = new Random(seed);
        const place = { frequencyHz: CHANNEL_HZ + random.uniform(-9000, 9000), cn0DbHz: random.uniform(28, 80) };
        return hearHomers(make(place, random), spansOf(random), { seed }).length > 0;
      }).filter(Boolean).length;
    const glimpses = (random) => shortLooks(0, 10, random.uniform(0.025, 0.13), () => random.uniform(0.2, 0.4));
    return [name, trials, alarms(() => unbroken(0, 10)), alarms(glimpses)];
  });
  if (kinds.speech) {
    const heard = Array.from({ length: 10 * count }, (_, seed) => hearAudio(speech(new Random(seed)), SPEECH_RATE_HZ));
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
  impostors(full ? 20 : 2);
  quietDays(full ? 24 : 0.5);
  processorTime();
}
