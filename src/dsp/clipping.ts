import { Downconverter } from "./downconverter.ts";
import type { SampleFormat } from "./samples.ts";

/** A run of one slice, and for each of its samples the share of the converter's values about it that were not clipped. */
interface Run {
  iq: Float32Array;
  open: Float32Array;
}

const CLIPPED_SHARE = 0.01;
// A file of floats can go beyond full scale, which is no clipping.
const RAIL = { from: 0.99, to: 1.001 };
// Follows the edges of a homer's pulses, and holds many turns of its carrier.
const WINDOW = { lengthS: 0.0001, leastSamples: 24 };
const LEAST_OPEN = 0.02;
const KEPT_S = 0.25;
// A line that is a few hertz out still adds up over this.
const SEGMENT_S = 0.025;
// The clearer moments are those in which at least this share is open of what is open at the best of times.
const CLEARER = { share: 0.75, bestRank: 0.97 };
// Where they would leave a copy more than `mostKept` of its power, they tell nothing, and only a copy below `mostAmplitude`
// is weak enough to be known by its original. A real line keeps `leastKept` even with a strong copy beside it.
const COPY = { mostKept: 0.85, mostAmplitude: 0.5, leastKept: 0.12 };
// What clips the converter has a power of 1 or more, and its strongest copy 0.18.
const OWN_POWER = 0.4;

/** Of a weak signal's strongest copy, over its own. It passes in pulses, twice in each turn of the strong carrier. */
function copyAmplitude(shares: Float32Array): number {
  return shares.reduce((sum, open) => sum + Math.sin(Math.PI * open) / (Math.PI * open), 0) / shares.length;
}

/**
 * Undoes what a clipping converter does to the AM signals in one slice. A weak signal passes only in the values that are not
 * clipped, so it bears the rhythm of the strong one, whose own is flattened. Dividing by their share gives each its own back.
 */
export class Clipping {
  private runs: Run[] = [];
  private railedBefore = new Int32Array(0);
  private readonly converter: Downconverter;
  private readonly reach: number;
  /** The slice's mean power at the converter's own scale, when it last clipped. */
  private clippedPower = 0;

  /** Null for a stream too slow to show the share. */
  static of(inputRateHz: number, decimation: number): Clipping | null {
    return inputRateHz * WINDOW.lengthS < WINDOW.leastSamples ? null : new Clipping(inputRateHz, decimation);
  }

  private constructor(
    private readonly inputRateHz: number,
    private readonly decimation: number,
  ) {
    this.converter = new Downconverter({ inputRateHz, offsetHz: 0, widthHz: inputRateHz, decimation: 1 });
    this.reach = Math.round((inputRateHz * WINDOW.lengthS) / 2);
  }

  /** Mends `iq`, which was made from `bytes` times `gain`. Its first sample is centred on their sample `first`. */
  restore(iq: Float32Array, { bytes, format, gain, clippedShare, first }: Converted): void {
    if (clippedShare < CLIPPED_SHARE) {
      if (this.runs.length > 0) this.runs = [];
      return;
    }
    const count = this.countRailed(this.converter.push(bytes, format));
    const { railedBefore, reach, decimation } = this;
    const open = new Float32Array(iq.length / 2);
    let [power, clipped] = [0, 0];
    for (let n = 0; n < open.length; n++) {
      const from = Math.max(0, first + n * decimation - reach);
      const to = Math.min(count, from + 2 * reach);
      open[n] = Math.max(LEAST_OPEN, 1 - (railedBefore[to] - railedBefore[from]) / (2 * (to - from)) || 0);
      power += (1 - open[n]) * (iq[2 * n] ** 2 + iq[2 * n + 1] ** 2);
      clipped += 1 - open[n];
      iq[2 * n] /= open[n];
      iq[2 * n + 1] /= open[n];
    }
    this.clippedPower = power / clipped / gain ** 2;
    this.runs.push({ iq: iq.slice(), open });
    const heldS = this.runs.reduce((sum, run) => sum + run.open.length, 0) * (decimation / this.inputRateHz);
    if (heldS > KEPT_S && this.runs.length > 1) this.runs.shift();
  }

  /**
   * Whether clipping may have made the line at a frequency, or the signal with no line if that is null. What is really
   * there is as strong in the moments when the converter clips least, and a copy is not.
   */
  mayHaveMade(hz: number | null): boolean {
    if (this.runs.length === 0 || this.clippedPower > OWN_POWER) return false;
    const shares = Float32Array.from(this.runs.flatMap(({ open }) => [...open])).sort();
    const clearer = CLEARER.share * shares[Math.floor(CLEARER.bestRank * shares.length)];
    const amplitude = copyAmplitude(shares);
    const kept = (copyAmplitude(shares.filter((open) => open > clearer)) / amplitude) ** 2;
    if (hz === null || kept > COPY.mostKept) return amplitude > COPY.mostAmplitude;
    return this.linePower(hz, clearer) < Math.max(COPY.leastKept, Math.sqrt(kept)) * this.linePower(hz, 0);
  }

  /** In the samples that are more open than a share. */
  private linePower(hz: number, leastOpen: number): number {
    const rateHz = this.inputRateHz / this.decimation;
    const length = Math.round(SEGMENT_S * rateHz);
    let [power, weight] = [0, 0];
    for (const { iq, open } of this.runs) {
      for (let from = 0; from < open.length; from += length) {
        let [i, q, count] = [0, 0, 0];
        for (let n = from; n < Math.min(open.length, from + length); n++) {
          if (open[n] <= leastOpen) continue;
          const [cos, sin] = [Math.cos((2 * Math.PI * hz * n) / rateHz), Math.sin((2 * Math.PI * hz * n) / rateHz)];
          i += iq[2 * n] * cos + iq[2 * n + 1] * sin;
          q += iq[2 * n + 1] * cos - iq[2 * n] * sin;
          count++;
        }
        power += i * i + q * q;
        weight += count * count;
      }
    }
    return power / weight;
  }

  private countRailed(values: Float32Array): number {
    const count = values.length / 2;
    if (this.railedBefore.length <= count) this.railedBefore = new Int32Array(count + 1);
    const { railedBefore } = this;
    const atRail = (value: number): number => Number(Math.abs(value) > RAIL.from && Math.abs(value) < RAIL.to);
    for (let n = 0; n < count; n++)
      railedBefore[n + 1] = railedBefore[n] + atRail(values[2 * n]) + atRail(values[2 * n + 1]);
    return count;
  }
}

interface Converted {
  bytes: Uint8Array;
  format: SampleFormat;
  gain: number;
  clippedShare: number;
  first: number;
}
