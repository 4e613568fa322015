import { fitAudio } from "./audio-fit.ts";
import { type AudioModel, demodulateAudio } from "./audio-trellis.ts";
import { type Candidate, MOST_BITS } from "./burst.ts";
import type { Preamble } from "./preamble.ts";

/** Of a level to the noise. Noise that is sliced into levels seems to have about 1.7. */
const LEAST_RATIO = 1.9;

/** Of GMSK in the middle of a bit, for each radian that the phase turns in the bit. */
const IDEAL_PULSE = [0.2, 1.17, 0.2, 0];

const audio = new Float32Array(MOST_BITS);

export interface AudioSource {
  startS: number;
  /** Fills `out` with one value for each bit from the start, which follows the frequency. */
  sample(out: Float32Array): void;
  measure: Candidate["measure"];
}

/** A transmission as a discriminator gives it. */
export class AudioCandidate implements Candidate {
  readonly attempts = 3;
  // Under 1, since the noise is less Gaussian than the model holds.
  readonly natsPerMargin = 0.7;
  readonly startS: number;
  readonly measure: Candidate["measure"];
  private readonly known: Int8Array;
  private model: AudioModel;

  constructor(
    private readonly source: AudioSource,
    { known, slope, bias }: Pick<Preamble, "known" | "slope" | "bias">,
  ) {
    this.startS = source.startS;
    this.measure = source.measure;
    this.known = known;
    const pulse = IDEAL_PULSE.map((weight) => weight * slope);
    this.model = { pulse, droop: 0, bias, predictor: [0, 0], noiseRms: 0.4 * slope };
  }

  demodulate(bitCount: number): Int8Array {
    const samples = audio.subarray(0, bitCount);
    this.source.sample(samples);
    return demodulateAudio(samples, this.known, this.model);
  }

  learn(levels: Int8Array): boolean {
    const model = fitAudio(audio, levels);
    if (!(model.pulse[1] > LEAST_RATIO * model.noiseRms)) return false;
    this.model = model;
    return true;
  }
}
