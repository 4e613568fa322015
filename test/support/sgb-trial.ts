import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { encodeSgb } from "../../src/signals/sarsat/sgb/message/encode.ts";
import { listenTo } from "./listen.ts";

export const SGB_HZ = 406_050_000;

/** Options for `sgbBurst`: a beacon anywhere within T.018's limits, heard through a crystal `crystalPpm` fast or slow. */
export function randomSgb(random, cn0DbHz, crystalPpm = 25) {
  const ppm = crystalPpm * random.pick([-1, 1]);
  const hex = encodeSgb({
    countryCode: 366,
    serial: random.below(2 ** 14),
    lat: random.uniform(-90, 90),
    lon: random.uniform(-180, 180),
    selfTest: random.pick([false, true]),
  });
  return {
    hex,
    cn0DbHz,
    frequencyHz: SGB_HZ * (1 + ppm / 1e6) + random.uniform(-1200, 1200),
    chipRatePpm: ppm + random.uniform(-15.6, 15.6),
    // The search repeats within this span.
    startS: random.uniform(0.2, 0.733),
    shape: random.pick(["half-sine", "root-raised-cosine"]),
    qSense: random.pick([1, -1]),
    phaseRad: random.uniform(0, 2 * Math.PI),
    driftHzPerS: random.uniform(-18, 18),
  };
}

/** A first-generation burst in the middle of a second-generation one, and close to it in frequency. */
export const fgbOnTop = (random, burst, cn0DbHz) =>
  fgbBurst({
    hex: "FFFE2F8E3301E240298056CF99F61503780B",
    frequencyHz: burst.frequencyHz + random.uniform(-15_000, 15_000),
    startS: burst.startS + random.uniform(0, 0.48),
    cn0DbHz,
  });

/** For `heard`: a tuner that looks for 60 ms in every 250, and stays once 20 ms of a look have held the burst. */
export function sharedTuner(burst) {
  const stayS = Math.ceil((burst.startS - 0.04) / 0.25) * 0.25;
  return (timeS) => (timeS + 0.001) % 0.25 < 0.06 || (timeS >= stayS && timeS < burst.startS + 1.1);
}

/** What the second-generation decoder alone makes of emitters. By default it gets the slice that a dongle gives it. */
export const hearSgb = (emitters, options = {}) =>
  listenTo(emitters, { signals: ["sgb"], rateHz: 204_800, centerHz: SGB_HZ, lengthS: 1.8, blockS: 0.01, ...options });
