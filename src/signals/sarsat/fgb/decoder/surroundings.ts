// What shares a burst's few kilohertz: noise, steady tones such as spurs and the DC spike, and other beacons.

import { type Baseband, blockMeans, derotate, filtered, interpolate, localMeans } from "../../../../dsp/baseband.ts";
import { nextPowerOfTwo } from "../../../../dsp/fft.ts";
import { lowPassTaps } from "../../../../dsp/low-pass.ts";
import { HANN_POWER, SimdFft } from "../../../../dsp/simd-fft.ts";
import { geometricFloor, peakBin } from "../../../../dsp/spectrum.ts";

export interface Surroundings {
  /** Power per hertz. */
  noiseDensity: number;
  /** Lines that last throughout, strongest first. */
  tonesHz: number[];
  /** Something stronger lies a channel away, where the sidelobes of the matched filter would let it in. */
  hasNeighbour: boolean;
}

const FRAME_S = 0.07;
const NOISE_HALF_WIDTH_HZ = 1500;
const TONE_HALF_WIDTH_HZ = 3500;
// Frames this close to the quietest hold noise alone: five standard deviations of a frame's estimate.
const QUIET_RATIO = 1.45;
const NEIGHBOUR_HZ = 1750;
const NEIGHBOUR_RATIO = 2;
// A burst's main lobes and the next. Losing the rest costs about 0.4 dB.
const CORE = { passHz: 1400, stopHz: 2200, rejectionDb: 45 };
const TONE_RATIO = 6;
const MOST_TONES = 6;
const TONE_BLOCK_S = 0.005;
// A notch about 3 Hz wide either side: narrow enough to spare the data, wide enough to follow a wandering spur.
const TONE_MEMORY_S = 0.05;

export function survey({ iq, rateHz }: Baseband): Surroundings {
  const fft = SimdFft.of(nextPowerOfTwo(FRAME_S * rateHz));
  const { size } = fft;
  const bins = (hz: number): number => Math.min(size / 2 - 2, Math.round((hz * size) / rateHz));
  const noiseBins = bins(NOISE_HALF_WIDTH_HZ);
  const least = new Float32Array(size).fill(Infinity);
  const total = new Float32Array(size);
  const floors: number[] = [];
  for (let at = 0; at + 2 * size <= iq.length; at += size) {
    fft.input.set(iq.subarray(at, at + 2 * size));
    const powers = fft.hannPowers();
    gather(powers, least, total);
    floors.push(geometricFloor(powers, size / 2 - noiseBins, size / 2 + noiseBins));
  }
  // Digital silence is no measure of noise, but 120 dB below the loudest frame serves for signals that have none.
  const loudest = Math.max(...floors);
  const heard = floors.filter((floor) => floor > 1e-12 * loudest);
  const quiet = heard.filter((floor) => floor <= QUIET_RATIO * Math.min(...heard));
  const floor = quiet.reduce((sum, each) => sum + each, 0) / quiet.length;
  const tones: number[] = [];
  for (let bin = size / 2 - bins(TONE_HALF_WIDTH_HZ); bin < size / 2 + bins(TONE_HALF_WIDTH_HZ); bin++) {
    const steady = least[bin] > TONE_RATIO * floor && least[bin] > (0.2 * total[bin]) / floors.length;
    if (steady && total[bin] > total[bin - 1] && total[bin] >= total[bin + 1]) tones.push(bin);
  }
  const powerWithin = (hz: number): number =>
    total.subarray(size / 2 - bins(hz), size / 2 + bins(hz)).reduce((sum, power) => sum + power, 0);
  return {
    hasNeighbour: powerWithin(2 * NEIGHBOUR_HZ) > (1 + NEIGHBOUR_RATIO) * powerWithin(NEIGHBOUR_HZ),
    noiseDensity: floor / (HANN_POWER * size * rateHz),
    tonesHz: tones
      .sort((a, b) => total[b] - total[a])
      .slice(0, MOST_TONES)
      .map((bin) => ((peakBin(total, bin) - size / 2) * rateHz) / size),
  };
}

function gather(powers: Float32Array, least: Float32Array, total: Float32Array): void {
  for (let bin = 0; bin < powers.length; bin++) {
    if (powers[bin] < least[bin]) least[bin] = powers[bin];
    total[bin] += powers[bin];
  }
}

/** The frequency left in slow samples, from the turn between their two halves. */
function residualHz(slow: Baseband): number {
  const halves = blockMeans(slow, Math.floor(slow.iq.length / 4) / slow.rateHz);
  const [i0, q0, i1, q1] = halves.iq;
  return (Math.atan2(q1 * i0 - i1 * q0, i1 * i0 + q1 * q0) * halves.rateHz) / (2 * Math.PI);
}

/**
 * Subtracts a tone in place. With `untilS` it is measured before that time and taken to go on unchanged, which works
 * even on a burst's own frequency; otherwise it is followed throughout.
 */
export function removeTone(baseband: Baseband, roughHz: number, untilS?: number): void {
  const { iq, rateHz, startS } = baseband;
  const shift = (hz: number): void => derotate(baseband, { hz, atS: startS, driftHzPerS: 0 });
  const measured =
    untilS === undefined ? baseband : { ...baseband, iq: iq.subarray(0, 2 * Math.floor((untilS - startS) * rateHz)) };
  shift(roughHz);
  const fineHz = residualHz(blockMeans(measured, TONE_BLOCK_S));
  shift(fineHz);
  const slow = blockMeans(measured, TONE_BLOCK_S);
  const keep = untilS === undefined ? Math.exp(-TONE_BLOCK_S / TONE_MEMORY_S) : 1;
  slow.iq = localMeans(slow.iq, new Float32Array(slow.iq.length).fill(1), 2, keep);
  const tone = interpolate(slow, baseband);
  for (let at = 0; at < iq.length; at++) iq[at] -= tone[at];
  shift(-roughHz - fineHz);
}

/** Filters away, in place, all but the core of a burst's spectrum. */
export function removeNeighbours({ iq, rateHz }: Baseband): void {
  iq.set(filtered(iq, lowPassTaps({ rateHz, ...CORE })));
}
