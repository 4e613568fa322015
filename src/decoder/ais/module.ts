import { Downconverter } from "../../dsp/downconverter.ts";
import { bytesOf } from "../../dsp/samples.ts";
import type { Emit, SignalDecoder, SignalModule, Slice } from "../signal-module.ts";
import { audioSearch } from "./audio-search.ts";
import { iqSearch } from "./iq-search.ts";
import { AisReceiver } from "./receiver.ts";
import { SpikeCanceller } from "./spike-canceller.ts";

// AIS (ITU-R M.1371): GMSK at 9600 bit/s, in slots of 256 bits. A transmission is 24 bits of training, a flag, the
// message, a 16-bit check and a flag, with NRZI coding and bit stuffing.

const WIDEST_HZ = 32_000;
/** The share of a sample rate that a resampler of moderate length keeps flat. */
const FLAT_SHARE = 0.84;
const MIN_RATE_HZ = 12_000;
const MAX_AUDIO_RATE_HZ = 768_000;

function fromIq({ rateHz, centerHz, lowHz, highHz, dcHz, widthHz: sliceWidthHz }: Slice, emit: Emit): SignalDecoder {
  const offsetHz = (lowHz + highHz) / 2;
  const widthHz = Math.min(WIDEST_HZ, FLAT_SHARE * rateHz, sliceWidthHz);
  const spike = Math.abs(dcHz - offsetHz) < widthHz / 2 ? new SpikeCanceller(rateHz, dcHz) : null;
  const mixer = new Downconverter({ inputRateHz: rateHz, offsetHz, widthHz, decimation: 1 });
  return new AisReceiver({
    inputRateHz: rateHz,
    widthHz,
    centerHz,
    prepare({ samples, afterGap }) {
      const clean = spike?.push(samples, afterGap) ?? samples;
      return offsetHz === 0 ? clean : mixer.push(bytesOf(clean), "cf32");
    },
    searchIn: (ring) => iqSearch(ring, { offsetHz, spanHz: highHz - lowHz, flatWidthHz: widthHz }),
    emit,
  });
}

function fromAudio(rateHz: number, emit: Emit): SignalDecoder {
  if (rateHz < MIN_RATE_HZ || rateHz > MAX_AUDIO_RATE_HZ) return { push() {}, finish() {} };
  let iq = new Float32Array(0);
  return new AisReceiver({
    inputRateHz: rateHz,
    widthHz: Math.min(WIDEST_HZ, FLAT_SHARE * rateHz),
    centerHz: null,
    prepare({ samples }) {
      if (iq.length < 2 * samples.length) iq = new Float32Array(2 * samples.length);
      for (let n = 0; n < samples.length; n++) iq[2 * n] = samples[n];
      return iq.subarray(0, 2 * samples.length);
    },
    searchIn: audioSearch,
    emit,
  });
}

export const ais: SignalModule = {
  guardHz: 7_000,
  tileHz: 20_000,
  minRateHz: MIN_RATE_HZ,
  fromIq,
  audio: { mode: "fm", create: fromAudio },
};
