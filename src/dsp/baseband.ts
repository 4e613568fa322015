import { Downconverter } from "./downconverter.ts";
import { rotate } from "./rotator.ts";
import type { SampleRing } from "./sample-ring.ts";
import { bytesOf } from "./samples.ts";

/** A stretch of complex samples with no gap. */
export interface Baseband {
  /** Interleaved I/Q. */
  iq: Float32Array;
  rateHz: number;
  /** The time of the first sample. */
  startS: number;
}

/** A frequency that changes steadily. */
export interface Drift {
  hz: number;
  /** When it has that value. */
  atS: number;
  driftHzPerS: number;
}

/** Turns the samples in place, so that it comes to rest at 0 Hz. */
export function derotate({ iq, rateHz, startS }: Baseband, { hz, atS, driftHzPerS }: Drift): void {
  const fromS = startS - atS;
  const phaseRad = -2 * Math.PI * (hz + (driftHzPerS * fromS) / 2) * fromS;
  const stepRad = (-2 * Math.PI * (hz + driftHzPerS * (fromS + 0.5 / rateHz))) / rateHz;
  const bendRad = (-2 * Math.PI * driftHzPerS) / rateHz ** 2;
  rotate(iq, phaseRad, stepRad, bendRad);
}

const piece = new Float32Array(2 * 8192);

/** The part of a ring's last moments that lies about one frequency, moved to 0 Hz. */
export function narrow(
  ring: SampleRing,
  filter: { offsetHz: number; widthHz: number; decimation?: number },
  fromS: number,
  toS: number,
): Baseband {
  const down = new Downconverter({ inputRateHz: ring.rateHz, ...filter });
  const iq = new Float32Array(2 * Math.max(0, Math.round((toS - fromS) * down.rateHz)));
  const startS = ring.read(fromS, piece);
  for (let written = 0, read = 0; written < iq.length; read += piece.length / 2) {
    if (read > 0) ring.read(startS + read / ring.rateHz, piece);
    const out = down.push(bytesOf(piece), "cf32").subarray(0, iq.length - written);
    iq.set(out, written);
    written += out.length;
  }
  return { iq, rateHz: down.rateHz, startS };
}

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

/** In place. With `sign` -1, by the conjugates. */
export function multiply(iq: Float32Array, by: Float32Array, sign = 1): void {
  for (let at = 0; at < iq.length; at += 2) {
    const i = iq[at];
    iq[at] = i * by[at] - iq[at + 1] * sign * by[at + 1];
    iq[at + 1] = i * sign * by[at + 1] + iq[at + 1] * by[at];
  }
}

/** Interleaved I/Q through a symmetric filter of odd length, with no delay. */
export function filtered(iq: Float32Array, taps: Float32Array): Float32Array {
  const padded = new Float32Array(iq.length + 2 * taps.length);
  padded.set(iq, taps.length - 1);
  const out = new Float32Array(iq.length);
  for (let at = 0; at < iq.length; at++) {
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++) sum += taps[tap] * padded[at + 2 * tap];
    out[at] = sum;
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

/** As `neighbourSums`, but the mean, and with the value itself in it. `held` is 1 for each value that counts. */
export function localMeans(values: Float32Array, held: Float32Array, lanes: number, keep: number): Float32Array {
  const weights = neighbourSums(held, lanes, keep);
  return neighbourSums(values, lanes, keep).map((sum, at) => (sum + values[at]) / (weights[at] + held[at]));
}

/** The integral of I, of Q or of any value of each sample over time, so that a mean over any interval takes two look-ups. */
export class Integral {
  readonly startS: number;
  readonly endS: number;
  private readonly rateHz: number;
  private readonly sums: Float64Array;

  /** `values` has one for each sample, `stride` apart. */
  constructor({ iq, rateHz, startS }: Baseband, values: Float32Array, stride: number) {
    const count = iq.length / 2;
    this.rateHz = rateHz;
    this.startS = startS - 0.5 / rateHz;
    this.endS = this.startS + count / rateHz;
    this.sums = new Float64Array(count + 2);
    accumulate(values, stride, 1 / rateHz, this.sums);
    this.sums[count + 1] = this.sums[count];
  }

  /** Whether nearly all of a bit lies within the samples. */
  holds(fromS: number, bitS: number): boolean {
    return fromS + 0.3 * bitS >= this.startS && fromS + 0.7 * bitS <= this.endS;
  }

  mean(fromS: number, lengthS: number): number {
    return (this.at(fromS + lengthS) - this.at(fromS)) / lengthS;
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

export interface Integrals {
  i: Integral;
  q: Integral;
}

export function integralsOf(baseband: Baseband): Integrals {
  return { i: new Integral(baseband, baseband.iq, 2), q: new Integral(baseband, baseband.iq.subarray(1), 2) };
}

function accumulate(values: Float32Array, stride: number, scale: number, sums: Float64Array): void {
  for (let at = 0, index = 1, sum = 0; at < values.length; at += stride, index++) {
    sum += scale * values[at];
    sums[index] = sum;
  }
}

/** The sum of products of two runs of samples. */
export function dot(a: Float32Array, aFrom: number, b: Float32Array, bFrom: number, length: number): number {
  let sum = 0;
  for (let n = 0; n < length; n++) sum += a[aFrom + n] * b[bFrom + n];
  return sum;
}
