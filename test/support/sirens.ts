// Sirens and hooters as a microphone hears them: overtones, a horn's resonances, echoes and a passing vehicle's pitch.
import { Random } from "../../src/common/random.ts";
import { INTERVALS_S } from "../../src/signals/sarsat/shared/facts.ts";
import { CHANNEL_HZ, hearOnOneTuner, modulated } from "./homers.ts";

export const SIREN_RATE_HZ = 16_000;

/** From 0 to 1 and back in each cycle: straight, as a capacitor charges and empties, or as a cosine. */
function upAndDown(random, perS) {
  const rising = random.pick([0.5, 0.5, random.uniform(0.25, 0.75)]);
  const bend = random.uniform(1, 3);
  const leg = random.pick([
    (share) => share,
    (share) => Math.expm1(-bend * share) / Math.expm1(-bend),
    (share) => (1 - Math.cos(Math.PI * share)) / 2,
  ]);
  const from = random.uniform();
  return (t) => {
    const place = (from + t * perS) % 1;
    return place < rising ? leg(place / rising) : 1 - leg((place - rising) / (1 - rising));
  };
}

function twoWay(random, perS) {
  const [height, lowHz, highHz] = [upAndDown(random, perS), random.uniform(450, 800), random.uniform(1300, 1800)];
  return (t) => lowHz + (highHz - lowHz) * height(t);
}

/** Each draws a pitch as a function of time. */
export const SIRENS = {
  wail: (random) => twoWay(random, random.uniform(0.15, 0.5)),
  yelp: (random) => twoWay(random, random.uniform(1.5, 5)),
  phaser: (random) => twoWay(random, random.uniform(7, 22)),
  "hi-lo": (random) => {
    const [perS, lowHz, ratio] = [random.uniform(0.5, 2), random.uniform(400, 900), random.uniform(1.2, 1.7)];
    return (t) => ((t * perS) % 1 < 0.5 ? lowHz : lowHz * ratio);
  },
  "low hoot": (random) => {
    const [perS, topHz, held] = [random.uniform(1.2, 4), random.uniform(200, 300), random.pick([0, 0.3, 0.65])];
    return (t) => topHz * (1 - (0.45 * Math.max(0, ((t * perS) % 1) - held)) / (1 - held));
  },
};

function resonate(audio, hz, gain) {
  const radius = Math.exp((-Math.PI * hz) / 5 / SIREN_RATE_HZ);
  const turn = 2 * radius * Math.cos((2 * Math.PI * hz) / SIREN_RATE_HZ);
  const dry = audio.slice();
  for (let n = 2, last = 0, before = 0; n < audio.length; n++) {
    const next = (1 - radius) * (dry[n] - dry[n - 2]) + turn * last - radius * radius * before;
    before = last;
    last = next;
    audio[n] += gain * next;
  }
}

/** It starts at 0.3 s and stops at `untilS`. Its peak is 1. */
export function siren(kind, random, untilS, lengthS) {
  const hzAt = SIRENS[kind](random);
  const [passesS, mach] = [random.uniform(0, untilS), random.pick([0, random.uniform(0.02, 0.08)])];
  const wave = random.pick([
    Math.sin,
    (rad) => Math.tanh(6 * Math.sin(rad)),
    (rad) => Math.tanh(4 * Math.sin(rad) + 2),
  ]);
  const dry = new Float32Array(Math.round(lengthS * SIREN_RATE_HZ));
  for (let n = 0.3 * SIREN_RATE_HZ, rad = 0, sentS = 0; n < untilS * SIREN_RATE_HZ; n++) {
    const fromNearestS = n / SIREN_RATE_HZ - passesS;
    const range = Math.sqrt(1 + fromNearestS ** 2);
    const stepS = (1 - (mach * fromNearestS) / range) / SIREN_RATE_HZ;
    sentS += stepS;
    rad += 2 * Math.PI * hzAt(sentS) * stepS;
    dry[n] = wave(rad) / (mach > 0 ? range : 1);
  }
  for (let left = random.below(3); left > 0; left--) resonate(dry, random.uniform(700, 2800), random.uniform(1, 5));
  const audio = dry.slice();
  for (let left = random.pick([0, 1, 3, 8]); left > 0; left--) {
    const [delay, gain] = [Math.round(random.uniform(0.005, 0.25) * SIREN_RATE_HZ), random.uniform(-0.6, 0.6)];
    for (let n = delay; n < audio.length; n++) audio[n] += gain * dry[n - delay];
  }
  const peak = audio.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return audio.map((value) => value / peak);
}

/** A yelp of 3 to 8 s on an AM carrier, which is keyed from `startS` to `endS`. */
export function yelp(random, startS = 0) {
  const untilS = random.uniform(3, 8);
  const audio = siren("yelp", random, untilS, untilS + 1);
  const place = { frequencyHz: CHANNEL_HZ + 1000, cn0DbHz: random.uniform(35, 75) };
  const endS = startS + untilS + 1;
  const envelope = (t) => (t > startS && t < endS ? 1 + (audio[Math.floor((t - startS) * SIREN_RATE_HZ)] ?? 0) : 0);
  return { ...place, envelope, endS };
}

/** The events from a yelp on an AM carrier that is keyed during one tuner's watch. With `due`, so is a known beacon. */
export function yelpOnOneTuner(seed, { due = false, ...options } = {}) {
  const random = new Random(seed);
  const startS = random.uniform(2, 4);
  const { envelope, endS, ...place } = yelp(random, startS);
  // Some transmitters shift their phase with their amplitude.
  const shiftRad = random.pick([0, 0, random.uniform(0, 0.2)]);
  const emitter = modulated({ ...place, envelope, phaseRad: (t) => shiftRad * envelope(t) });
  const repeats = { id: "known", intervalsS: INTERVALS_S[1] };
  const cues = due ? [{ band: "406", repeats, cn0DbHz: 48, t: startS - 48 }] : [];
  return hearOnOneTuner([emitter], { seed, cues, carrierS: [startS, endS], lengthS: endS + 1, ...options });
}
