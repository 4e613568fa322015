export const STEPS_PER_DEG = 600_000;
export const NO_LAT_DEG = 91;
export const NO_LON_DEG = 181;

/** Navigational status in a distress device's message 1. */
export const STATUS_ACTIVE = 14;
export const STATUS_TEST = 15;
