import { homerTone } from "../../src/signals/homer/simulator.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { EXERCISE } from "../../src/signals/simulator/exercise.ts";
import type { Emitter } from "../../src/signals/simulator/scene.ts";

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
