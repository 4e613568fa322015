import { EXAMPLE_HEX } from "../sarsat/fgb/simulator.ts";

/** NASA's trial: a homer for 7 minutes, and its example message 7 times, 53 s apart. */
export const EXERCISE = {
  hex: EXAMPLE_HEX,
  burstHz: 406_025_000,
  burstCn0DbHz: 60,
  firstBurstS: 3,
  burstCount: 7,
  periodS: 53,
  homerHz: 121_650_000,
  homerCn0DbHz: 55,
  homerStartS: 0,
  homerLengthS: 420,
};
