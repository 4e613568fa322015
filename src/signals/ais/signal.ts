import { Downconverter } from "../../dsp/downconverter.ts";
import { asIq, bytesOf } from "../../dsp/samples.ts";
import { SpikeCanceller } from "../../dsp/spike-canceller.ts";
import type { Emit, SignalDecoder, Slice } from "../decoding.ts";
import type { Signal } from "../signal.ts";
import { audioSearch } from "./decoder/audio-search.ts";
import { AisDecoder } from "./decoder/decoder.ts";
import { iqSearch } from "./decoder/iq-search.ts";
import { AIS, type AisDetection } from "./event.ts";
import { AIS_CHANNELS_HZ } from "./message/report.ts";
import { simulateAis } from "./simulator.ts";

// AIS (ITU-R M.1371): GMSK at 9600 bit/s, in slots of 256 bits. A transmission is 24 bits of training, a flag, the
// message, a 16-bit check and a flag, with NRZI coding and bit stuffing.

const SPAN_HZ = 19_000;
const WIDEST_HZ = 32_000;
/** The share of a sample rate that a resampler of moderate length keeps flat. */
const FLAT_SHARE = 0.84;
const MIN_RATE_HZ = 12_000;
const MAX_AUDIO_RATE_HZ = 768_000;

function fromIq(
  { rateHz, centerHz, lowHz, highHz, dcHz, widthHz: sliceWidthHz }: Slice,
  emit: Emit<AisDetection>,
): SignalDecoder {
  const offsetHz = (lowHz + highHz) / 2;
  const widthHz = Math.min(WIDEST_HZ, FLAT_SHARE * rateHz, sliceWidthHz);
  const spike = Math.abs(dcHz - offsetHz) < widthHz / 2 ? new SpikeCanceller(rateHz, dcHz) : null;
  const mixer = new Downconverter({ inputRateHz: rateHz, offsetHz, widthHz, decimation: 1 });
  return new AisDecoder({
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

function fromAudio(rateHz: number, emit: Emit<AisDetection>): SignalDecoder {
  if (rateHz < MIN_RATE_HZ || rateHz > MAX_AUDIO_RATE_HZ) return { push() {}, finish() {} };
  return new AisDecoder({
    inputRateHz: rateHz,
    widthHz: Math.min(WIDEST_HZ, FLAT_SHARE * rateHz),
    centerHz: null,
    prepare: ({ samples }) => asIq(samples),
    searchIn: audioSearch,
    emit,
  });
}

const channels = AIS_CHANNELS_HZ.map((centerHz) => ({ signal: "ais", centerHz, spanHz: SPAN_HZ }));

export const ais = {
  name: "ais",
  bands: () => [{ name: "AIS", kind: "ais", traffic: "messages", rank: 3, channels }],
  decoding: {
    guardHz: 7_000,
    tileHz: 20_000,
    minRateHz: MIN_RATE_HZ,
    // Any more costs the resampler what it saves.
    relaxedRateHz: 64_000,
    fromIq,
    audio: { mode: "fm", create: fromAudio },
  },
  events: [AIS],
  simulate: simulateAis,
  spare: 1,
} satisfies Signal;
