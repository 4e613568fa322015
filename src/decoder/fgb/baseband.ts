import type { Baseband } from "../../dsp/derotate.ts";

export function endOf({ iq, rateHz, startS }: Baseband): number {
  return startS + iq.length / 2 / rateHz;
}

/** The means of successive blocks of about `blockS`, as a slower baseband. */
export function blockMeans({ iq, rateHz, startS }: Baseband, blockS: number): Baseband {
  const size = Math.round(blockS * rateHz);
  const means = new Float32Array(2 * Math.floor(iq.length / 2 / size));
  for (let block = 0, at = 0; block < means.length; block += 2) {
    let i = 0;
    let q = 0;
    for (const end = at + 2 * size; at < end; at += 2) {
      i += iq[at];
      q += iq[at + 1];
    }
    means[block] = i / size;
    means[block + 1] = q / size;
  }
  return { iq: means, rateHz: rateHz / size, startS: startS + (size - 1) / 2 / rateHz };
}

/** Draws a slow baseband onto the samples of a fast one, in straight lines. */
export function interpolate(slow: Baseband, { iq, rateHz, startS }: Baseband): Float32Array {
  const out = new Float32Array(iq.length);
  const points = slow.iq;
  const last = points.length / 2 - 2;
  const step = slow.rateHz / rateHz;
  let position = (startS - slow.startS) * slow.rateHz;
  for (let at = 0; at < out.length; at += 2, position += step) {
    const point = Math.max(0, Math.min(last, position | 0));
    const part = position - point;
    out[at] = points[2 * point] + part * (points[2 * point + 2] - points[2 * point]);
    out[at + 1] = points[2 * point + 1] + part * (points[2 * point + 3] - points[2 * point + 1]);
  }
  return out;
}

/** For each value, the sum of the others of its lane (I or Q, say), weighted by `keep` to the power of their distance. */
export function neighbourSums(values: Float32Array, lanes: number, keep: number): Float32Array {
  const sums = new Float32Array(values.length);
  for (let lane = 0; lane < lanes; lane++) {
    for (let at = lane, sum = 0; at < values.length; at += lanes) {
      sums[at] = sum;
      sum = keep * (sum + values[at]);
    }
    for (let at = values.length - lanes + lane, sum = 0; at >= 0; at -= lanes) {
      sums[at] += sum;
      sum = keep * (sum + values[at]);
    }
  }
  return sums;
}

/** The integral of I or of Q over time, so that a mean over any interval takes two look-ups. */
export class Integral {
  readonly startS: number;
  readonly endS: number;
  private readonly rateHz: number;
  private readonly sums: Float64Array;

  constructor({ iq, rateHz, startS }: Baseband, lane: 0 | 1) {
    const count = iq.length / 2;
    this.rateHz = rateHz;
    this.startS = startS - 0.5 / rateHz;
    this.endS = this.startS + count / rateHz;
    this.sums = new Float64Array(count + 2);
    accumulate(iq, lane, 1 / rateHz, this.sums);
    this.sums[count + 1] = this.sums[count];
  }

  /** Whether nearly all of a bit lies within the samples. */
  holds(fromS: number, bitS: number): boolean {
    return fromS + 0.3 * bitS >= this.startS && fromS + 0.7 * bitS <= this.endS;
  }

  mean(fromS: number, bitS: number): number {
    return (this.at(fromS + bitS) - this.at(fromS)) / bitS;
  }

  /** The filter matched to a biphase bit: half of its first half's mean less its second's. */
  biphase(fromS: number, bitS: number): number {
    return (2 * this.at(fromS + bitS / 2) - this.at(fromS) - this.at(fromS + bitS)) / bitS;
  }

  private at(timeS: number): number {
    const position = Math.max(0, Math.min(this.sums.length - 2, (timeS - this.startS) * this.rateHz));
    const index = position | 0;
    return this.sums[index] + (position - index) * (this.sums[index + 1] - this.sums[index]);
  }
}

function accumulate(iq: Float32Array, lane: number, scale: number, sums: Float64Array): void {
  for (let at = lane, index = 1, sum = 0; at < iq.length; at += 2, index++) {
    sum += scale * iq[at];
    sums[index] = sum;
  }
}
