import { ARM_BITS, CHIP_RATE, CHIPS_PER_BIT } from "../spreading.ts";

// Whatever the radio's rate, the decoder works at four samples a chip and counts time in those samples.
export const SAMPLES_PER_CHIP = 4;
export const WORK_RATE_HZ = SAMPLES_PER_CHIP * CHIP_RATE;
export const BIT_SAMPLES = SAMPLES_PER_CHIP * CHIPS_PER_BIT;
export const BURST_SAMPLES = ARM_BITS * BIT_SAMPLES;
export const BIT_S = CHIPS_PER_BIT / CHIP_RATE;

/** The chip filter is this, 1, and this: a half sine. It is within 0.2 dB of matching a root-raised cosine too. */
export const CHIP_FILTER_SIDE = Math.SQRT1_2;

/** The width that a channel decoder wants flat: its range, and a burst's main lobe on either side. */
export const CHANNEL_WIDTH_HZ = 150_000;

/** A search looks for so many bits at a time: 427 ms, which is short enough for chips that slip 50 ppm. */
export const STRETCH_BITS = 64;

export interface Stretch {
  firstBit: number;
  selfTest: boolean;
}

/** Where a burst may be, by one stretch of it. */
export interface CodePeak extends Stretch {
  /** The sample at which the first chip began, judged from that stretch. */
  start: number;
  offsetHz: number;
  /** In standard deviations of what noise gives. */
  score: number;
}

/** A burst whose chips have been followed from end to end. */
export interface Timed extends Omit<CodePeak, "firstBit" | "score"> {
  /** The chip rate over its nominal value. */
  pace: number;
}
