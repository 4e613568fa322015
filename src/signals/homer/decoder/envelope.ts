import { Downconverter } from "../../../dsp/downconverter.ts";
import { bytesOf } from "../../../dsp/samples.ts";
import { AUDIO_WIDTH_HZ } from "./tone-meter.ts";

/** Holds most of the power of the shortest legal pulses, which last 0.2 ms. */
export const PULSES_WIDTH_HZ = 10_000;

/** A plain AM detector, which needs no carrier. It stands in for a `Downconverter`, and gives audio with a Q of zero. */
export class EnvelopeDetector {
  readonly rateHz: number;
  private readonly pulses: Downconverter;
  private readonly audio: Downconverter;

  constructor(inputRateHz: number, offsetHz: number) {
    this.pulses = new Downconverter({ inputRateHz, offsetHz, widthHz: PULSES_WIDTH_HZ });
    this.audio = new Downconverter({ inputRateHz: this.pulses.rateHz, offsetHz: 0, widthHz: AUDIO_WIDTH_HZ });
    this.rateHz = this.audio.rateHz;
  }

  reset(): void {
    this.pulses.reset();
    this.audio.reset();
  }

  push(bytes: Uint8Array, format: "cf32"): Float32Array {
    const iq = this.pulses.push(bytes, format);
    for (let at = 0; at < iq.length; at += 2) {
      iq[at] = Math.sqrt(iq[at] ** 2 + iq[at + 1] ** 2);
      iq[at + 1] = 0;
    }
    return this.audio.push(bytesOf(iq), format);
  }
}
