import { BUSY_GAP_MS, collectGarbage } from "../../../../common/garbage.ts";
import { type Baseband, endOf } from "../../../../dsp/baseband.ts";
import { CAPTURE_HZ } from "./carrier-fit.ts";
import { demodulateData } from "./data-alone.ts";
import { type BurstReading, type Demodulation, demodulate } from "./demodulate.ts";
import { dataOverNoise, demodulateFaded } from "./fading.ts";
import type { CarrierLine } from "./line-tracker.ts";
import { trustUnslipped, type Unslipped } from "./slips.ts";
import type { Trace } from "./stack.ts";
import { removeNeighbours, removeTone, survey } from "./surroundings.ts";
import type { TrustedMessage } from "./trust.ts";

export interface Attempt {
  /** None for a faint carrier whose frame cannot be seen. */
  readings: BurstReading[];
  trace?: Trace;
  verdict: Unslipped<BurstReading>;
}

export type GhostTest = (reading: BurstReading, message: TrustedMessage) => boolean;

// The first field and a few bits of sync.
const LEAST_LENGTH_S = 0.21;
// What the other ways of reading need of `dataOverNoise`: data of about 30 and 36 dB-Hz.
const LEAST_DATA_SNR = { alone: 1.3, faded: 3 };
// Nearer than this, a notch would take the burst's carrier with it.
const OWN_CARRIER_HZ = 12;
// A burst beneath a steady line began no earlier than this before the line was seen to change.
const CHANGE_LEAD_S = 0.16;
const LEAST_LEAD_IN_S = 0.06;

/** The times between which a candidate's burst must lie. A steady line must be heard alone for a while first. */
export function spanOf({ onsetS, peakS, beneath }: CarrierLine): [number, number] {
  return [onsetS - (beneath ? 0.55 : 0.3), peakS + 0.53];
}

function judged(found: Demodulation | null, { hz }: CarrierLine, isGhost?: GhostTest): Attempt | null {
  if (!found) return null;
  const { readings, courseOf, trace, allowedDoubt } = found;
  for (const each of trace ? [trace, ...readings] : readings) each.offsetHz += hz;
  if (readings.length > 0)
    return { readings, trace, verdict: trustUnslipped(readings, courseOf, isGhost, allowedDoubt) };
  return trace ? { readings, trace, verdict: { message: null, reason: "no frame" } } : null;
}

function worth(attempt: Attempt | null): number {
  const message = attempt?.verdict.message;
  return message ? 100 * (1 + Number(message.complete)) : (attempt?.readings[0]?.sync ?? -Infinity);
}

function attempt(
  baseband: Baseband,
  candidate: CarrierLine,
  noiseDensity: number,
  isGhost?: GhostTest,
): Attempt | null {
  const dataSnr = dataOverNoise(baseband, noiseDensity);
  const spare = dataSnr > LEAST_DATA_SNR.alone && baseband.iq.slice();
  const onCarrier = demodulate(baseband, candidate, noiseDensity);
  const steady = judged(onCarrier, candidate, isGhost);
  if (!spare || steady?.verdict.ghost) return steady;
  const again = (way: typeof demodulateData): Attempt | null =>
    judged(way({ ...baseband, iq: spare.slice() }, candidate, noiseDensity), candidate, isGhost);
  // Even where the usual way reads an odd burst, it mistakes its level and its sense.
  const odd = onCarrier || candidate.hump ? again(demodulateData) : null;
  const best = odd && worth(odd) >= worth(steady) ? odd : steady;
  // What the usual way has found to be doubtful, the way for fading must not accept.
  const doubtful = steady?.verdict.slipped && steady.verdict.message;
  const { message, ghost } = best?.verdict ?? {};
  if (dataSnr <= LEAST_DATA_SNR.faded || ghost || message?.complete || doubtful) return best;
  const faded = again(demodulateFaded);
  return worth(faded) > worth(best) ? faded : best;
}

/** Clears steady tones from around a candidate, which lies at 0 Hz, and reads its burst. Null if it bears no bits. */
export function readCandidate(baseband: Baseband, candidate: CarrierLine, isGhost?: GhostTest): Attempt | null {
  // A burst that clips the radio has dozens of ghosts, and each try leaves megabytes.
  collectGarbage(BUSY_GAP_MS);
  if (endOf(baseband) - baseband.startS < LEAST_LENGTH_S) return null;
  const around = survey(baseband);
  const distant = around.tonesHz.filter((hz) => Math.abs(hz) > OWN_CARRIER_HZ);
  for (const hz of distant) removeTone(baseband, hz);
  const { noiseDensity, hasNeighbour } = distant.length > 0 ? survey(baseband) : around;
  if (!(noiseDensity > 0)) return null;
  if (hasNeighbour) removeNeighbours(baseband);
  const aloneUntilS = candidate.onsetS - CHANGE_LEAD_S;
  if (!candidate.beneath || aloneUntilS - baseband.startS < LEAST_LEAD_IN_S) {
    return attempt(baseband, candidate, noiseDensity, isGhost);
  }
  const cleared = { ...baseband, iq: baseband.iq.slice() };
  removeTone(cleared, around.tonesHz.find((hz) => Math.abs(hz) < CAPTURE_HZ) ?? 0, aloneUntilS);
  const under = attempt(cleared, candidate, noiseDensity, isGhost);
  if (under?.verdict.message) return under;
  // The steady line may instead be the burst's own carrier, far longer than it should be.
  const whole = attempt(baseband, candidate, noiseDensity, isGhost);
  return whole?.verdict.message ? whole : (under ?? whole);
}
