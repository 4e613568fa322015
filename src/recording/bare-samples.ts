// Tells the usual types of bare samples apart by their bytes, since files get the wrong extension, or a vague one.
import { viewOf } from "../common/bits.ts";
import type { ByteSource } from "./byte-source.ts";
import type { ValueType } from "./encodings.ts";

export const TOLD_APART: readonly ValueType[] = ["u8", "s8", "s16", "f32"];

const WINDOWS = 16;
const WINDOW_BYTES = 4096;
const LEAST_VALUES = 256;
// 1 where all bytes are alike. A sine wave that is overdriven until it clips reaches 0.35 at the wrong place.
const GATHERED = 0.6;
const SCATTERED = 0.2;

/** Integers read as floats are nearly all tiny, huge or no numbers, or else stuck at one sign by a steady carrier. */
function areFloats(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  let [sane, wild, negative] = [0, 0, 0];
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const value = view.getFloat32(at, true);
    if (Math.abs(value) > 1e-10 && Math.abs(value) < 1e7) sane++;
    else if (value !== 0) wild++;
    if (value < 0) negative++;
  }
  return sane >= LEAST_VALUES && wild < 0.01 * sane && Math.abs(negative / sane - 0.5) < 0.4;
}

/**
 * Every other byte, laid on a circle: signed values gather at the angle of 0, unsigned ones opposite, and the low bytes
 * of wider ones nowhere. Those at either place are left out, since one type clips where the other rests.
 */
function laneOf(bytes: Uint8Array, first: number): { place?: "zero" | "middle" | "nowhere"; signShare: number } {
  const counts = new Array<number>(256).fill(0);
  for (let at = first; at < bytes.length; at += 2) counts[bytes[at]]++;
  const signShare = (counts[0] + counts[255]) / (bytes.length / 2);
  let [x, y, count] = [0, 0, 0];
  for (const [byte, times] of counts.entries()) {
    if (byte % 128 === 0 || byte % 128 === 127) continue;
    x += times * Math.cos((Math.PI * byte) / 128);
    y += times * Math.sin((Math.PI * byte) / 128);
    count += times;
  }
  if (count < LEAST_VALUES) return { signShare };
  if (Math.hypot(x, y) < SCATTERED * count) return { place: "nowhere", signShare };
  if (Math.abs(x) < GATHERED * count || Math.abs(y) > SCATTERED * count) return { signShare };
  // Values pass smoothly through their zero. At a rail they pile up, or stop short of it.
  const zero = x > 0 ? 0 : 128;
  const near = (step: number): number => counts[zero + step] + counts[(zero + 255 - step) % 256];
  const smooth = near(0) > 0.01 * count && near(0) * near(2) < 1.5 * near(1) ** 2;
  return { place: smooth ? (x > 0 ? "zero" : "middle") : undefined, signShare };
}

/** Undefined unless it is plain. */
export async function evidentType(source: ByteSource): Promise<ValueType | undefined> {
  if (source.size === null) return undefined;
  const available = Math.floor(source.size / WINDOW_BYTES);
  const count = Math.min(WINDOWS, available);
  const windows: Uint8Array[] = [];
  for (let index = 0; index < count; index++) {
    windows.push(await source.peek(WINDOW_BYTES * Math.floor((index * available) / count), WINDOW_BYTES));
  }
  const bytes = Buffer.concat(windows);
  if (areFloats(bytes)) return "f32";
  const [even, odd] = [laneOf(bytes, 0), laneOf(bytes, 1)];
  // The high byte of a quiet 16-bit value holds only its sign.
  if (odd.signShare > 0.99 && even.signShare < 0.5 && even.place !== "middle" && even.place) return "s16";
  if (even.place === "nowhere" && odd.place === "zero") return "s16";
  if (even.place !== odd.place) return undefined;
  return even.place === "middle" ? "u8" : even.place === "zero" ? "s8" : undefined;
}
