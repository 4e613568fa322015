// What the world and a real receiver do to a first-generation burst. The waveform shares no code with the decoder.
import { bytesOf } from "../../src/dsp/samples.ts";
import { encodeStandardLocation } from "../../src/signals/sarsat/fgb/message/encode.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { agrees, burstTimes, NARROW, randomContent } from "./fgb-trials.ts";
import { plainBurst } from "./inspect.ts";
import { collectingDecoder, listenTo } from "./listen.ts";
import { rayleigh, through, waves } from "./paths.ts";

/** A long message from a beacon anywhere within T.001's tolerances. */
export function anyBeacon(random, cn0DbHz) {
  return {
    hex: encodeStandardLocation(randomContent(random)),
    cn0DbHz,
    frequencyHz: NARROW.centerHz + random.uniform(-8000, 8000),
    startS: random.uniform(0.3, 0.5),
    carrierS: random.uniform(0.1584, 0.1616),
    bitRate: random.uniform(396, 404),
    positiveRad: random.uniform(1, 1.2),
    negativeRad: random.uniform(1, 1.2),
    riseS: random.uniform(50e-6, 250e-6),
    fallS: random.uniform(50e-6, 250e-6),
    symmetry: random.uniform(-0.05, 0.05),
    rampS: random.uniform(0.0001, 0.005),
    shape: random.pick(["linear", "cosine"]),
  };
}

const timeOfBit = ({ startS, carrierS, bitRate }, bit) => startS + carrierS + bit / bitRate;

const sent = (beacon) => ({ ...plainBurst(beacon), startS: beacon.startS - 0.01, endS: beacon.startS + 0.54 });

function outcome(found, beacon, ...others) {
  const bursts = found.filter(({ type }) => type === "burst");
  return {
    found,
    beacon,
    whole: bursts.some(({ hex }) => hex === beacon.hex),
    identified: bursts.some((burst) => agrees(burst, beacon.hex)),
    wrong: bursts.filter((burst) => ![beacon, ...others].some(({ hex }) => agrees(burst, hex))),
    repeated: bursts.filter((burst) => agrees(burst, beacon.hex)).length > 1,
  };
}

export function fadingTrial(random, cn0DbHz, dopplerHz) {
  const beacon = anyBeacon(random, cn0DbHz);
  const emitter = through(sent(beacon), rayleigh(random, dopplerHz));
  return outcome(listenTo([emitter], { ...NARROW, lengthS: 1.4, seed: random.bits() }), beacon);
}

/** A burst `belowDb` under another within 500 Hz, the two overlapping by any amount. */
export function collisionTrial(random, cn0DbHz, belowDb) {
  const strong = { ...anyBeacon(random, cn0DbHz + belowDb), startS: 0.8 };
  const frequencyHz = strong.frequencyHz + random.uniform(-500, 500);
  const weak = { ...anyBeacon(random, cn0DbHz), frequencyHz, startS: 0.8 + random.uniform(-0.5, 0.5) };
  const found = listenTo([sent(strong), sent(weak)], { ...NARROW, lengthS: 2.4, seed: random.bits() });
  return { ...outcome(found, weak, strong), strong: outcome(found, strong, weak).whole };
}

/** Seven bursts at an ordinary beacon's intervals, whose frequency wanders by a few hertz. */
export function sevenTrial(random, cn0DbHz) {
  const beacon = anyBeacon(random, cn0DbHz);
  const times = burstTimes(random, 7);
  const emitters = times.map((startS) =>
    sent({ ...beacon, startS, frequencyHz: beacon.frequencyHz + random.uniform(-3, 3) }),
  );
  const heard = (timeS) => times.some((startS) => timeS > startS - 0.4 && timeS < startS + 0.8);
  return outcome(listenTo(emitters, { ...NARROW, lengthS: times[6] + 1, seed: random.bits(), heard }), beacon);
}

/** Six bursts from an antenna that waves keep covering. */
export function wavesTrial(random, cn0DbHz) {
  const [beacon, times, path] = [anyBeacon(random, cn0DbHz), burstTimes(random, 6), waves(random)];
  const emitters = times.map((startS) => through(sent({ ...beacon, startS }), path));
  const heard = (timeS) => times.some((startS) => timeS > startS - 0.4 && timeS < startS + 0.8);
  return outcome(listenTo(emitters, { ...NARROW, lengthS: times[5] + 1, seed: random.bits(), heard }), beacon);
}

/** Renders emitters, lets `spoil(iq)` change the samples, and decodes what it gives back as if nothing had happened. */
export function hearSpoilt(emitters, { rateHz, centerHz, signals, lengthS, seed }, spoil) {
  const tuning = { startS: 0, rateHz, centerHz };
  const iq = spoil(new Scene({ emitters, seed }).render(new Float32Array(2 * Math.round(lengthS * rateHz)), tuning));
  const { found, decoder } = collectingDecoder({ signals });
  const step = 2 * Math.round(0.05 * rateHz);
  for (let at = 0; at < iq.length; at += step) {
    const bytes = bytesOf(iq.subarray(at, at + step));
    decoder.push({ kind: "iq", bytes, format: "cf32", ...tuning, startS: at / 2 / rateHz });
  }
  decoder.finish();
  return found;
}

/** Takes `slipS` out at a moment or, if that is negative, plays so much again. `width` is the values in a sample. */
export function slip(atS, slipS, rateHz, width = 2) {
  const [at, length] = [atS, slipS].map((seconds) => width * Math.round(seconds * rateHz));
  return (samples) => {
    const out = new Float32Array(samples.length - length);
    out.set(samples.subarray(0, at));
    out.set(samples.subarray(at + length), at);
    return out;
  };
}

export const anySlipS = (random) => random.pick([-1, 1]) * 1e-4 * 1000 ** random.uniform();

function gainStep(atS, random) {
  const gain = 10 ** (random.uniform(-20, 20) / 20);
  return (iq) => iq.map((value, at) => (at < 2 * atS * NARROW.rateHz ? value : gain * value));
}

/** A tuner that is set again goes quiet for some milliseconds, and comes back at a new phase and up to 50 Hz off. */
function retune(atS, random) {
  const [quietS, hz, turns] = [random.uniform(0, 0.02), random.uniform(-50, 50), random.uniform()];
  return (iq) => {
    for (let at = 2 * Math.round(atS * NARROW.rateHz); at < iq.length; at += 2) {
      const sinceS = at / 2 / NARROW.rateHz - atS;
      const [cos, sin] = [Math.cos, Math.sin].map(
        (part) => (sinceS < quietS ? 0.01 : 1) * part(2 * Math.PI * (turns + hz * sinceS)),
      );
      [iq[at], iq[at + 1]] = [iq[at] * cos - iq[at + 1] * sin, iq[at] * sin + iq[at + 1] * cos];
    }
    return iq;
  };
}

/** Each gives the bit at which it strikes, and what it does to the samples. It may change the beacon. */
export const MISHAPS = {
  "8 ms lost in the second field": (_, random) => [random.uniform(106, 144), (atS) => slip(atS, 0.008, NARROW.rateHz)],
  "0.1 to 100 ms lost or repeated, anywhere": (_, random) => [
    random.uniform(-64, 144),
    (atS) => slip(atS, anySlipS(random), NARROW.rateHz),
  ],
  // The hardest case: neither the carrier's phase nor the bit clock shows it.
  "1 to 4 whole bits, at the start of a field": (beacon, random) => {
    Object.assign(beacon, { bitRate: 400, frequencyHz: NARROW.centerHz + 400 * random.below(20) });
    const slipS = (random.pick([-1, 1]) * (1 + random.below(4))) / 400;
    return [random.pick([22, 104]) + random.uniform(0, 8), (atS) => slip(atS, slipS, NARROW.rateHz)];
  },
  "a step of gain, up to 20 dB": (_, random) => [random.uniform(-64, 144), (atS) => gainStep(atS, random)],
  "a retune": (_, random) => [random.uniform(-64, 144), (atS) => retune(atS, random)],
};

export function mishapTrial(random, cn0DbHz, mishap, changes = {}) {
  const beacon = { ...anyBeacon(random, cn0DbHz), ...changes };
  const [bit, spoilAt] = mishap(beacon, random);
  const found = hearSpoilt(
    [sent(beacon)],
    { ...NARROW, lengthS: 1.4, seed: random.bits() },
    spoilAt(timeOfBit(beacon, bit)),
  );
  return { ...outcome(found, beacon), bit, afterIdentity: bit > 106 };
}
