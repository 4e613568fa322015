export const SIGNALS = ["fgb", "homer", "sgb", "ais"] as const;

/** First-generation 406 MHz, swept-tone homer, second-generation 406 MHz, or AIS. */
export type Signal = (typeof SIGNALS)[number];
