import type { Signal } from "../signal.ts";
import { BURST, UNREADABLE } from "./burst.ts";
import { ChannelDecoder } from "./sgb/decoder/channel-decoder.ts";
import { CHANNEL_WIDTH_HZ } from "./sgb/decoder/timing.ts";
import { WideDecoder } from "./sgb/decoder/wide-decoder.ts";
import { simulateSgb } from "./sgb/simulator.ts";
import { BEACON_BAND, BEACON_CENTER_HZ } from "./shared/facts.ts";

// T.018 allows ±1.2 kHz; the rest is for a crystal 50 ppm off.
const RANGE_HZ = 44_000;
// Most of a burst's power, even with the crystal 25 ppm off.
const SPREAD_HZ = 48_000;
// In a narrower recording, any burst that fits is within range of the middle.
const WIDE_HZ = 90_000;

/** The second-generation 406 MHz beacon (C/S T.018). */
export const sgb = {
  name: "sgb",
  bands: () => [
    {
      ...BEACON_BAND,
      channels: [{ signal: "sgb", centerHz: BEACON_CENTER_HZ, spanHz: RANGE_HZ, spreadHz: SPREAD_HZ }],
    },
  ],
  decoding: {
    // This makes the slice the same as the first generation's, so that the two share it.
    guardHz: (CHANNEL_WIDTH_HZ - RANGE_HZ) / 2,
    // The wide decoder takes a whole stream, and chooses where in it to search.
    tileHz: Infinity,
    // Three quarters of a burst's power lies within this width.
    minRateHz: 44_000,
    fromIq({ rateHz, lowHz, highHz }, emit) {
      if (highHz - lowHz > WIDE_HZ) return new WideDecoder(rateHz, emit);
      return new ChannelDecoder(rateHz, (lowHz + highHz) / 2, emit);
    },
  },
  events: [BURST, UNREADABLE],
  simulate: simulateSgb,
  spare: 2,
} satisfies Signal;
