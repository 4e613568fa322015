// First-generation bursts that are not shaped as T.001 asks, and the steady leak of the transmitters that send them.
import { HANDHELD_RATE_HZ, handheld, hear } from "../../bench/support/fm-audio.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { carrier } from "../../src/signals/simulator/scene.ts";
import { agrees, NARROW, randomBeacon } from "./fgb-trials.ts";
import { listenTo } from "./listen.ts";
import { hearSpoilt } from "./rough-air.ts";

export const PLUTO = { pluto: true, bitRate: 400, carrierS: 0.16 };

export const shaped = (rad, stepDb = 0) => ({ positiveRad: rad, negativeRad: rad, stepDb });

export const anyShape = (random) => shaped(random.uniform(0.4, 2.7), random.uniform(-20, 20));

/** The weaker of its plain carrier and its message is at `leastDbHz`, and its leak 15 to 50 dB below that. */
function oddBeacon(random, leastDbHz, shape) {
  const cn0DbHz = leastDbHz + Math.max(0, shape.stepDb ?? 0);
  const beacon = { ...randomBeacon(random), startS: random.uniform(0.7, 0.9), cn0DbHz, ...shape };
  const leak = { frequencyHz: beacon.frequencyHz, cn0DbHz: leastDbHz - random.uniform(15, 50) };
  return { beacon, leak };
}

function outcome(found, beacon) {
  const bursts = found.filter(({ type }) => type === "burst");
  const whole = bursts.find(({ hex }) => hex === beacon.hex);
  return { beacon, found, whole, wrong: bursts.filter((burst) => !agrees(burst, beacon.hex)) };
}

/** With `backS`, a shared tuner was away for 0.2 s until so long after the burst's start. */
export function oddTrial(random, leastDbHz, shape, backS = -Infinity) {
  const { beacon, leak } = oddBeacon(random, leastDbHz, shape);
  const heard = (timeS) => Math.abs(timeS - (beacon.startS + backS - 0.1)) > 0.1;
  const stream = { ...NARROW, lengthS: 1.8, blockS: 0.005, seed: random.bits(), heard, measure: true };
  return outcome(listenTo([fgbBurst(beacon), carrier(leak)], stream), beacon);
}

/** `spoilAt(timeS)` changes the samples from a bit of the message on. */
export function spoiltOddTrial(random, leastDbHz, shape, bit, spoilAt) {
  const { beacon, leak } = oddBeacon(random, leastDbHz, shape);
  const spoil = spoilAt(beacon.startS + beacon.carrierS + bit / beacon.bitRate);
  const stream = { ...NARROW, lengthS: 1.8, seed: random.bits() };
  return outcome(hearSpoilt([fgbBurst(beacon), carrier(leak)], stream, spoil), beacon);
}

/** A jump of phase by π, which leaves no trace where there is no carrier. */
export const turnOver = (atS) => (iq) => iq.map((value, at) => (at >> 1 < atS * NARROW.rateHz ? value : -value));

export function oddAudioTrial(random, leastDbHz, shape) {
  const { beacon, leak } = oddBeacon(random, leastDbHz, shape);
  const frequencyHz = random.uniform(-2000, 2000);
  const emitters = [fgbBurst({ ...beacon, frequencyHz }), carrier({ ...leak, frequencyHz })];
  const audio = handheld(emitters, 1.6, { seed: random.bits(), deemphasis: random.below(2) === 1 });
  return outcome(hear(audio, HANDHELD_RATE_HZ), beacon);
}
