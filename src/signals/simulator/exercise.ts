import { homerTone } from "../homer/simulator.ts";
import { EXAMPLE_HEX, fgbBurst } from "../sarsat/fgb/simulator.ts";
import type { Emitter } from "./scene.ts";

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

/** The homer, then the bursts in order. */
export function exerciseEmitters(options: Partial<typeof EXERCISE> = {}): Emitter[] {
  const exercise = { ...EXERCISE, ...options };
  const { hex, burstHz, burstCn0DbHz, firstBurstS, periodS, homerStartS } = exercise;
  return [
    homerTone({
      frequencyHz: exercise.homerHz,
      cn0DbHz: exercise.homerCn0DbHz,
      startS: homerStartS,
      endS: homerStartS + exercise.homerLengthS,
    }),
    ...Array.from({ length: exercise.burstCount }, (_, index) =>
      fgbBurst({ hex, frequencyHz: burstHz, cn0DbHz: burstCn0DbHz, startS: firstBurstS + index * periodS }),
    ),
  ];
}
