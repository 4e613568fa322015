import type { Signal } from "../signal.ts";
import { CubesatDecoder } from "./decoder/decoder.ts";
import { BULLETIN, PACKET } from "./events.ts";
import { CARRIER_HZ } from "./link/frame.ts";
import { simulateCubesat } from "./simulator.ts";

// The downlink of D-SAT, which broadcast emergency alerts in 2017: 4800 bit/s by minimum-shift keying of an audio tone,
// which frequency-modulates the carrier by 2.5 kHz. A burst is a preamble, then frames of up to 0.44 s with no gap.

// Doppler takes 11 kHz to either side, and the rest is for the radio's own error.
const SPAN_HZ = 28_000;
const AUDIO_RATES_HZ = { least: 11_025, most: 768_000 };

const channels = [{ signal: "cubesat", centerHz: CARRIER_HZ, spanHz: SPAN_HZ }];

export const cubesat = {
  name: "cubesat",
  onRequest: true,
  bands: () => [{ name: "437", kind: "cubesat", traffic: "messages", rank: 5, ownTuner: true, channels }],
  decoding: {
    guardHz: 7_000,
    tileHz: 50_000,
    minRateHz: 12_000,
    fromIq: (slice, emit) => new CubesatDecoder(slice, emit),
    audio: {
      mode: "fm",
      create: (rateHz, emit) =>
        rateHz < AUDIO_RATES_HZ.least || rateHz > AUDIO_RATES_HZ.most
          ? { push() {}, finish() {} }
          : new CubesatDecoder({ rateHz }, emit),
    },
  },
  events: [PACKET, BULLETIN],
  simulate: simulateCubesat,
  spare: 0,
} satisfies Signal;
