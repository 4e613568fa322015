import { FgbAudioDecoder } from "../fgb-audio/audio-decoder.ts";
import type { SignalModule } from "../signal-module.ts";
import { BandDecoder, NARROW_WIDTH_HZ } from "./band-decoder.ts";

export const fgb: SignalModule = {
  guardHz: NARROW_WIDTH_HZ / 2,
  // All that an RTL-SDR gives, so that one decoder sees a strong burst together with its ghosts.
  tileHz: 3_200_000,
  minRateHz: 8_000,
  fromIq: (slice, emit) => new BandDecoder(slice, emit),
  audio: { mode: "fm", create: (rateHz, emit) => new FgbAudioDecoder(rateHz, emit) },
};
