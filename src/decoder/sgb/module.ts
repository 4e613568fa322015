import { decimationFor } from "../../dsp/downconverter.ts";
import type { SignalModule } from "../signal-module.ts";
import { ChannelDecoder } from "./channel-decoder.ts";
import { CHANNEL_WIDTH_HZ, OffsetDecoder } from "./offset-decoder.ts";
import { WideDecoder } from "./wide-decoder.ts";

const RANGE_HZ = 44_000;
// In a narrower recording, any burst that fits is within range of the middle.
const WIDE_HZ = 90_000;

export const sgb: SignalModule = {
  // This makes the slice the same as the first generation's, so that the two share it.
  guardHz: (CHANNEL_WIDTH_HZ - RANGE_HZ) / 2,
  // The wide decoder takes a whole stream, and chooses where in it to search.
  tileHz: Infinity,
  // Three quarters of a burst's power lies within this width.
  minRateHz: 44_000,
  fromIq({ rateHz, lowHz, highHz }, emit) {
    if (highHz - lowHz > WIDE_HZ) return new WideDecoder(rateHz, emit);
    const offsetHz = (lowHz + highHz) / 2;
    const ready = offsetHz === 0 && decimationFor(rateHz, CHANNEL_WIDTH_HZ) === 1;
    return ready ? new ChannelDecoder(rateHz, emit) : new OffsetDecoder(rateHz, offsetHz, emit);
  },
};
