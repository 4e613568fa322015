import { AIS_BIT_RATE } from "../../message/ais/frame.ts";

export const SAMPLES_PER_BIT = 4;
export const RATE_HZ = SAMPLES_PER_BIT * AIS_BIT_RATE;

/** The stream is searched in steps of this many samples. */
export const HOP = 256;

/** Five slots. */
export const MOST_BITS = 1280;

export interface Measurement {
  offsetHz: number | null;
  cn0DbHz: number | null;
}

/** What seems to be a transmission. It learns about itself from each attempt to read it. */
export interface Candidate {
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
  measure(lengthS: number): Measurement;
}

/** Gives the preambles that end in the hop from `startS`, likeliest first. The hop after it is there too. */
export type Search = (startS: number) => Candidate[];
