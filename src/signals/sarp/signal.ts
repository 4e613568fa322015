import type { Signal } from "../signal.ts";
import { StreamDecoder } from "./decoder/decoder.ts";
import { DOWNLINK } from "./event.ts";
import { DOWNLINK_HZ } from "./frame.ts";
import { simulateSarp } from "./simulator.ts";

// 35 kHz of Doppler shift either way, and the rest for a crystal 55 ppm off.
const SPAN_HZ = 240_000;

/** The data stream of a low satellite's search-and-rescue processor (SARP-3). */
export const sarp = {
  name: "sarp",
  onRequest: true,
  bands: () => [
    {
      name: "1544",
      kind: "satellite",
      traffic: "messages",
      rank: 4,
      ownTuner: true,
      channels: [{ signal: "sarp", centerHz: DOWNLINK_HZ, spanHz: SPAN_HZ }],
    },
  ],
  decoding: {
    guardHz: 8_000,
    tileHz: 3_200_000,
    minRateHz: 12_000,
    fromIq: (slice, emit) => new StreamDecoder(slice, emit),
  },
  events: [DOWNLINK],
  simulate: simulateSarp,
  spare: 0,
} satisfies Signal;
