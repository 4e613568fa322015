import { toDb } from "../../../common/numbers.ts";
import { CLEAR_PURITY } from "./lookalikes.ts";
import type { ToneTrack } from "./tone-track.ts";

/** A track, and where it lies from the radio's own 0 Hz. */
export interface TrackOffset {
  track: ToneTrack;
  fromDcHz: number;
}

// Unequal I and Q mirror a signal. Clipping them makes its odd multiples, of which the strongest is 10 dB down.
const IMAGE_ORDERS = [-1, 3, -3, 5, -5, 7, -7];
const IMAGE_BELOW_DB = 8;
const AT_IMAGE_HZ = 200;
const SIDEBANDS_HZ = 5000;
const SIDEBAND_BELOW_DB = 20;
// An overloaded converter stamps a strong homer's rhythm on every carrier, and rounding makes spurs anywhere.
const CLIPPED_BELOW_DB = 12;
const SPUR_BELOW_DB = 35;
// A carrier weaker than a hump by more than this is not its source.
const HUMP_ABOVE_DB = 6;

/** Whether most of a track's clear tones are another's, or their harmonics, at the same moments. */
function echoes(track: ToneTrack, source: ToneTrack): boolean {
  let compared = 0;
  let alike = 0;
  let at = 0;
  for (const tone of track.tones) {
    while (at < source.tones.length && source.tones[at].t < tone.t - 0.007) at++;
    const other = source.tones[at];
    if (tone.purity < 7 || !other || other.t > tone.t + 0.007) continue;
    const harmonic = Math.max(1, Math.round(tone.hz / other.hz));
    compared++;
    if (other.purity > CLEAR_PURITY && Math.abs(tone.hz - harmonic * other.hz) < 60 * harmonic) alike++;
  }
  return alike > compared / 2;
}

/** Whether a sweep is only the receiver's own copy of a stronger one. Two real homers do not sweep in step. */
export function isGhostOf(suspect: TrackOffset, source: TrackOffset, rateHz: number, clipped: boolean): boolean {
  const belowDb = toDb(source.track.totalPower / suspect.track.totalPower);
  // The sidebands of any AM signal make a hump, and its carrier shows better what it is.
  const humpBelowDb = source.track.isHump ? IMAGE_BELOW_DB : -HUMP_ABOVE_DB;
  if (suspect.track.isHump && belowDb > humpBelowDb && echoes(suspect.track, source.track)) return true;
  const isOwnStation = !source.track.isHump && Math.abs(source.fromDcHz - suspect.fromDcHz) < AT_IMAGE_HZ;
  if (suspect.track.isHump && isOwnStation && source.track.heardS > suspect.track.heardS - 1) return true;
  const fromImageHz = Math.min(
    ...IMAGE_ORDERS.map((order) => {
      const turns = (order * source.fromDcHz - suspect.fromDcHz) / rateHz;
      return Math.abs(turns - Math.round(turns)) * rateHz;
    }),
  );
  // An image's own sidebands can pass for a carrier, with a tone that is not the source's.
  if (clipped && fromImageHz < SIDEBANDS_HZ && belowDb > SIDEBAND_BELOW_DB && source.track.heardS > 0) return true;
  const leastDb = fromImageHz < AT_IMAGE_HZ ? IMAGE_BELOW_DB : clipped ? CLIPPED_BELOW_DB : SPUR_BELOW_DB;
  return belowDb > leastDb && echoes(suspect.track, source.track);
}
