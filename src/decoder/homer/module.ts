import type { SignalModule } from "../signal-module.ts";
import { AudioDetector } from "./audio-detector.ts";
import { IqDetector } from "./iq-detector.ts";
import { AUDIO_WIDTH_HZ } from "./tone-meter.ts";

/**
 * The swept-tone homer (ICAO Annex 10 Volume III, 5.2): a carrier, amplitude-modulated by a tone that sweeps over at
 * least 700 Hz within 300-1600 Hz, two to four times a second. It carries no identity.
 */
export const homer: SignalModule = {
  guardHz: AUDIO_WIDTH_HZ / 2,
  tileHz: 150_000,
  minRateHz: AUDIO_WIDTH_HZ,
  fromIq: (slice, emit) => new IqDetector(slice, emit),
  audio: { mode: "am", create: (rateHz, emit) => new AudioDetector(rateHz, emit) },
};
