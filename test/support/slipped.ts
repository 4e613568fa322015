// Samples lost or repeated within a burst of the other kinds. Each trial counts the right messages, and the wrong.
import { HANDHELD_RATE_HZ, handheld, hear } from "../../bench/support/fm-audio.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { sgbBurst } from "../../src/signals/sarsat/sgb/simulator.ts";
import { AIS_A_HZ, randomReports, tally } from "./ais.ts";
import { agrees, randomBeacon } from "./fgb-trials.ts";
import { anySlipS, hearSpoilt, slip } from "./rough-air.ts";
import { randomSgb, SGB_HZ } from "./sgb-trial.ts";

function counted(found, isRight) {
  const bursts = found.filter(({ type }) => type === "burst");
  return { right: bursts.filter(isRight).length, wrong: bursts.filter((burst) => !isRight(burst)).length };
}

export const halfBitSlipS = (random) => (random.pick([-1, 1]) * (random.below(3) + random.uniform(0.35, 0.65))) / 400;

/** A sound card loses samples too. `fromBit` and `slipS` narrow the trial to the worst cases. */
export function slippedAudio(random, { fromBit = -64, slipS = anySlipS(random), cn0DbHz = 60 } = {}) {
  const beacon = { ...randomBeacon(random), cn0DbHz, frequencyHz: random.uniform(-1000, 1000) };
  const atS = beacon.startS + beacon.carrierS + random.uniform(fromBit, 144) / beacon.bitRate;
  const audio = slip(atS, slipS, HANDHELD_RATE_HZ, 1)(handheld([fgbBurst(beacon)], 1.4, { seed: random.bits() }));
  return counted(hear(audio, HANDHELD_RATE_HZ), (burst) => agrees(burst, beacon.hex));
}

export function slippedSgb(random) {
  const beacon = randomSgb(random, random.uniform(35, 60));
  const stream = { signals: ["sgb"], rateHz: 204_800, centerHz: SGB_HZ, lengthS: 2, seed: random.bits() };
  const spoil = slip(beacon.startS + random.uniform(0, 1), anySlipS(random), stream.rateHz);
  return counted(hearSpoilt([sgbBurst(beacon)], stream, spoil), ({ hex }) => hex === beacon.hex);
}

export function slippedAis(random) {
  const { sent, emitters } = randomReports(random, { count: 1, cn0DbHz: random.uniform(48, 70) });
  const stream = { signals: ["ais"], rateHz: 48_000, centerHz: AIS_A_HZ, lengthS: 0.25, seed: random.bits() };
  const atS = sent[0].startS + random.uniform(0, 0.0267);
  const found = hearSpoilt(emitters, stream, slip(atS, Math.max(-atS + 1e-4, anySlipS(random)), stream.rateHz));
  // A repeat may play the whole message again.
  return tally([...new Map(found.map((each) => [each.nmea, each])).values()], sent);
}
