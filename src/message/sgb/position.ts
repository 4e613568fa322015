export const STEPS_PER_DEG = 32768;

/** Bits 44-90 of a beacon that has no fix yet. */
export const NO_FIX = "0 1111111 000001111100000 0 11111111 111110000011111";
