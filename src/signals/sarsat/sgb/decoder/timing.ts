import { ARM_BITS, CHIP_RATE, CHIPS_PER_BIT } from "../spreading.ts";

// Whatever the radio's rate, the decoder works at four samples a chip and counts time in those samples.
export const SAMPLES_PER_CHIP = 4;
export const WORK_RATE_HZ = SAMPLES_PER_CHIP * CHIP_RATE;
export const BIT_SAMPLES = SAMPLES_PER_CHIP * CHIPS_PER_BIT;
export const BURST_SAMPLES = ARM_BITS * BIT_SAMPLES;
export const BIT_S = CHIPS_PER_BIT / CHIP_RATE;

/** The chip filter is this, 1, and this: a half sine. It is within 0.2 dB of matching a root-raised cosine too. */
export const CHIP_FILTER_SIDE = Math.SQRT1_2;

// The search looks for the stretch from 133 to 453 ms. A burst without it cannot be decoded anyway, it is short enough
// for chips that slip 50 ppm, and it comes early enough for the search to be over when the burst is.
export const SOUGHT_FIRST_BIT = 20;
export const SOUGHT_BITS = 48;

/** Where a burst may be. */
export interface CodePeak {
  /** The sample at which the first chip began, judged from the sought stretch. */
  start: number;
  offsetHz: number;
  selfTest: boolean;
  /** In standard deviations of what noise gives. */
  score: number;
}
