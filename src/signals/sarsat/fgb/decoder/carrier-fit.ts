import {
  type Baseband,
  blockMeans,
  type Drift,
  derotate,
  interpolate,
  multiply,
  neighbourSums,
} from "../../../../dsp/baseband.ts";
import { nextPowerOfTwo } from "../../../../dsp/fft.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";
import { RESIDUAL_SHARE } from "./frame.ts";

// Two whole bits, which cancels the data's strongest lines.
const BLOCK_S = 0.005;
export const CAPTURE_HZ = 35;
// A satellite in low orbit sees 100 Hz/s. Half a step costs 0.2 rad at the ends of a burst.
const DRIFT_STEP_HZ_PER_S = 5;
const DRIFT_STEPS = 32;
// On the ground there is no drift, so any must be this much likelier (natural log) than none.
const DRIFT_PENALTY = 4;
// A peak of noise that passed for a line gathers about 12, and a burst at 26 dB-Hz about 65.
const LEAST_SNR = 24;
// The residual carrier's signal-to-noise ratio in the phase reference, and the shortest memory that rejects the data.
const REFERENCE_SNR = 60;
const LEAST_MEMORY_S = 0.012;

/** The drift that gathers the most of a carrier which is at its strongest near `peakS`; null if there is only noise. */
export function fitCarrier(baseband: Baseband, peakS: number, noiseDensity: number): Drift | null {
  const slow = blockMeans(baseband, BLOCK_S);
  let noise = 0;
  for (let at = 0; at < slow.iq.length; at += 2) {
    const fromPeakS = slow.startS + at / 2 / slow.rateHz - peakS;
    const weight = Math.abs(fromPeakS) < 0.1 ? 1 : RESIDUAL_SHARE * (fromPeakS > 0 ? 1 : 0.4);
    slow.iq[at] *= weight;
    slow.iq[at + 1] *= weight;
    noise += weight * weight * noiseDensity * slow.rateHz;
  }
  const fft = SimdFft.of(nextPowerOfTwo(2 * slow.iq.length));
  const binHz = slow.rateHz / fft.size;
  const reach = Math.floor(CAPTURE_HZ / binHz);
  const best = { score: -Infinity, hz: 0, driftHzPerS: 0 };
  const samples = { ...slow, iq: fft.input.subarray(0, slow.iq.length) };
  fft.input.fill(0);
  for (let step = -DRIFT_STEPS; step <= DRIFT_STEPS; step++) {
    const driftHzPerS = step * DRIFT_STEP_HZ_PER_S;
    samples.iq.set(slow.iq);
    // Shifted up, so that the bins searched lie in one run from 0.
    derotate(samples, { hz: -reach * binHz, atS: peakS, driftHzPerS });
    const spectrum = fft.run();
    const bin = strongestBin(spectrum, 2 * reach);
    const score = (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2) / noise - (step === 0 ? 0 : DRIFT_PENALTY);
    if (score > best.score) Object.assign(best, { score, hz: (bin - reach) * binHz, driftHzPerS });
  }
  if (best.score < LEAST_SNR) return null;
  return { hz: best.hz, atS: peakS, driftHzPerS: best.driftHzPerS };
}

function strongestBin(spectrum: Float32Array, lastBin: number): number {
  let best = 0;
  for (let bin = 0, most = 0; bin <= lastBin; bin++) {
    const power = spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
    if (power <= most) continue;
    most = power;
    best = bin;
  }
  return best;
}

/** A copy with the carrier on the I axis, and so the data on Q. The stronger the carrier, the closer it is followed. */
export function lockPhase(baseband: Baseband, noiseDensity: number): Baseband {
  const slow = blockMeans(baseband, BLOCK_S);
  const coarse = blockMeans(slow, 0.06).iq;
  let power = 0;
  for (let at = 0; at < coarse.length; at += 2) power = Math.max(power, coarse[at] ** 2 + coarse[at + 1] ** 2);
  // A two-sided exponential window averages as much noise as a flat one of four time constants.
  const memoryS = Math.max(LEAST_MEMORY_S, (REFERENCE_SNR * noiseDensity) / (4 * RESIDUAL_SHARE ** 2 * power));
  const phasors = neighbourSums(slow.iq, 2, Math.exp(-BLOCK_S / memoryS));
  for (let at = 0; at < phasors.length; at += 2) {
    const size = Math.sqrt(phasors[at] ** 2 + phasors[at + 1] ** 2) || 1;
    phasors[at] /= size;
    phasors[at + 1] /= size;
  }
  const locked = baseband.iq.slice();
  multiply(locked, interpolate({ ...slow, iq: phasors }, baseband), -1);
  return { ...baseband, iq: locked };
}
