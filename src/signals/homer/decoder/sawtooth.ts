import type { Tone } from "./tone-meter.ts";

/** A sawtooth: sweeps begin at `startS` and every 1 / `sweepsPerS` from it. */
export interface Sawtooth {
  sweepsPerS: number;
  startS: number;
  /** The pitch in hertz, as a polynomial in the place within a sweep, from -1 to 1. */
  shape: Float64Array;
}

export const SHAPE_TERMS = 5;
export const ON_SWEEP_HZ = 45;

/** From -1 at the start of a sweep to 1 at its end. */
export function placeInSweep({ sweepsPerS, startS }: Pick<Sawtooth, "sweepsPerS" | "startS">, t: number): number {
  const sweeps = (t - startS) * sweepsPerS;
  return 2 * (sweeps - Math.floor(sweeps)) - 1;
}

export function pitchHz({ shape }: Sawtooth, place: number): number {
  let hz = 0;
  for (let term = SHAPE_TERMS - 1; term >= 0; term--) hz = hz * place + shape[term];
  return hz;
}

/** In hertz a second. */
export function slopeAt(sawtooth: Sawtooth, place: number): number {
  return 200 * sawtooth.sweepsPerS * (pitchHz(sawtooth, place + 0.005) - pitchHz(sawtooth, place - 0.005));
}

export function rangeHz(sawtooth: Sawtooth): number {
  return Math.abs(pitchHz(sawtooth, 1) - pitchHz(sawtooth, -1));
}

export function liesOn(sawtooth: Sawtooth, tone: Tone, harmonic = 1): boolean {
  return Math.abs(tone.hz / harmonic - pitchHz(sawtooth, placeInSweep(sawtooth, tone.t))) < ON_SWEEP_HZ;
}

/** A frame whose place in the sweep is within this holds no flyback. */
export const CLEAR_OF_FLYBACK = 0.94;
