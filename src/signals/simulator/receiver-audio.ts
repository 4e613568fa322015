import { lowPassTaps } from "../../dsp/low-pass.ts";
import type { AudioMode } from "../../dsp/samples.ts";

export interface ReceiverAudioOptions {
  mode: AudioMode;
  rateHz: number;
  /** The 6 dB an octave that a loudspeaker output loses above 300 Hz. A discriminator tap does not. */
  deemphasis?: boolean;
}

// A narrow-band FM channel's filter.
const PASS_HZ = 6000;
const STOP_HZ = 9000;
const FULL_SCALE_DEVIATION_HZ = 8000;
const DEEMPHASIS_HZ = 300;
const DEEMPHASIS_GAIN = 4;
const COUPLING_HZ = 20;

/** A handheld radio with its squelch open, tuned to the centre of the I/Q that it is handed. */
export class ReceiverAudio {
  private readonly taps: Float32Array;
  private held: Float32Array;
  private lastI = 0;
  private lastQ = 0;
  private offset = 0;
  private smoothed = 0;

  constructor(private readonly options: ReceiverAudioOptions) {
    const { rateHz } = options;
    const filtered = rateHz > 2 * STOP_HZ;
    this.taps = filtered
      ? lowPassTaps({ rateHz, passHz: PASS_HZ, stopHz: STOP_HZ, rejectionDb: 50 })
      : Float32Array.of(1);
    this.held = new Float32Array(2 * (this.taps.length - 1));
  }

  demodulate(iq: Float32Array): Float32Array {
    const { taps } = this;
    const { mode, rateHz, deemphasis } = this.options;
    const input = new Float32Array(this.held.length + iq.length);
    input.set(this.held);
    input.set(iq, this.held.length);
    this.held = input.slice(iq.length);
    const coupling = -Math.expm1((-2 * Math.PI * COUPLING_HZ) / rateHz);
    const smoothing = -Math.expm1((-2 * Math.PI * DEEMPHASIS_HZ) / rateHz);
    const audio = new Float32Array(iq.length / 2);
    for (let n = 0; n < audio.length; n++) {
      let i = 0;
      let q = 0;
      for (let tap = 0; tap < taps.length; tap++) {
        i += taps[tap] * input[2 * (n + tap)];
        q += taps[tap] * input[2 * (n + tap) + 1];
      }
      const turnRad = Math.atan2(q * this.lastI - i * this.lastQ, i * this.lastI + q * this.lastQ);
      const value = mode === "am" ? Math.hypot(i, q) : (turnRad * rateHz) / (2 * Math.PI * FULL_SCALE_DEVIATION_HZ);
      this.lastI = i;
      this.lastQ = q;
      this.offset += coupling * (value - this.offset);
      this.smoothed += smoothing * (value - this.offset - this.smoothed);
      audio[n] = deemphasis ? DEEMPHASIS_GAIN * this.smoothed : value - this.offset;
    }
    return audio;
  }
}
