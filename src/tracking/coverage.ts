import type { ReceiverStatus } from "../decoder/receiver.ts";
import type { BandStatus } from "../radio/status.ts";
import { DEFAULT_PLAN, planBands } from "../signals/bands.ts";
import type { HeardOn } from "../signals/event-type.ts";

/** For how long each signal has really been heard in each band, since it was last deaf for more than a moment. */
export interface Coverage {
  /** When the receiver last spoke. */
  atS: number;
  heard: Record<string, { heardForS: number; heardAtS: number }>;
}

export const NO_COVERAGE: Coverage = { atS: -Infinity, heard: {} };

/** The receiver reports twice a second, so this much silence is a stall. */
export const STALLED_AFTER_S = 2.5;
// A radio that is restarted is back within this. The time lost is not counted, but what came before still is.
const BRIEF_DEAFNESS_S = 10;

// The first channel of each kind is the one that its tile answers for, and that a signal of unknown frequency is on.
const MAIN_BANDS = planBands(DEFAULT_PLAN);
// A band that is set up in place of the main one, such as 121.65 MHz alone, lies within this of it.
const NEAR_MAIN_HZ = 1e6;

/** The coverage after one more word from the receiver. */
export function covered(before: Coverage, bands: readonly BandStatus[], atS: number): Coverage {
  const heard = { ...before.heard };
  const keys = bands.flatMap(({ name, signals, listening }) =>
    listening ? signals.map((each) => `${name} ${each}`) : [],
  );
  for (const key of keys) {
    const { heardForS = 0, heardAtS = -Infinity } = heard[key] ?? {};
    const sinceS = atS - heardAtS;
    const unbroken = heardAtS === before.atS && sinceS <= STALLED_AFTER_S;
    heard[key] = { heardForS: sinceS > BRIEF_DEAFNESS_S ? 0 : heardForS + (unbroken ? sinceS : 0), heardAtS: atS };
  }
  return { atS, heard };
}

export interface Listening {
  forS: number;
  /** Of the last minute, from 0 to 1. A tuner may be shared. */
  share: number;
}

type Sought = Pick<HeardOn, "kind"> & Partial<HeardOn>;

// A handheld's filter is 12 kHz wide or more.
const HANDHELD_REACH_HZ = 6000;

/** The band that answers for a signal, or for all of a kind. */
export function bandFor(
  bands: readonly BandStatus[],
  { kind, frequencyHz = null, signal }: Sought,
): BandStatus | undefined {
  const hz = frequencyHz ?? MAIN_BANDS.find((main) => main.kind === kind)?.channels[0].centerHz ?? 0;
  const within = (slackHz: number): BandStatus | undefined =>
    bands.find((band) => band.kind === kind && band.lowHz - slackHz <= hz && hz <= band.highHz + slackHz);
  const band = within(0) ?? (frequencyHz === null || signal ? within(NEAR_MAIN_HZ) : undefined);
  const isOffChannel =
    band?.tunedHz && frequencyHz !== null && Math.abs(frequencyHz - band.tunedHz) > HANDHELD_REACH_HZ;
  return isOffChannel ? undefined : band;
}

/** Whether what is heard there is still decoded, even if silence proves nothing. */
export function isDecoded(receiver: ReceiverStatus | null, sought: Sought): boolean {
  // Audio does not say which of its bands a signal is in.
  const bands = sought.frequencyHz ? [bandFor(receiver?.bands ?? [], sought)] : (receiver?.bands ?? []);
  return bands.some(
    (band) =>
      band?.kind === sought.kind &&
      (band.watch === "unknown" || band.watch === "one channel" || band.noiseFault === "fallen"),
  );
}

// Below this, bursts and homers begin to be missed.
const SURE_DB_HZ = 35;

/** Whether the noise that has risen there could hide a signal which was so strong, so that its silence is no news. */
export function mayBeDrowned(receiver: ReceiverStatus | null, sought: Sought, cn0DbHz: number | null): boolean {
  const band = bandFor(receiver?.bands ?? [], sought);
  return band?.noiseFault === "noisy" && (cn0DbHz ?? 0) - (band.noiseRiseDb ?? 0) < SURE_DB_HZ;
}

/** How a signal, or all of a kind, has been listened for; null while it is not. `receiver` is null while it does not answer. */
export function listeningOn({ heard }: Coverage, receiver: ReceiverStatus | null, sought: Sought): Listening | null {
  const { signal } = sought;
  const band = bandFor(receiver?.bands ?? [], sought);
  const signals = band?.listening ? band.signals.filter((each) => each === (signal ?? each)) : [];
  if (!band || signals.length === 0) return null;
  // One that was shed for a while does not make the others' listening shorter.
  const forS = Math.max(...signals.map((each) => heard[`${band.name} ${each}`]?.heardForS ?? 0));
  return { forS, share: band.heardShare };
}
