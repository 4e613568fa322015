import { fgbBurst } from "./fgb-burst.ts";
import { homerTone } from "./homer-tone.ts";
import type { Emitter } from "./scene.ts";

export interface ExerciseOptions {
  hex?: string;
  burstHz?: number;
  burstCn0DbHz?: number;
  firstBurstS?: number;
  burstCount?: number;
  periodS?: number;
  homerHz?: number;
  homerCn0DbHz?: number;
  homerStartS?: number;
  homerLengthS?: number;
}

/** NASA's trial: a homer for 7 minutes, and its example message 7 times, 53 s apart. */
export const EXERCISE: Required<ExerciseOptions> = {
  hex: "FFFE2F970E00800127299B1E21F600657969",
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

/** How long the crew keeps watch. */
export const EXERCISE_WATCH_S = 600;

/** The homer, then the bursts in order. */
export function exerciseEmitters(options: ExerciseOptions = {}): Emitter[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const exercise: Required<ExerciseOptions> = { ...EXERCISE, ...Object.fromEntries(given) };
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
