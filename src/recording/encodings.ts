import { viewOf } from "../common/bits.ts";
import type { SampleFormat } from "../dsp/samples.ts";

type Read = (view: DataView, at: number, littleEndian: boolean) => number;

const readS24: Read = (view, at, littleEndian) =>
  littleEndian
    ? (view.getInt8(at + 2) << 16) | view.getUint16(at, true)
    : (view.getInt8(at) << 16) | view.getUint16(at + 1);

// G.711: a sign, a three-bit segment and a four-bit step, with some bits inverted on the line.
function expandMuLaw(byte: number): number {
  const code = ~byte;
  const magnitude = ((8 * (code & 15) + 132) << ((code >> 4) & 7)) - 132;
  return code & 0x80 ? -magnitude : magnitude;
}

function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const segment = (code >> 4) & 7;
  const step = 16 * (code & 15) + 8;
  const magnitude = segment === 0 ? step : (step + 256) << (segment - 1);
  return code & 0x80 ? magnitude : -magnitude;
}

/** How one value is stored, and how to read it with full scale 1. */
const VALUE_TYPES = {
  u8: { bytes: 1, read: (view, at) => (view.getUint8(at) - 128) / 128 },
  s8: { bytes: 1, read: (view, at) => view.getInt8(at) / 128 },
  u16: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) / 2 ** 15 - 1 },
  s16: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) / 2 ** 15 },
  s24: { bytes: 3, read: (view, at, little) => readS24(view, at, little) / 2 ** 23 },
  s24in32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) / 2 ** 23 },
  u32: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) / 2 ** 31 - 1 },
  s32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) / 2 ** 31 },
  f32: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  f64: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
  mulaw: { bytes: 1, read: (view, at) => expandMuLaw(view.getUint8(at)) / 2 ** 15 },
  alaw: { bytes: 1, read: (view, at) => expandALaw(view.getUint8(at)) / 2 ** 15 },
} satisfies Record<string, { bytes: number; read: Read }>;

export type ValueType = keyof typeof VALUE_TYPES;

export interface Encoding {
  type: ValueType;
  bigEndian?: boolean;
}

export const isValueType = (name: string): name is ValueType => Object.hasOwn(VALUE_TYPES, name);

export const bytesPerValue = ({ type }: Encoding): number => VALUE_TYPES[type].bytes;

const NATIVE_FORMATS: Partial<Record<ValueType, SampleFormat>> = { u8: "cu8", s8: "cs8", s16: "cs16", f32: "cf32" };

/** The format under which the decoder takes I/Q of this encoding as it is, if there is one. */
export function nativeFormat({ type, bigEndian }: Encoding): SampleFormat | undefined {
  return bigEndian ? undefined : NATIVE_FORMATS[type];
}

/** Converts the whole values in `bytes`, and returns the part of `out` that they fill. */
export function toFloats(bytes: Uint8Array, { type, bigEndian }: Encoding, out: Float32Array): Float32Array {
  const { bytes: size, read } = VALUE_TYPES[type];
  const view = viewOf(bytes);
  const count = Math.floor(bytes.length / size);
  for (let i = 0; i < count; i++) out[i] = read(view, i * size, !bigEndian);
  return out.subarray(0, count);
}

// The bits of 1e12: far above any real recording's scale. Infinities and NaN lie above it too.
const ABSURD_BITS = 0x5368d4a5;

/** Silences values that cannot be samples, and returns how many there were. */
export function silenceNonNumbers(values: Float32Array): number {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  let count = 0;
  for (let i = 0; i < bits.length; i++) {
    if ((bits[i] & 0x7fffffff) >= ABSURD_BITS) {
      bits[i] = 0;
      count++;
    }
  }
  return count;
}
