import { clamp } from "../../common/numbers.ts";

export interface TunerTiming {
  /** From ordering a retune to the first sample that can be trusted. */
  retuneS: number;
  /** The longest from a sample being taken to its being seen. */
  lagS: number;
  /** How long after its return the gain stays too low for a weak burst, where another band needs far less. */
  regainS?: number;
  /** The retune may take far longer than is supposed, so that a short look would hear nothing. */
  guessed?: boolean;
}

/**
 * The longest time away from a beacon band that loses nothing. A burst is read if heard from 216 ms, which is the
 * last bits of its sync word, and the probe can miss its first 3 ms.
 */
const BLIND_S = 0.212;
// Looks are planned to be back this soon, which leaves time to repeat an order that stalls.
const PLANNED_AWAY_S = 0.195;
/** The homer detector needs a frame of 23 ms, and its filters a little more. */
export const SHORTEST_LOOK_S = 0.028;
const LONGEST_LOOK_S = 0.8;
// Long enough to notice the carrier of a burst at 30 dB-Hz, and short enough that looks come every 0.4 s.
const LEAST_DWELL_S = 0.09;
// Where looks cannot be lossless, they are spaced to lose this share of unannounced bursts.
const USUAL_LOSS = 0.03;

const overheadS = ({ retuneS, lagS }: TunerTiming): number => 2 * retuneS + lagS;

/** How much a look hears: what fits in a burst's opening or, where little can, enough to be worth its retunes. */
export function lookLengthS(timing: TunerTiming, leastS = SHORTEST_LOOK_S): number {
  const spareS = PLANNED_AWAY_S - overheadS(timing);
  return clamp(Math.abs(spareS) - (timing.regainS ?? 0), leastS, LONGEST_LOOK_S);
}

export function awayS(timing: TunerTiming, lookS: number): number {
  return overheadS(timing) + lookS;
}

/** The span of each look in which a burst that starts is lost. */
export function lossS(timing: TunerTiming, lookS = lookLengthS(timing)): number {
  return Math.max(0, awayS(timing, lookS) + (timing.regainS ?? 0) - BLIND_S);
}

/** How long to listen between looks that each lose so much. The limit keeps a homer's end within 8 s. */
export function usualDwellS(lostS: number, homerOn: boolean): number {
  return clamp(lostS / USUAL_LOSS, LEAST_DWELL_S, homerOn ? 2.2 : 4);
}

/** The share of first bursts that sharing this tuner loses while there is no homer. */
export function lostShare(timing: TunerTiming): number {
  return lossS(timing) / (usualDwellS(lossS(timing), false) + awayS(timing, lookLengthS(timing)));
}
