import { clamp } from "../../common/numbers.ts";

export interface TunerTiming {
  /** From ordering a retune to the first sample that can be trusted. */
  retuneS: number;
  /** From a sample being taken to its being seen. */
  lagS: number;
  /** The retune may take far longer than is supposed, so that a short look would hear nothing. */
  guessed?: boolean;
}

/** The longest time away from a beacon band that loses nothing: 160 ms of carrier and 37 ms of ones. */
export const BLIND_S = 0.195;
/** The homer detector needs 36 ms at a time. */
export const SHORTEST_LOOK_S = 0.045;

// Long enough to notice the carrier of a burst at 30 dB-Hz, and short enough that looks come every 0.4 s.
const DWELL_S = { eager: 0.05, usual: 0.09 };
// A tuner too slow for lossless looks spaces them to lose this share of unannounced bursts, while it can.
const SLOW_LOSS = 0.035;
const SLOW_DWELL_S = { least: 0.15, homerOn: 2.2, homerOff: 4 };

/** Whether a useful look fits into a burst's opening. */
export function isFast({ retuneS, lagS }: TunerTiming): boolean {
  return 2 * (retuneS + lagS) + SHORTEST_LOOK_S <= BLIND_S;
}

/** What each look costs besides the time that it hears. */
export function overheadS({ retuneS, lagS }: TunerTiming): number {
  return 2 * retuneS + lagS;
}

/** Where a look cannot be lossless anyway, it is made long enough to be worth its retunes. */
export function slowLookS({ retuneS, lagS }: TunerTiming, leastS = 0.1): number {
  return clamp(retuneS + lagS, leastS, 0.8);
}

/** How long to listen to a beacon band between looks. `jitter`, from 0 to 1, keeps looks out of step with a sweep. */
export function beaconDwellS(timing: TunerTiming, mood: "eager" | "homerOn" | "homerOff", jitter: number): number {
  if (isFast(timing)) return (1 + jitter) * DWELL_S[mood === "eager" ? "eager" : "usual"];
  const awayS = overheadS(timing) + slowLookS(timing);
  if (mood === "eager") return (1 + jitter) * Math.max(SLOW_DWELL_S.least, awayS / 2);
  return (0.8 + 0.4 * jitter) * clamp((awayS - BLIND_S) / SLOW_LOSS, SLOW_DWELL_S.least, SLOW_DWELL_S[mood]);
}
