import { derotate } from "../../../dsp/baseband.ts";
import { lowPassTaps } from "../../../dsp/low-pass.ts";
import { filterInto } from "../../../dsp/resampler.ts";
import type { SampleRing } from "../../../dsp/sample-ring.ts";
import { AIS_BIT_RATE } from "../message/frame.ts";

export const SAMPLES_PER_BIT = 4;
export const RATE_HZ = SAMPLES_PER_BIT * AIS_BIT_RATE;

/** The stream is searched in steps of this many samples. */
export const HOP = 256;

/** Five slots. */
export const MOST_BITS = 1280;

export interface CarrierLevel {
  offsetHz: number | null;
  cn0DbHz: number | null;
}

/** What seems to be a transmission. It learns about itself from each attempt to read it. */
export interface Arrival {
  /** When the known part of its preamble began. */
  readonly startS: number;
  /** How many attempts are worth making. */
  readonly attempts: number;
  /** Turns the margins of its last demodulation into natural logarithms of odds. */
  readonly natsPerMargin: number;
  /** The likeliest line levels from its start. Their rivals are left in `survivors`. */
  demodulate(bitCount: number, attempt: number): Int8Array;
  /** Fits itself to these levels. False where they fit too badly to be a signal. */
  learn(levels: Int8Array): boolean;
  measure(lengthS: number): CarrierLevel;
}

/** Gives the preambles that end in the hop from `startS`, likeliest first. The hop after it is there too. */
export type PreambleFinder = (startS: number) => Arrival[];

const TAPS = lowPassTaps({ rateHz: RATE_HZ, passHz: 2800, stopHz: 7800, rejectionDb: 36 });

/** The width of white noise that the filter passes. */
export const NOISE_WIDTH_HZ = RATE_HZ * TAPS.reduce((sum, tap) => sum + tap * tap, 0);

const room = new Float32Array(2 * (SAMPLES_PER_BIT * (MOST_BITS + 1) + TAPS.length));
const delayedTaps = new Float32Array(TAPS.length + 1);

/** Fills `out` with one transmission's width about `centerHz`, from exactly `startS`. */
export function cut(ring: SampleRing, startS: number, centerHz: number, out: Float32Array): void {
  const wide = room.subarray(0, out.length + 2 * TAPS.length);
  const fromS = startS - (TAPS.length - 1) / 2 / RATE_HZ;
  const delay = (fromS - ring.read(fromS - 0.5 / RATE_HZ, wide)) * RATE_HZ;
  if (centerHz !== 0) derotate({ iq: wide, rateHz: RATE_HZ, startS: 0 }, { hz: centerHz, atS: 0, driftHzPerS: 0 });
  for (let tap = 0; tap <= TAPS.length; tap++) {
    delayedTaps[tap] = (tap < TAPS.length ? (1 - delay) * TAPS[tap] : 0) + (tap > 0 ? delay * TAPS[tap - 1] : 0);
  }
  filterInto(out, wide, delayedTaps);
}

const perBit = new Float32Array(2 * SAMPLES_PER_BIT * (MOST_BITS + 1));

/** The same with one sample for each bit, in a buffer that the next call reuses. */
export function cutEachBit(ring: SampleRing, startS: number, centerHz: number, count: number): Float32Array {
  cut(ring, startS, centerHz, perBit.subarray(0, 2 * SAMPLES_PER_BIT * count));
  for (let at = 2; at < 2 * count; at++) perBit[at] = perBit[SAMPLES_PER_BIT * (at & ~1) + (at & 1)];
  return perBit;
}
