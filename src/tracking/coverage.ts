import type { Signal } from "../common/signals.ts";
import type { BandStatus, ReceiverStatus } from "../receiver/reports.ts";
import type { Channel } from "./observe/claim.ts";

/** For how long each band has really been heard, since it was last deaf for more than a moment. */
export interface Coverage {
  /** Those that are looked for; null before the receiver has said anything. */
  signals: readonly Signal[] | null;
  /** When the receiver last spoke. */
  atS: number;
  bands: Record<string, { heardForS: number; heardAtS: number }>;
}

export const NO_COVERAGE: Coverage = { signals: null, atS: -Infinity, bands: {} };

/** The receiver reports twice a second, so this much silence is a stall. */
export const STALLED_AFTER_S = 2.5;
// A radio that is restarted is back within this. The time lost is not counted, but what came before still is.
const BRIEF_DEAFNESS_S = 10;

/** The frequency that a tile answers for, and that a signal of unknown frequency is taken to be on. */
export const MAIN_HZ: Record<Channel["kind"], number> = { beacon: 406.05e6, homer: 121.5e6, ais: 162e6 };
// A band that is set up in place of the main one, such as 121.65 MHz alone, lies within this of it.
const NEAR_MAIN_HZ = 1e6;

/** The coverage after one more word from the receiver. */
export function covered(
  before: Coverage,
  bands: readonly BandStatus[],
  signals: readonly Signal[],
  atS: number,
): Coverage {
  const next = `${signals}` === `${before.signals}` ? { ...before.bands } : {};
  for (const { name } of bands.filter(({ listening }) => listening)) {
    const { heardForS = 0, heardAtS = -Infinity } = next[name] ?? {};
    const sinceS = atS - heardAtS;
    const unbroken = heardAtS === before.atS && sinceS <= STALLED_AFTER_S;
    next[name] = { heardForS: sinceS > BRIEF_DEAFNESS_S ? 0 : heardForS + (unbroken ? sinceS : 0), heardAtS: atS };
  }
  return { signals, atS, bands: next };
}

function bandFor({ bands }: ReceiverStatus, kind: Channel["kind"], frequencyHz: number | null): BandStatus | undefined {
  const hz = frequencyHz ?? MAIN_HZ[kind];
  const within = (slackHz: number): BandStatus | undefined =>
    bands.find((band) => band.kind === kind && band.lowHz - slackHz <= hz && hz <= band.highHz + slackHz);
  return within(0) ?? (frequencyHz === null || kind !== "homer" ? within(NEAR_MAIN_HZ) : undefined);
}

/** For how long a channel has been heard; null while it is not. `receiver` is null while it does not answer. */
export function heardForS(
  coverage: Coverage,
  receiver: ReceiverStatus | null,
  { kind, frequencyHz = null, signal }: Pick<Channel, "kind"> & Partial<Channel>,
): number | null {
  const band = receiver && bandFor(receiver, kind, frequencyHz);
  if (!band?.listening || (signal && coverage.signals?.includes(signal) === false)) return null;
  return coverage.bands[band.name]?.heardForS ?? 0;
}
