// Near a deviation of π/2 a message has no carrier under it. If the plain carrier is faint too, or a shared tuner was away
// for it, there is no line to find. The burst shows only as the hump that its data make in the spectrum.
import { type Baseband, blockMeans, dot, multiply } from "../../../../dsp/baseband.ts";
import { nextPowerOfTwo } from "../../../../dsp/fft.ts";
import { SimdFft } from "../../../../dsp/simd-fft.ts";
import { peakBin } from "../../../../dsp/spectrum.ts";
import type { Sighting } from "./demodulate.ts";
import type { CarrierLine, Line } from "./line-tracker.ts";
import { removeTone, survey } from "./surroundings.ts";

// The data's two main lobes, and where they have fallen by 10 dB.
export const CORE_HZ = 650;
const FLANK_HZ = [1500, 3000];
// In powers of two. Noise scatters by 0.25, and data at 40 dB-Hz give 2.4.
const LEAST_RISE = 1.5;
// A burst's first hump may be the click of its carrier, and its data come this much later.
const RISE_S = 0.35;
const JUMP_RATIO = 3;
// From where a plain carrier would be strongest to the first frame that is full of data.
const PEAK_LEAD_S = 0.1;
const BLOCK_S = 0.0004;
// The share of the power that lies in one line, and of the squared samples. The data's own patterns give half as much.
const LEAST_SHARE = { plain: 0.13, squared: 0.35 };

export interface Hump extends Line {
  /** A geometric mean, which a carrier in it hardly moves. Only its changes count. */
  density: number;
}

/** Where a spectrum stands above both sides, and by how much. `sums` runs over the log2 of its density in each `stepHz`. */
export function findHumps(sums: Float64Array, stepHz: number): { at: number; level: number; rise: number }[] {
  const core = Math.round(CORE_HZ / stepHz);
  const near = Math.round(FLANK_HZ[0] / stepHz);
  const far = Math.round(FLANK_HZ[1] / stepHz);
  const end = sums.length - 1;
  const humps: ReturnType<typeof findHumps> = [];
  // Its place need not be fine, and a quiet band should cost little.
  for (let at = core; at < end - core; at += 2) {
    const lowFrom = Math.max(0, at - far);
    const lowTo = Math.max(0, at - near);
    const highFrom = Math.min(end, at + near + 1);
    const highTo = Math.min(end, at + far + 1);
    const flanks = sums[lowTo] - sums[lowFrom] + sums[highTo] - sums[highFrom];
    const level = (sums[at + core + 1] - sums[at - core]) / (2 * core + 1);
    const rise = level - flanks / (lowTo - lowFrom + highTo - highFrom);
    if (!(rise > LEAST_RISE)) continue;
    const rival = humps.at(-1);
    if (!rival || at - rival.at > near) humps.push({ at, level, rise });
    else if (level > rival.level) Object.assign(rival, { at, level, rise });
  }
  return humps;
}

/** Makes one candidate of each hump that appears or jumps, and lasts into a second frame. */
export class HumpTracker {
  private tracks: { candidate: CarrierLine; density: number; seenS: number }[] = [];

  constructor(private readonly onCandidate: (candidate: CarrierLine) => void) {}

  reset(): void {
    this.tracks = [];
  }

  update(humps: Hump[], timeS: number): void {
    this.tracks = humps.map(({ density, ...hump }) => {
      const old = this.tracks.find(({ candidate }) => Math.abs(candidate.hz - hump.hz) < CORE_HZ);
      const rising = old && timeS - old.candidate.onsetS < RISE_S;
      const jumped = !old || density > JUMP_RATIO * old.density;
      const peakS = timeS - PEAK_LEAD_S;
      if (!old || (jumped && !rising)) {
        const candidate = { ...hump, onsetS: timeS, peakS, hump: true, beneath: false, heldS: 0, residualFrames: 0 };
        return { candidate, density, seenS: timeS };
      }
      const { candidate } = old;
      if (jumped) Object.assign(candidate, { hz: hump.hz, peakS });
      if (rising) candidate.power = Math.max(candidate.power, hump.power);
      if (candidate.heldS === 0) this.onCandidate(candidate);
      candidate.heldS += timeS - old.seenS;
      candidate.residualFrames++;
      return { candidate, density, seenS: timeS };
    });
  }
}

/** The strongest line within a distance of 0 Hz, and its amplitude summed over the samples. */
export function strongestLine({ iq, rateHz }: Baseband, withinHz: number): { hz: number; size: number } {
  const fft = SimdFft.of(nextPowerOfTwo(2 * iq.length));
  fft.input.fill(0).set(iq);
  const spectrum = fft.run();
  const reach = Math.min(fft.size / 2 - 2, Math.ceil((withinHz * fft.size) / rateHz));
  const powers = new Float32Array(2 * reach + 3);
  let best = 1;
  for (let bin = 0; bin < powers.length; bin++) {
    const at = 2 * ((bin - reach - 1) & (fft.size - 1));
    powers[bin] = spectrum[at] ** 2 + spectrum[at + 1] ** 2;
    if (bin > 0 && bin <= 2 * reach + 1 && powers[bin] > powers[best]) best = bin;
  }
  const isPeak = powers[best] > Math.max(powers[best - 1], powers[best + 1]);
  const bin = isPeak ? peakBin(powers, best) : best;
  return { hz: ((bin - reach - 1) * rateHz) / fft.size, size: Math.sqrt(powers[best]) };
}

/** How far from 0 Hz a hump's carrier is. Where little of it is left, squaring takes the data off and shows it. Null if neither does. */
export function carrierUnder(baseband: Baseband, { onsetS, peakS }: Sighting): number | null {
  const cleared = { ...baseband, iq: baseband.iq.slice() };
  for (const hz of survey(cleared).tonesHz) removeTone(cleared, hz);
  const slow = blockMeans(cleared, BLOCK_S);
  const indexOf = (timeS: number): number => 2 * Math.max(0, Math.round((timeS - slow.startS) * slow.rateHz));
  const iq = slow.iq.subarray(indexOf(onsetS - PEAK_LEAD_S), indexOf(peakS + RISE_S));
  const energy = dot(iq, 0, iq, 0, iq.length);
  if (!(energy > 0)) return null;
  const plain = strongestLine({ ...slow, iq }, CORE_HZ);
  if (plain.size ** 2 > (LEAST_SHARE.plain * energy * iq.length) / 2) return plain.hz;
  multiply(iq, iq.slice());
  const squared = strongestLine({ ...slow, iq }, 2 * CORE_HZ);
  return squared.size > LEAST_SHARE.squared * energy ? squared.hz / 2 : null;
}
