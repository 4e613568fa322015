import { BIT_RATE } from "../decoder/frame.ts";
import { Interpolator } from "./interpolator.ts";

export const VOICE_RATE_HZ = 8000;
export const NOMINAL_BIT_SAMPLES = VOICE_RATE_HZ / BIT_RATE;
// An FM receiver's noise grows with frequency, and little of the message lies higher than this.
export const PASS_HZ = 2400;
export const STOP_HZ = 3400;

/** How far a one-pole low-pass filter moves towards each sample. */
export const onePoleShare = (cornerHz: number): number => -Math.expm1((-2 * Math.PI * cornerHz) / VOICE_RATE_HZ);

// Removes mistuning, and the thump with which a carrier arrives through a coupling capacitor.
const HIGH_PASS_SHARE = onePoleShare(100);

/** Audio of any rate to 8 kS/s. Output sample n is centred on n / 8000 s. */
export class VoiceBand {
  private readonly interpolator: Interpolator;
  private readonly step: number;
  private input: Float32Array;
  private held: number;
  private position: number;
  private offset = 0;

  constructor(rateHz: number) {
    this.interpolator = new Interpolator(rateHz, PASS_HZ, STOP_HZ);
    this.step = rateHz / VOICE_RATE_HZ;
    this.position = this.held = this.interpolator.reach;
    this.input = new Float32Array(this.held);
  }

  /** Writes to the start of `out`, which needs room for the length of `samples` at 8 kS/s and 1 more. Returns the count. */
  push(samples: Float32Array, out: Float32Array): number {
    const { interpolator, step } = this;
    const length = this.held + samples.length;
    if (this.input.length < length) {
      const larger = new Float32Array(2 * length);
      larger.set(this.input);
      this.input = larger;
    }
    const { input } = this;
    input.set(samples, this.held);
    let count = 0;
    for (; this.position + interpolator.reach + 1 < length; this.position += step) {
      const value = interpolator.at(input, this.position);
      this.offset += HIGH_PASS_SHARE * (value - this.offset);
      out[count++] = value - this.offset;
    }
    const used = Math.max(0, Math.floor(this.position) - interpolator.reach);
    input.copyWithin(0, used, length);
    this.held = length - used;
    this.position -= used;
    return count;
  }
}
