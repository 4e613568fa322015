// A strong training homer outside the watched channels, through a dongle that clips and mirrors it.
import { Random } from "../../src/common/random.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { homerTone } from "../../src/signals/homer/simulator.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { anyHomer, CHANNEL_HZ } from "./homers.ts";
import { collectingDecoder } from "./listen.ts";
import { receiveSimulated, unbalance } from "./simulated-tuner.ts";

export const STRAY_CHANNELS_HZ = [121_375_000, 121_600_000, 121_900_000];

/** A recording, whose gain nobody turns down. */
function scanned(emitters, { seed, lengthS, imbalance }) {
  const { found, decoder } = collectingDecoder({ signals: ["homer"] });
  const scene = new Scene({ emitters, seed });
  const iq = new Float32Array(2 * 51_200);
  for (let block = 0; block < 20 * lengthS; block++) {
    const tuning = { startS: block / 20, rateHz: 1_024_000, centerHz: 121_832_000 };
    const bytes = quantize(unbalance(scene.render(iq, tuning), imbalance), "cu8");
    decoder.push({ kind: "iq", bytes, format: "cu8", ...tuning });
  }
  return { found, decoder };
}

/**
 * `tuners` is 0 for a recording. With `real`, a homer 25 dB weaker sounds on 121.5 MHz until 8 s.
 * Gives the channels' events as words, and what they should be.
 */
export function strayTrial(seed, { tuners, real = false, lengthS = real ? (tuners ? 20 : 13) : 8, ...given }) {
  const random = new Random(seed);
  const { channelHz = STRAY_CHANNELS_HZ[seed % 3], cn0DbHz = random.uniform(70, 120) } = given;
  const at = (hz, more) => homerTone({ ...anyHomer(random), frequencyHz: hz + random.uniform(-3000, 3000), ...more });
  const emitters = [at(channelHz, { cn0DbHz, startS: random.uniform(-1, 2) })];
  if (real) emitters.push(at(CHANNEL_HZ, { cn0DbHz: cn0DbHz - 25, startS: random.uniform(0, 2), endS: 8 }));
  const until = (found) => found.some(({ state }) => state === "off");
  const options = { seed, lengthS, tuners, imbalance: random.pick([0, 0.01, 0.05]), until };
  const { found } = (tuners ? receiveSimulated : scanned)(emitters, options);
  const homers = found.filter(({ type }) => type === "homer");
  return {
    cn0DbHz,
    homers,
    told: homers.map((each) => `${each.channelHz} ${each.state}`).sort(),
    wanted: [`${channelHz} on`, ...(real ? [`${CHANNEL_HZ} on`, `${CHANNEL_HZ} off`] : [])].sort(),
  };
}
