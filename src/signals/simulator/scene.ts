import { fromDb } from "../../common/numbers.ts";
import { once } from "../../common/once.ts";
import { Random } from "../../common/random.ts";

/** Where and when a receiver listens. */
export interface Tuning {
  startS: number;
  rateHz: number;
  centerHz: number;
}

/** A transmitter that exists only as numbers. */
export interface Emitter {
  startS: number;
  endS: number;
  frequencyHz: number;
  /**
   * Adds the signal to interleaved I/Q whose noise density is 1 per hertz, so that its mean power is its C/N0.
   * It depends on time alone: blocks may be asked for in any order, at any rate and centre.
   */
  addTo(iq: Float32Array, tuning: Tuning): void;
}

export function amplitudeFor(cn0DbHz: number): number {
  return Math.sqrt(fromDb(cn0DbHz));
}

/** `add` is given the samples of each block, from and to, that lie within its span of time. */
export function emitter(
  frequencyHz: number,
  startS: number,
  endS: number,
  add: (iq: Float32Array, tuning: Tuning, from: number, to: number) => void,
): Emitter {
  const addTo: Emitter["addTo"] = (iq, tuning) => add(iq, tuning, ...overlap(iq, tuning, startS, endS));
  return { startS, endS, frequencyHz, addTo };
}

export function overlap(iq: Float32Array, tuning: Tuning, startS: number, endS: number): [number, number] {
  const index = (timeS: number): number => Math.ceil((timeS - tuning.startS) * tuning.rateHz);
  return [Math.max(0, index(startS)), Math.min(iq.length / 2, index(endS))];
}

// Noise is drawn from a table of Gaussian values, one independent index for each sample: ten times faster than
// computing each, and true out to 4.3 standard deviations.
const gaussians = once(() => {
  const random = new Random(406);
  const half = Array.from({ length: 32768 }, () => random.gaussian());
  const rms = Math.sqrt(half.reduce((sum, value) => sum + value * value, 0) / half.length);
  return Float32Array.from(half.flatMap((value) => [value / rms, -value / rms]));
});

/** Fills an even number of values with white Gaussian noise. */
export function fillNoise(values: Float32Array, rms: number, random: Random): void {
  const table = gaussians();
  for (let i = 0; i < values.length; i += 2) {
    const bits = random.bits();
    values[i] = rms * table[bits & 0xffff];
    values[i + 1] = rms * table[bits >>> 16];
  }
}

export interface SceneOptions {
  emitters: Emitter[];
  seed?: number;
  /** Of I and of Q, as a share of full scale. The default spans about five steps of an 8-bit converter. */
  noiseRms?: number;
}

/** Emitters in white noise, as an ideal receiver would sample them. */
export class Scene {
  readonly emitters: Emitter[];
  noiseRms: number;
  private readonly random: Random;

  constructor({ emitters, seed = 1, noiseRms = 0.04 }: SceneOptions) {
    this.emitters = emitters;
    this.noiseRms = noiseRms;
    this.random = new Random(seed);
  }

  /** Fills `iq` with interleaved samples of full scale 1, and returns it. */
  render(iq: Float32Array, tuning: Tuning): Float32Array {
    const endS = tuning.startS + iq.length / 2 / tuning.rateHz;
    const heard = this.emitters.filter(
      (emitter) =>
        emitter.startS < endS &&
        emitter.endS > tuning.startS &&
        Math.abs(emitter.frequencyHz - tuning.centerHz) < tuning.rateHz / 2,
    );
    if (heard.length === 0) {
      fillNoise(iq, this.noiseRms, this.random);
      return iq;
    }
    const unitDensityRms = Math.sqrt(tuning.rateHz / 2);
    fillNoise(iq, unitDensityRms, this.random);
    for (const emitter of heard) emitter.addTo(iq, tuning);
    const scale = this.noiseRms / unitDensityRms;
    for (let i = 0; i < iq.length; i++) iq[i] *= scale;
    return iq;
  }
}

export interface CarrierOptions {
  frequencyHz: number;
  cn0DbHz: number;
  startS?: number;
  endS?: number;
}

/** A steady unmodulated carrier: the commonest interferer. */
export function carrier({ frequencyHz, cn0DbHz, startS = 0, endS = Infinity }: CarrierOptions): Emitter {
  return emitter(frequencyHz, startS, endS, (iq, tuning, from, to) => {
    const offsetRadPerS = 2 * Math.PI * (frequencyHz - tuning.centerHz);
    const phaseRad = offsetRadPerS * (tuning.startS + from / tuning.rateHz);
    const stepCos = Math.cos(offsetRadPerS / tuning.rateHz);
    const stepSin = Math.sin(offsetRadPerS / tuning.rateHz);
    let i = amplitudeFor(cn0DbHz) * Math.cos(phaseRad);
    let q = amplitudeFor(cn0DbHz) * Math.sin(phaseRad);
    for (let n = from; n < to; n++) {
      iq[2 * n] += i;
      iq[2 * n + 1] += q;
      const nextI = i * stepCos - q * stepSin;
      q = i * stepSin + q * stepCos;
      i = nextI;
    }
  });
}
