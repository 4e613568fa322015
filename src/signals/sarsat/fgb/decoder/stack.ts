import { type Baseband, integralsOf, multiply } from "../../../../dsp/baseband.ts";
import { nextPowerOfTwo } from "../../../../dsp/fft.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";
import { type BurstReading, coherent, findFrames, readFrames, type Sighting } from "./demodulate.ts";

// Below about 26 dB-Hz one burst does not show its own bit clock. Its carrier can still be followed, so several are lined up
// with each other and added as waveforms. The sum shows the clock and the frame, by which each is then read.

/** A burst too faint to read, with its carrier on the I axis. */
export interface Trace extends Sighting {
  locked: Baseband;
  noiseDensity: number;
  offsetHz: number;
}

// A faint burst's time is known to about a frame of the search.
const MOST_LAG_S = 0.16;
// A pattern is smoothed for as long as its carrier and its data hold, and its data count less, being mostly noise.
const PATTERN = { carrierS: 0.01, dataS: 0.001, dataWeight: 0.6 };

/** In samples, so that the stronger a trace's noise, the less it counts. */
function addTo(sum: Float32Array, { locked: { iq }, noiseDensity }: Trace, lag: number, sign: number): void {
  const weight = sign / Math.sqrt(noiseDensity);
  for (let at = Math.max(0, -2 * lag); at < Math.min(sum.length, iq.length - 2 * lag); at++)
    sum[at] += weight * iq[at + 2 * lag];
}

/** By how many samples a trace is later than the sum, near the lag that is expected. */
function lagBehind(sum: Baseband, { locked }: Trace, expected: number): number {
  const { rateHz, startS } = sum;
  const reach = Math.round(MOST_LAG_S * rateHz);
  const fft = SimdFft.of(nextPowerOfTwo(Math.max(sum.iq.length, locked.iq.length) / 2 + Math.abs(expected) + reach));
  const { i, q } = integralsOf(sum);
  fft.input.fill(0);
  for (let at = 0; at < sum.iq.length; at += 2) {
    const timeS = startS + at / 2 / rateHz;
    fft.input[at] = i.mean(timeS - PATTERN.carrierS / 2, PATTERN.carrierS);
    fft.input[at + 1] = PATTERN.dataWeight * q.mean(timeS - PATTERN.dataS / 2, PATTERN.dataS);
  }
  const pattern = fft.run().slice();
  fft.input.fill(0).set(locked.iq);
  // Of the conjugate product, the forward transform is the inverse one.
  multiply(pattern, fft.run(), -1);
  fft.input.set(pattern);
  const matches = fft.run();
  let best = expected;
  for (let lag = expected - reach; lag <= expected + reach; lag++) {
    if (matches[2 * (lag & (fft.size - 1))] > matches[2 * (best & (fft.size - 1))]) best = lag;
  }
  return best;
}

/** The rival readings of each of one beacon's bursts, latest first, under the frames that their sum shows. */
export function readTogether(traces: Trace[]): BurstReading[][] {
  const [latest] = traces;
  const { rateHz, startS } = latest.locked;
  const sum = { ...latest.locked, iq: new Float32Array(latest.locked.iq.length) };
  const peakOf = ({ peakS, locked }: Trace): number => Math.round((peakS - locked.startS) * rateHz);
  const lags = traces.map((trace) => peakOf(trace) - peakOf(latest));
  for (const [index, trace] of traces.entries()) {
    if (index > 0) lags[index] = lagBehind(sum, trace, lags[index]);
    addTo(sum.iq, trace, lags[index], 1);
  }
  // The first were lined up by very little.
  for (const [index, trace] of traces.length > 2 ? traces.entries() : []) {
    addTo(sum.iq, trace, lags[index], -1);
    lags[index] = lagBehind(sum, trace, lags[index]);
    addTo(sum.iq, trace, lags[index], 1);
  }
  const frames = findFrames(coherent(sum, traces.length), latest);
  return traces.map(({ locked, noiseDensity, offsetHz, peakS }, index) => {
    const samples = integralsOf(locked);
    const shiftS = locked.startS + lags[index] / rateHz - startS;
    // The frames' scores are of all the bursts, and must count only once.
    const own = frames.map((frame) => ({
      ...frame,
      edgeS: frame.edgeS + shiftS,
      score: index === 0 ? frame.score : 0,
    }));
    const drift = { hz: offsetHz, atS: peakS, driftHzPerS: 0 };
    return readFrames(own, { samples, drift, noiseDensity }).readings;
  });
}
