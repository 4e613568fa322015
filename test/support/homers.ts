import { Random } from "../../src/common/random.ts";
import { newsOfHomers } from "../../src/decoder/cues.ts";
import { bytesOf } from "../../src/dsp/samples.ts";
import { aisBurst } from "../../src/signals/ais/simulator.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { amplitudeFor, carrier, overlap, Scene } from "../../src/signals/simulator/scene.ts";
import { collectingDecoder } from "./listen.ts";
import { receiveModelled } from "./modelled-tuner.ts";

export const CHANNEL_HZ = 121_500_000;
export const SPEECH_RATE_HZ = 22_050;
/** `SEED=1000 npm run bench` draws other signals, for checking figures on trials that no threshold was tuned on. */
export const FIRST_SEED = Number(process.env.SEED ?? 0);

/** Options for a homer from anywhere in the legal range. */
export function anyHomer(random) {
  const spanHz = random.uniform(700, 1300);
  const lowHz = random.uniform(300, 1600 - spanHz);
  return {
    frequencyHz: CHANNEL_HZ + random.uniform(-15_000, 15_000),
    direction: random.pick(["up", "down"]),
    sweepsPerS: random.uniform(2, 4),
    lowHz,
    highHz: lowHz + spanHz,
    curve: random.pick(["straight", "curved"]),
    wave: random.pick(["rectangular", "sine"]),
    duty: random.uniform(0.33, 0.55),
    depth: random.uniform(0.85, 1),
    fadingHz: random.uniform(0.2, 1),
  };
}

/** The spans that a tuner which never leaves hears. */
export function* unbroken(fromS, toS) {
  for (let startS = fromS; startS < toS - 1e-9; startS += 0.1) yield [startS, Math.min(0.1, toS - startS)];
}

/** The spans that a shared tuner hears. */
export function* shortLooks(fromS, toS, lookS, everyS) {
  for (let startS = fromS; startS < toS; startS += everyS()) yield [startS, lookS];
}

/** Plays spans of a scene on one homer channel, with the phase jumping at each gap, and returns the events. */
export function hearHomers(
  emitters,
  spans,
  { seed = 1, rateHz = 48_000, centerHz = CHANNEL_HZ - 777, type = "homer" } = {},
) {
  const { found, decoder } = collectingDecoder({ signals: ["homer"] });
  const scene = new Scene({ emitters, seed });
  const random = new Random(seed);
  const buffer = new Float32Array(2 * rateHz);
  let nextS = 0;
  for (const [startS, lengthS] of spans) {
    const tuning = { startS, rateHz, centerHz };
    const iq = scene.render(buffer.subarray(0, 2 * Math.round(lengthS * rateHz)), tuning);
    if (startS > nextS + 0.001 && random.below(2)) for (let i = 0; i < iq.length; i++) iq[i] = -iq[i];
    nextS = startS + lengthS;
    decoder.push({ kind: "iq", bytes: bytesOf(iq), format: "cf32", ...tuning });
  }
  decoder.finish();
  return found.filter((each) => each.type === type);
}

/**
 * The real schedule and the real detector, answering each other, on one narrow channel. `carrierS` is the span in which
 * a single look shows the tuner a carrier. Returns the events, and what the modelled tuner does.
 */
export function watchOnOneTuner(emitters, { seed = 1, rateHz = 16_000, carrierS, type = "homer", ...options }) {
  const { found, decoder } = collectingDecoder({ signals: ["homer"] });
  const scene = new Scene({ emitters, seed });
  const hear = (startS, lengthS) => {
    const tuning = { startS, rateHz, centerHz: CHANNEL_HZ - 777 };
    const iq = scene.render(new Float32Array(2 * Math.round(lengthS * rateHz)), tuning);
    decoder.push({ kind: "iq", bytes: bytesOf(iq), format: "cf32", ...tuning });
  };
  const tuner = receiveModelled({ ...options, homer: carrierS, detector: { hear, news: () => newsOfHomers(decoder) } });
  return { ...tuner, events: found.filter((each) => each.type === type) };
}

export const hearOnOneTuner = (emitters, options) => watchOnOneTuner(emitters, options).events;

export function hearAudio(samples, rateHz) {
  const { found, decoder } = collectingDecoder({ signals: ["homer"] });
  decoder.push({ kind: "audio", samples, rateHz, mode: "am", startS: 0 });
  decoder.finish();
  return found;
}

/** A carrier whose amplitude and phase are functions of time. */
export function modulated({ frequencyHz, cn0DbHz, envelope = () => 1, phaseRad = () => 0 }) {
  return {
    startS: 0,
    endS: Infinity,
    frequencyHz,
    cn0DbHz,
    envelope,
    addTo(iq, tuning) {
      const [from, to] = overlap(iq, tuning, 0, Infinity);
      const size = amplitudeFor(cn0DbHz);
      for (let n = from; n < to; n++) {
        const t = tuning.startS + n / tuning.rateHz;
        const angle = 2 * Math.PI * (((frequencyHz - tuning.centerHz) * t) % 1) + phaseRad(t);
        const amplitude = size * envelope(t);
        iq[2 * n] += amplitude * Math.cos(angle);
        iq[2 * n + 1] += amplitude * Math.sin(angle);
      }
    },
  };
}

const PHRASES = [
  "Mayday, mayday, mayday. November one two three alpha bravo, engine failure, we are going down!",
  "Aircraft calling on guard, you are on guard. Say again your position and how many on board?",
  "Wow, wow, wow, wow, wow, wow. Yeah, yeah, yeah, yeah. Why, why, why, why? You, you, you, you.",
  "We we we we we we we we, oh oh oh oh oh oh, no no no no no no, how now how now how now?",
  "Wind two seven zero at one five, runway two eight left, cleared to land. Are you all well over there?",
];
const VOICES = ["en", "en-us+f2", "en+f4", "en+f5", "en+m3", "fr+f3", "de+m7", "cmn+f1", "vi+f4", "en+whisper"];

/** A phrase from espeak-ng, in a voice, pitch and pace drawn at random. */
export function speech(random) {
  const voice = ["-v", random.pick(VOICES), "-p", `${random.below(100)}`, "-s", `${120 + random.below(160)}`];
  const wav = Bun.spawnSync(["espeak-ng", "--stdout", ...voice, random.pick(PHRASES)]).stdout;
  const pcm = new Int16Array(new Uint8Array(wav.subarray(44)).buffer);
  return Float32Array.from(pcm, (value) => value / 32768);
}

/** Audio on an AM carrier, over and over. */
export function spoken(place, audio, rateHz = SPEECH_RATE_HZ) {
  return modulated({ ...place, envelope: (t) => 1 + (audio[Math.floor(t * rateHz) % audio.length] ?? 0) });
}

/** A voice as an airband radio sends it: compressed, and with the carrier on only for overs of 2 to 5 s, or all the time. */
export function radioTalk(place, random) {
  const drive = random.pick([1.5, 3, 6]);
  const audio = speech(random).map((value) => 0.9 * Math.tanh(drive * value));
  const [overS, gapS, fromS] = [random.uniform(2, 5), random.pick([0, random.uniform(0.3, 2)]), random.uniform(0, 5)];
  const envelope = (t) =>
    (t + fromS) % (overS + gapS) < overS ? 1 + audio[Math.floor(t * SPEECH_RATE_HZ) % audio.length] : 0;
  return modulated({ ...place, envelope });
}

function keyed(random, baud) {
  const bits = Array.from({ length: 4999 }, () => random.below(2));
  return (t) => bits[Math.floor(t * baud) % bits.length];
}

/** Sums a frequency that changes with time into a phase. It must be asked in order of time. */
function integrated(hzAt) {
  let [lastS, rad] = [0, 0];
  return (t) => {
    rad += 2 * Math.PI * hzAt(t) * (t - lastS);
    lastS = t;
    return rad;
  };
}

function toned(place, hzAt) {
  const rad = integrated(hzAt);
  return [modulated({ ...place, envelope: (t) => 1 + Math.sin(rad(t)) })];
}

const every = (stepS, make) => Array.from({ length: 20 }, (_, n) => make(0.1 + n * stepS));

/** What is no homer, by name. Each makes emitters at a `{ frequencyHz, cn0DbHz }`. */
export const IMPOSTORS = {
  "bare carrier": (place) => [carrier(place)],
  "steady tone": (place, random) => {
    const hz = random.uniform(300, 1600);
    return [homerTone({ ...anyHomer(random), ...place, lowHz: hz, highHz: hz })];
  },
  "keyed tone": (place, random) => {
    const [on, hz] = [keyed(random, 8), random.uniform(400, 1400)];
    return [modulated({ ...place, envelope: (t) => 1 + on(t) * Math.sin(2 * Math.PI * hz * t) })];
  },
  "two-tone warble": (place, random) => {
    const rate = random.uniform(2, 4);
    return toned(place, (t) => ((t * rate) % 1 < 0.5 ? 600 : 1400));
  },
  "up-and-down siren": (place, random) => {
    const rate = random.uniform(1, 4);
    return toned(place, (t) => 500 + 2000 * Math.abs(((t * rate) % 1) - 0.5));
  },
  "slow sweep": (place, random) => [homerTone({ ...anyHomer(random), ...place, sweepsPerS: random.uniform(0.3, 1) })],
  "fast sweep": (place, random) => [homerTone({ ...anyHomer(random), ...place, sweepsPerS: random.uniform(6, 15) })],
  pulses: (place, random) => {
    const [rate, duty] = [random.pick([2, 3, 4, 50, 120, 700]), random.uniform(0.02, 0.5)];
    return [modulated({ ...place, envelope: (t) => Number((t * rate) % 1 < duty) })];
  },
  "on-off data": (place, random) => [modulated({ ...place, envelope: keyed(random, random.pick([300, 1200, 2400])) })],
  "AM data tones": (place, random) => {
    const bit = keyed(random, random.pick([45, 300, 2400]));
    return toned(place, (t) => (bit(t) ? 1200 : 2400));
  },
  "FSK data": (place, random) => {
    const bit = keyed(random, random.pick([300, 1200, 4800]));
    return [modulated({ ...place, phaseRad: integrated((t) => 1600 * bit(t) - 800) })];
  },
  "406 MHz bursts": (place) =>
    every(0.6, (startS) => fgbBurst({ ...place, startS, hex: "FFFE2F970E00800127299B1E21F600657969" })),
  "AIS bursts": (place, random) =>
    every(0.33, (startS) =>
      aisBurst({ ...place, startS, bytes: Uint8Array.from({ length: 21 }, () => random.bits()) }),
    ),
};
