import { Decoder } from "../../src/decoder/decoder.ts";
import { quantize } from "../../src/dsp/samples.ts";
import { DEFAULT_PLAN } from "../../src/signals/bands.ts";
import { DEFAULT_SIGNALS } from "../../src/signals/list.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";

/** A decoder on the default bands, and the list that it fills. */
export function collectingDecoder({ signals = DEFAULT_SIGNALS, allAis = false, measure } = {}) {
  const found = [];
  return {
    found,
    decoder: new Decoder({
      settings: { ...DEFAULT_PLAN, signals, allAis },
      measure,
      onDetection: (each) => found.push(each),
    }),
  };
}

/** Plays emitters in noise through the decoder. `heard(startS)` may withhold blocks, as a shared tuner does. */
export function listenTo(emitters, options) {
  const { rateHz, centerHz, lengthS, format = "cf32", blockS = 0.05, seed, noiseRms, heard = () => true } = options;
  const { found, decoder } = collectingDecoder(options);
  const scene = new Scene({ emitters, seed, noiseRms });
  const count = Math.round(blockS * rateHz);
  const iq = new Float32Array(2 * count);
  for (let sample = 0; sample < lengthS * rateHz; sample += count) {
    const tuning = { startS: sample / rateHz, rateHz, centerHz };
    if (!heard(tuning.startS)) continue;
    decoder.push({ kind: "iq", bytes: quantize(scene.render(iq, tuning), format), format, ...tuning });
  }
  decoder.finish();
  return found;
}
