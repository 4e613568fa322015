import { toDb } from "../../../common/numbers.ts";
import { CLEAR_PURITY } from "./lookalikes.ts";
import { AUDIO_WIDTH_HZ } from "./tone-meter.ts";
import { type ToneTrack, UNSTEADY } from "./tone-track.ts";

/** A track, and where it lies from the radio's own 0 Hz. */
export interface TrackOffset {
  track: ToneTrack;
  fromDcHz: number;
}

export interface Circumstances {
  rateHz: number;
  clipped: boolean;
  /** What clipping did to each signal's tone has been undone. */
  restored: boolean;
  /** The suspect is outside the watched channels, where nobody loses by doubt. */
  stray: boolean;
  /** A station was taken out of its samples, so that it is no sideband of that. */
  uncovered: boolean;
  /** Its tones count from this time. */
  fromS: number;
}

// Unequal I and Q mirror a signal. Clipping them makes its odd multiples, of which the strongest is 10 dB down.
const HIGHEST_ORDER = { usual: 7, clipped: 41 };
const IMAGE_BELOW_DB = 8;
const AT_IMAGE_HZ = 200;
// An overloaded converter stamps a strong homer's rhythm on every carrier, and rounding makes spurs anywhere.
const CLIPPED_BELOW_DB = 12;
const SPUR_BELOW_DB = 35;
// A carrier weaker than a hump by more than this is not its source.
const HUMP_ABOVE_DB = 6;
// A transmitter's own sound leaks into quadrature by less than this, and a homer beneath it is as strong there.
const LEAK_BELOW = 8;
const SOUNDING_S = 2;
const LEAST_COMPARED = 6;

/** The share of a track's clear tones that are another's, or their harmonics, at the same moments and so much louder. NaN if too few tell. */
export function echoShare(track: ToneTrack, source: ToneTrack, fromS: number, louderBy = 0): number {
  let compared = 0;
  let alike = 0;
  let at = 0;
  for (const tone of track.tones) {
    while (at < source.tones.length && source.tones[at].t < tone.t - 0.007) at++;
    const other = source.tones[at];
    if (tone.t < fromS || tone.purity < 7 || !other || other.t > tone.t + 0.007) continue;
    const harmonic = Math.max(1, Math.round(tone.hz / other.hz));
    compared++;
    const isLouder = other.power >= louderBy * tone.power;
    if (isLouder && other.purity > CLEAR_PURITY && Math.abs(tone.hz - harmonic * other.hz) < 60 * harmonic) alike++;
  }
  return compared < LEAST_COMPARED ? Number.NaN : alike / compared;
}

function isAtImage(suspect: TrackOffset, source: TrackOffset, { rateHz, clipped }: Circumstances): boolean {
  const highest = HIGHEST_ORDER[clipped ? "clipped" : "usual"];
  for (let order = -highest; order <= highest; order += 2) {
    const turns = (order * source.fromDcHz - suspect.fromDcHz) / rateHz;
    if (order !== 1 && Math.abs(turns - Math.round(turns)) * rateHz < AT_IMAGE_HZ) return true;
  }
  return false;
}

/** Whether a sweep is only the receiver's own copy of a stronger one. Two real homers do not sweep in step. */
export function isGhostOf(suspect: TrackOffset, source: TrackOffset, circumstances: Circumstances): boolean {
  const { clipped, restored, stray, uncovered, fromS } = circumstances;
  const { track } = suspect;
  // What is heard beneath a station has the level of the station's speech, and may be this very track.
  if (track === source.track || (source.track.isBeneath && !track.isHump)) return false;
  const belowDb = toDb(source.track.totalPower) - toDb(track.totalPower);
  const apartHz = Math.abs(source.fromDcHz - suspect.fromDcHz);
  // A station's track may overhear its neighbour, but more faintly.
  const share = echoShare(track, source.track, fromS, clipped || track.isHump || source.track.isHump ? 0 : 1);
  // The sidebands of any AM signal make a hump, and its carrier shows better what it is, unless speech hides that.
  if (track.isBeneath && apartHz < AUDIO_WIDTH_HZ && source.track.heardS < track.heardS - 1)
    return echoShare(track, source.track, fromS, LEAK_BELOW) > 0.5;
  if (track.isHump && belowDb > (source.track.isHump ? IMAGE_BELOW_DB : -HUMP_ABOVE_DB) && share > 0.5) return true;
  const isOwnStation = !source.track.isHump && apartHz < AT_IMAGE_HZ;
  if (track.isHump && isOwnStation && source.track.heardS > track.heardS - 1) return true;
  // A clipped image has sidebands that pass for carriers, with a tone that is not the source's.
  const mayBeSideband = !uncovered && !track.isBeneath && apartHz < AUDIO_WIDTH_HZ / 2 && belowDb > 0;
  if (clipped && !source.track.isHump && mayBeSideband) return true;
  if (belowDb < IMAGE_BELOW_DB) return false;
  const atImage = isAtImage(suspect, source, circumstances);
  const lineless = track.unsteadiness(fromS) > UNSTEADY;
  const sounding = source.track.heardS > track.heardS - SOUNDING_S;
  // Clipping can flatten the source's own tone.
  if (
    clipped &&
    (stray || (atImage && !restored && !(sounding && share < 0.5)) || (lineless && belowDb > CLIPPED_BELOW_DB))
  )
    return true;
  // Splatter has no carrier.
  if (!(atImage || stray || lineless || belowDb > (clipped ? CLIPPED_BELOW_DB : SPUR_BELOW_DB))) return false;
  return share > 0.5 || (sounding && (Number.isNaN(share) || ((lineless || clipped) && belowDb > SPUR_BELOW_DB)));
}
