export const SAMPLE_FORMATS = ["cu8", "cs8", "cs16", "cf32"] as const;

/** Interleaved I and Q, little-endian. */
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

/** Bytes in one I/Q pair. */
export const SAMPLE_BYTES: Record<SampleFormat, number> = { cu8: 2, cs8: 2, cs16: 4, cf32: 8 };

/** A run of I/Q with no gap in it. Its bytes are valid only during the call that hands it over. */
export interface IqBlock {
  kind: "iq";
  bytes: Uint8Array;
  format: SampleFormat;
  rateHz: number;
  /** Where the tuner stood for every one of these samples; null when a recording does not say. */
  centerHz: number | null;
  /** Time of the first sample. A block that does not start where the last one at this centre ended follows a gap. */
  startS: number;
  /** The tuner's gain. It is divided out, so that a change of gain is not a change of signal. */
  gainDb?: number;
  /** From a recording that is played as if it were a radio. */
  replayed?: true;
}

export type AudioMode = "fm" | "am";

/** One channel of a receiver's audio, full scale 1. */
export interface AudioBlock {
  kind: "audio";
  samples: Float32Array;
  rateHz: number;
  /** How the receiver demodulated it; null to try both. */
  mode: AudioMode | null;
  /** Tells apart the unrelated channels of one recording. */
  channel?: number;
  startS: number;
  replayed?: true;
}

export type SampleBlock = IqBlock | AudioBlock;

export function durationS(block: SampleBlock): number {
  const count = block.kind === "iq" ? block.bytes.length / SAMPLE_BYTES[block.format] : block.samples.length;
  return count / block.rateHz;
}

/** Whether a block starts elsewhere than at `endS`, where the last one ended. */
export const followsGap = ({ startS, rateHz }: SampleBlock, endS: number): boolean =>
  Math.abs(startS - endS) * rateHz > 2;

export function bytesOf(samples: Float32Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

let widened = new Float32Array(0);

/** Audio as interleaved I/Q with a Q of zero, in a buffer that the next call reuses. */
export function asIq(audio: Float32Array): Float32Array {
  if (widened.length < 2 * audio.length) widened = new Float32Array(2 * audio.length);
  const iq = widened.subarray(0, 2 * audio.length).fill(0);
  for (let n = 0; n < audio.length; n++) iq[2 * n] = audio[n];
  return iq;
}

/** What a converter makes of interleaved I/Q with full scale 1: rounded, and clipped at the rails. */
export function quantize(iq: Float32Array, format: SampleFormat): Uint8Array {
  if (format === "cf32") return bytesOf(iq);
  if (format === "cu8") {
    const bytes = new Uint8ClampedArray(iq.length);
    for (let i = 0; i < iq.length; i++) bytes[i] = 127.5 + 127.5 * iq[i];
    return new Uint8Array(bytes.buffer);
  }
  const scale = format === "cs8" ? 128 : 32768;
  const values = format === "cs8" ? new Int8Array(iq.length) : new Int16Array(iq.length);
  for (let i = 0; i < iq.length; i++) values[i] = Math.max(-scale, Math.min(scale - 1, Math.round(scale * iq[i])));
  return new Uint8Array(values.buffer);
}
