// A day at an airfield, through one dongle's real session, hearing and decoders, and the real station.
import { clamp } from "../../src/common/numbers.ts";
import { Random } from "../../src/common/random.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { amplitudeFor, carrier, emitter } from "../../src/signals/simulator/scene.ts";
import { say } from "../../src/words/say.ts";
import { openCase, SELF_TEST } from "./case.ts";
import { anyHomer, CHANNEL_HZ, modulated, SPEECH_RATE_HZ, speech } from "./homers.ts";
import { impulses } from "./impulses.ts";
import { simulatedReceiver } from "./simulated-receiver.ts";

const HOUR_S = 3600;
const TAU = 2 * Math.PI;
/** In MHz, each with its mean pause between calls at the busiest hour. The first three are watched for homers. */
const VOICE_CHANNELS = [
  [121.5, 60],
  [121.65, 8],
  [121.775, 20],
  [121.6, 15],
  [121.7, 8],
  [121.9, 15],
];
// The converter clips from about 86 dB-Hz, and the gain is then cut.
const AIRCRAFT_DB_HZ = [45, 100];
const LOUD_DB_HZ = 73;
const FULL_GAIN_DB = 40;
// How long after a true signal the station may still speak of it.
const AFTER_S = 12;

const during = (emitter, startS, lengthS) => ({ ...emitter, startS, endS: startS + lengthS });

/** AM that is cheap to make: the audio is worked out 32,000 times a second, and joined by straight lines. */
function keyed({ frequencyHz, cn0DbHz }, startS, lengthS, audioAt) {
  const add = (iq, tuning, from, to) => {
    const sizeAt = (n) => amplitudeFor(cn0DbHz) * (1 + audioAt(tuning.startS + n / tuning.rateHz - startS));
    const turn = (TAU * (frequencyHz - tuning.centerHz)) / tuning.rateHz;
    const [cos, sin, rad] = [Math.cos(turn), Math.sin(turn), turn * (tuning.startS * tuning.rateHz + from)];
    let [i, q, size] = [Math.cos(rad), Math.sin(rad), from < to ? sizeAt(from) : 0];
    for (let n = from; n < to; ) {
      const slope = (sizeAt(n + 32) - size) / 32;
      for (const end = Math.min(to, n + 32); n < end; n++, size += slope) {
        iq[2 * n] += size * i;
        iq[2 * n + 1] += size * q;
        const nextI = i * cos - q * sin;
        q = i * sin + q * cos;
        i = nextI;
      }
    }
  };
  return { ...emitter(frequencyHz, startS, startS + lengthS, add), cn0DbHz };
}

/** Compressed speech after a breath, over the whine of an aircraft's 400 Hz supply. */
function call(place, startS, voices, random) {
  const [voice, drive, breathS] = [random.pick(voices), random.pick([1.5, 3, 6]), random.uniform(0.1, 0.8)];
  const whine = random.pick([0, 0.02, 0.1]);
  const wordsAt = (t) => voice[Math.floor((t - breathS) * SPEECH_RATE_HZ) % voice.length] ?? 0;
  const audioAt = (t) => 0.85 * Math.tanh(drive * wordsAt(t)) + whine * Math.sin(TAU * 400 * t);
  return keyed(place, startS, 1 + 11 * random.uniform() ** 2, audioAt);
}

/** ARINC 618: a pre-key of 2400 Hz, and then half cycles of 1200 Hz or whole ones of 2400 Hz, at 2400 bit/s. */
function acars(place, startS, random) {
  const halves = Array.from({ length: 400 + random.below(1700) }, (_, bit) => (bit < 128 ? 2 : 1 + random.below(2)));
  const before = [0];
  for (const each of halves) before.push(before.at(-1) + each);
  const audioAt = (t) => {
    const bit = clamp(Math.floor(2400 * t), 0, halves.length - 1);
    return 0.9 * Math.sin(Math.PI * (before[bit] + halves[bit] * (2400 * t - bit)));
  };
  return keyed(place, startS, halves.length / 2400, audioAt);
}

function fm(frequencyHz, cn0DbHz, swingHz) {
  const phaseRad = (t) => (swingHz / 1700) * Math.sin(TAU * 1100 * t) + (swingHz / 11_000) * Math.sin(TAU * 3700 * t);
  return { ...modulated({ frequencyHz, cn0DbHz, phaseRad }), cn0DbHz };
}

/** All that is on the air in one stretch and is no beacon. `dayS` is the time of day. */
function traffic({ fromS, toS, dayS }, voices, random) {
  const busy = 0.6 - 0.4 * Math.cos((TAU * (dayS - 2 * HOUR_S)) / (24 * HOUR_S));
  const warmth = Math.sin((TAU * dayS) / (24 * HOUR_S));
  const aircraft = (mhz) => ({
    frequencyHz: 1e6 * mhz + random.uniform(-1000, 1000),
    cn0DbHz: random.uniform(...AIRCRAFT_DB_HZ),
  });
  const series = (pauseS, make) => {
    const pause = () => 0.3 - (pauseS / busy) * Math.log(random.uniform());
    const all = [];
    for (let atS = fromS + pause(); atS < toS; atS = all.at(-1).endS + pause()) all.push(make(atS));
    return all;
  };
  const spur = (hz, cn0DbHz) => carrier({ frequencyHz: hz * (1 + 3e-6 * warmth), cn0DbHz });
  const atis = (t) => 0.8 * voices[0].at(Math.floor(t * SPEECH_RATE_HZ) % voices[0].length);
  return [
    ...VOICE_CHANNELS.flatMap(([mhz, pauseS]) => series(pauseS, (atS) => call(aircraft(mhz), atS, voices, random))),
    // Two who speak at once whistle.
    ...series(60, (atS) => call(aircraft(121.65), atS, voices, random)),
    // ACARS is on 131 MHz, and gets in as the radio's own spurious responses.
    ...series(10, (atS) =>
      acars({ ...aircraft(random.pick([121.5, 121.55, 121.775])), cn0DbHz: random.uniform(40, 75) }, atS, random),
    ),
    // A ground crew's handheld, close by.
    ...series(150, (atS) => during(fm(406_262_500, random.uniform(70, 100), 2500), atS, random.uniform(2, 8))),
    ...[CHANNEL_HZ, 406e6].flatMap((frequencyHz) =>
      series(200, (atS) => during(impulses({ frequencyHz, perS: 80, overNoiseDb: 3 }), atS, random.uniform(3, 20))),
    ),
    keyed({ frequencyHz: 121_850_000, cn0DbHz: 73 }, fromS, toS - fromS + 1, (t) => atis(t + fromS)),
    spur(121_503_000, 47 + 3 * warmth),
    spur(121_440_000, 60),
    spur(406_043_000, 50 - 3 * warmth),
    fm(94_100_000, 79 + 2 * warmth, 60_000),
  ];
}

/** An ELT's test: a few sweeps too many, and a self-test burst. */
function eltTest(startS, random) {
  const homer = {
    ...anyHomer(random),
    frequencyHz: CHANNEL_HZ + random.uniform(-4000, 4000),
    cn0DbHz: random.uniform(60, 80),
  };
  return [
    { ...homerTone({ ...homer, startS, endS: startS + 10 }), cn0DbHz: homer.cn0DbHz },
    fgbBurst({ hex: SELF_TEST.hex, frequencyHz: 406_037_000, cn0DbHz: 65, startS: startS + 11 }),
  ];
}

/** What the station says that would worry someone. */
function claimsOf({ signals, warnings, radios, bands }) {
  return [
    ...signals.alarms.map(({ cause, channelHz }) => (channelHz ? `${cause} ${channelHz}` : cause)),
    ...warnings.map((warning) => say(warning)),
    ...radios.flatMap(({ state }) => (["ready", "overloaded"].includes(state) ? [] : `radio ${state}`)),
    ...bands.flatMap(({ name, listening }) => (listening ? [] : `${name} deaf`)),
    ...(signals.unreadable?.ageS < 1 ? ["an unreadable burst"] : []),
  ];
}

/** Bands that are called overloaded, long after the last call that could have clipped beside the steady stations. */
function staleOverloads({ bands }, emitters, nowS) {
  const isStale = ({ kind, lowHz }) =>
    !emitters.some(({ frequencyHz, cn0DbHz, startS, endS }) => {
      const isLoud = cn0DbHz > LOUD_DB_HZ && Math.abs(frequencyHz - lowHz) < 1e6;
      return isLoud && startS < nowS && nowS < endS + (kind === "homer" ? AFTER_S : 90);
    });
  return bands.filter((band) => band.gainDb < FULL_GAIN_DB && isStale(band)).map(({ name }) => `${name} overloaded`);
}

const OF_A_TEST = [`homer on ${CHANNEL_HZ}`, `homer off ${CHANNEL_HZ}`, "self-test"];

/**
 * Hears `heardS` of the day in every `everyS`, and sleeps through the rest. An ELT is tested in every `testEvery`th
 * stretch. Returns what was untrue, and what came of those tests.
 */
export async function airfieldDay({
  seed,
  heardS,
  everyS,
  stretches,
  fromHour = 0,
  testEvery = 4,
  tuner: tunerOptions,
}) {
  const random = new Random(seed);
  const voices = Array.from({ length: Math.min(20, 2 * stretches) }, () => speech(random));
  const receive = simulatedReceiver({ seed, imbalance: 0.02, ppm: random.uniform(-25, 25), ...tunerOptions });
  await using safet = openCase({ receive });
  const { station, receiver, clock } = safet;
  const { tuner } = receiver;
  const day = {
    untrue: [],
    tests: 0,
    /** Of those tests, by stretch. */
    missed: [],
    calls: 0,
    overloads: 0,
  };
  let bursts = 0;
  station.real.logbook.onEvent.add(({ type, state }) => {
    day.overloads += Number(state === "overloaded");
    bursts += Number(type === "burst");
  });
  let past = [];
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [fromS, toS, dayS] = [stretch * heardS, (stretch + 1) * heardS, fromHour * HOUR_S + stretch * everyS];
    const testS =
      stretch % testEvery === testEvery - 1 ? fromS + random.uniform(3, heardS - 11 - AFTER_S / 2) : Infinity;
    const added = [...traffic({ fromS, toS, dayS }, voices, random), ...(testS < toS ? eltTest(testS, random) : [])];
    tuner.scene.emitters = [
      ...tuner.scene.emitters.filter(({ endS }) => endS > fromS + 1 && endS < Infinity),
      ...added,
    ];
    past = [...past.filter(({ endS }) => endS > fromS - 90), ...added];
    day.tests += Number(testS < toS);
    day.calls += added.filter(({ endS }) => endS < toS).length;
    clock.nowS = Math.max(clock.nowS, stretch * everyS);
    const [seen, burstsBefore] = [new Set(), bursts];
    while (tuner.nowS < toS) {
      const t = dayS + tuner.nowS - fromS;
      tuner.floorDb = 2.5 * Math.sin((TAU * t) / (24 * HOUR_S)) + Math.sin((TAU * t) / (1.3 * HOUR_S));
      await receiver.tick();
      station.look();
      // A tuner's first look is away from 406 MHz, and the station truly says so.
      if (tuner.nowS < 2) continue;
      const status = station.status();
      for (const claim of [...claimsOf(status), ...staleOverloads(status, past, tuner.nowS)]) {
        if (seen.has(claim)) continue;
        const isTrue =
          OF_A_TEST.includes(claim) &&
          tuner.nowS > testS + (claim.includes("off") ? 10 : 0) &&
          tuner.nowS < testS + 11 + AFTER_S;
        if (!isTrue) day.untrue.push({ claim, stretch, atS: tuner.nowS });
        seen.add(claim);
      }
      safet.acknowledge();
    }
    // A beacon that was tested within two hours gets no second notice, so its burst is looked for in the log.
    const heard = { homer: seen.has(OF_A_TEST[0]), end: seen.has(OF_A_TEST[1]), burst: bursts > burstsBefore };
    for (const [what, isHeard] of Object.entries(heard))
      if (testS < toS && !isHeard) day.missed.push({ what, stretch, atS: testS });
  }
  return day;
}
