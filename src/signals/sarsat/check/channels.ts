import { CHANNEL_STEP_HZ, FIRST_CHANNEL_HZ } from "../shared/facts.ts";

/**
 * The errors, in ppm, that a radio's crystal may have left in the frequencies that it gave; null if nothing is known.
 * There are two for a recording, which may or may not have been made with the correction.
 */
export type Crystal = readonly number[] | null;

/** How far off a cheap dongle may be. */
const WORST_CRYSTAL_PPM = 100;

const LETTERS = "ABCDEFGHIJKLMNOPQRS";
const CHANNEL_B_HZ = 406_025_000;

/** `ppm` is the setting, with which a live radio corrects itself. */
export function crystalOf(ppm: number | null, isRecording: boolean): Crystal {
  return ppm === null ? null : isRecording ? [0, ppm] : [0];
}

const trueHz = (heardHz: number, errorPpm: number): number => heardHz * (1 + errorPpm / 1e6);

/** Null where the crystal leaves it open, and where the frequency is on no channel. */
export function channelOf(heardHz: number, crystal: Crystal): { letter: string; centerHz: number } | null {
  const indices = crystal?.map((ppm) => Math.round((trueHz(heardHz, ppm) - FIRST_CHANNEL_HZ) / CHANNEL_STEP_HZ));
  const [index, other] = new Set(indices);
  const letter = other === undefined && LETTERS[index];
  return letter ? { letter, centerHz: FIRST_CHANNEL_HZ + index * CHANNEL_STEP_HZ } : null;
}

export interface FrequencyFinding {
  heardHz: number;
  /** How finely it could be judged. */
  withinHz: number;
  /** That is the radio's limit, and not the beacon's. */
  isRough: boolean;
  isRight: boolean;
}

export function compareFrequency(expectedHz: number, heardHz: number, crystal: Crystal): FrequencyFinding {
  // Channel B may be set 2 kHz off. Elsewhere the nearest channel must be the right one.
  const beaconsHz = expectedHz === CHANNEL_B_HZ ? 2000 : CHANNEL_STEP_HZ / 2;
  const withinHz = beaconsHz + (crystal ? 0 : Math.round((expectedHz * WORST_CRYSTAL_PPM) / 1e6));
  const isRight = (crystal ?? [0]).some((ppm) => Math.abs(trueHz(heardHz, ppm) - expectedHz) <= withinHz);
  return { heardHz, withinHz, isRough: !crystal, isRight };
}
