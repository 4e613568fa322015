import { clamp } from "../common/numbers.ts";
import { Resampler } from "./resampler.ts";
import type { AudioMode } from "./samples.ts";

export const SOUND_RATE_HZ = 12_000;

// Slower than the lowest tone, and quick enough that sweeping an antenna keeps the volume.
const MEAN_S = 0.03;
// Takes the edge off the hiss, and leaves a homer's 1600 Hz.
const TREBLE_HZ = 2500;
// Full modulation, or a step of one radian, comes to about this share of full scale.
const VOLUME = 0.35;

/** Sound for the ear from one channel's I/Q, at the same volume however strong the signal. */
export class Demodulator {
  private readonly resampler: Resampler;
  private readonly state = { i: 0, q: 0, mean: 0, smooth: 0, count: 0 };

  constructor(
    private readonly mode: AudioMode,
    inputRateHz: number,
    widthHz: number,
  ) {
    this.resampler = new Resampler({ inputRateHz, outputRateHz: SOUND_RATE_HZ, widthHz });
  }

  /** Hands on 16-bit samples at `SOUND_RATE_HZ`, which the taker may keep. */
  push(iq: Float32Array, take: (sound: Int16Array) => void): void {
    this.resampler.push(iq, (piece) => piece.length > 0 && take(this.soundOf(piece)));
  }

  private soundOf(iq: Float32Array): Int16Array {
    const { state } = this;
    const isAm = this.mode === "am";
    const sound = new Int16Array(iq.length / 2);
    const trebleShare = 1 - Math.exp((-2 * Math.PI * TREBLE_HZ) / SOUND_RATE_HZ);
    for (let n = 0; n < sound.length; n++) {
      const i = iq[2 * n];
      const q = iq[2 * n + 1];
      const value = isAm ? Math.sqrt(i * i + q * q) : Math.atan2(q * state.i - i * state.q, i * state.i + q * state.q);
      state.i = i;
      state.q = q;
      state.mean += (value - state.mean) / Math.min(++state.count, MEAN_S * SOUND_RATE_HZ);
      state.smooth += trebleShare * ((value - state.mean) / (isAm ? state.mean || 1 : 1) - state.smooth);
      sound[n] = 32_767 * clamp(VOLUME * state.smooth, -1, 1);
    }
    return sound;
  }
}
