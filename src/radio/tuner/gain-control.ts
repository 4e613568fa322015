import { clamp } from "../../common/numbers.ts";
import type { Tuner } from "../radio.ts";

/** Of one frame, with the converter's rails as 1. */
export interface Level {
  clippedShare: number;
  peak: number;
  rms: number;
}

// Odd, so that I and Q take turns.
const LEVEL_STRIDE = 13;
// Noise that is merely loud, and a spark, stay under this.
const OVERLOAD_SHARE = 0.04;
// The peak to aim for, which leaves 6 dB for a beacon rocked by waves.
const TARGET_PEAK = 0.5;
const CUT_DB = { least: 8, most: 24 };
// A signal this far below the one that overloaded no longer keeps the gain down.
const FADED_DB = 9;
// Far above the converter's own noise.
const PLAIN_PEAK = 0.1;
// A carrier's peak is 1.4 times its RMS, a homer's 2.3, and noise's over 3.
const NOISE_CREST = 2.7;
// Beyond this the peak is a spark, which says nothing of what gain is wanted.
const SPARK_CREST = 5;
// How much of a time elsewhere counts as the signal's absence: a look's spacing or, once it has gone, a burst's length.
const COUNTED_AWAY_S = { present: 0.5, absent: 1.25 };

const amplitudeDb = (ratio: number): number => 20 * Math.log10(ratio);

export function levelOf(bytes: Uint8Array, format: Tuner["format"]): Level {
  const values = format === "cu8" ? bytes : new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2);
  const zero = format === "cu8" ? 127.5 : -0.5;
  const rail = format === "cu8" ? 127.5 : 32767.5;
  let peak = 0;
  let energy = 0;
  let clipped = 0;
  let count = 0;
  for (let i = 0; i < values.length; i += LEVEL_STRIDE, count++) {
    const size = Math.abs(values[i] - zero);
    if (size > peak) peak = size;
    energy += size * size;
    if (size > 0.99 * rail) clipped++;
  }
  return { clippedShare: clipped / count, peak: peak / rail, rms: Math.sqrt(energy / count) / rail };
}

/** One band's gain: cut when the converter clips, and given back once the strong signal has stayed away. */
export class GainControl {
  /** The gain to set at the next harmless moment. */
  wantedDb: number;
  /** From the first clipping until the gain is back in full. */
  overloaded = false;
  /** The strongest recent peak, with the gain taken out. */
  private strongest = { levelDb: -Infinity, awayS: 0 };
  private seenS = 0;

  constructor(
    private readonly stepsDb: readonly number[],
    private readonly fullDb: number,
    private readonly holdS: number,
  ) {
    this.wantedDb = fullDb;
  }

  see({ clippedShare, peak, rms }: Level, gainDb: number, nowS: number): void {
    // At another band's lower gain, the converter's own noise would pass for a strong signal.
    if (gainDb < this.wantedDb && peak < PLAIN_PEAK) return;
    if (peak > SPARK_CREST * rms) return;
    const levelDb = amplitudeDb(peak) - gainDb;
    this.strongest.awayS += Math.min(
      nowS - this.seenS,
      COUNTED_AWAY_S[this.strongest.awayS > 0 ? "absent" : "present"],
    );
    this.seenS = nowS;
    const fitsFullGain = levelDb + this.fullDb < 0;
    if (clippedShare > OVERLOAD_SHARE) {
      // A sine spends that share of its time beyond the rails when it is this much too large.
      const excess = 1 / Math.cos((Math.PI * clippedShare) / 2);
      const cutDb = clamp(amplitudeDb(excess / TARGET_PEAK), CUT_DB.least, CUT_DB.most);
      this.wantedDb = Math.min(this.wantedDb, this.stepUpTo(gainDb - cutDb));
      this.overloaded = true;
      this.strongest = { levelDb, awayS: 0 };
    } else if (gainDb < this.wantedDb && levelDb + this.wantedDb > 0) {
      // It would have clipped at the band's own gain.
      this.wantedDb = this.stepUpTo(amplitudeDb(TARGET_PEAK) - levelDb);
      this.overloaded = true;
      this.strongest = { levelDb, awayS: 0 };
    } else if (this.overloaded && !fitsFullGain && levelDb > this.strongest.levelDb - FADED_DB) {
      this.strongest = { levelDb: Math.max(levelDb, this.strongest.levelDb), awayS: 0 };
    } else if (this.overloaded && this.strongest.awayS > this.holdS) {
      const onlyNoise = peak > NOISE_CREST * rms;
      this.wantedDb =
        onlyNoise || fitsFullGain ? this.fullDb : Math.max(gainDb, this.stepUpTo(amplitudeDb(TARGET_PEAK) - levelDb));
      this.overloaded = this.wantedDb < this.fullDb;
      this.strongest = { levelDb, awayS: 0 };
    }
  }

  private stepUpTo(mostDb: number): number {
    return this.stepsDb.findLast((stepDb) => stepDb <= Math.min(mostDb, this.fullDb)) ?? this.stepsDb[0];
  }
}
