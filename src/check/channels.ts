/** C/S T.012: channels A to S lie 3 kHz apart from 406.022 MHz. */
const FIRST_CHANNEL_HZ = 406_022_000;
export const CHANNEL_STEP_HZ = 3000;
const LETTERS = "ABCDEFGHIJKLMNOPQRS";

export const CRYSTAL_DOUBT = "It rests on the radio's crystal, which may be 50 ppm off.";

export function nearestChannel(frequencyHz: number): { letter: string; centerHz: number } | null {
  const index = Math.round((frequencyHz - FIRST_CHANNEL_HZ) / CHANNEL_STEP_HZ);
  const letter = LETTERS[index];
  return letter ? { letter, centerHz: FIRST_CHANNEL_HZ + index * CHANNEL_STEP_HZ } : null;
}

export function megahertz(frequencyHz: number): string {
  return `${Number((frequencyHz / 1e6).toFixed(4))} MHz`;
}
