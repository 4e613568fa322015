import { clamp } from "../../../common/numbers.ts";
import { LeastSquares } from "../../../dsp/least-squares.ts";
import { innerProduct } from "../../measure/statistics.ts";
import { type Arrival, MOST_BITS } from "./arrival.ts";
import { type AudioModel, BIAS_RATE, CLICK_SIGMAS, DROOP_RATE, demodulateAudio } from "./audio-trellis.ts";
import type { Preamble } from "./preamble.ts";

/** The carrier's own step dies away through the coupling capacitor at about this rate. */
const SETTLING_RATE = 1 / 32;

/** Calls `visit` with each sample's terms: four levels, their running mean, and the two parts of the bias. */
function eachSample(levels: Int8Array, visit: (bit: number, terms: Float64Array) => void): void {
  const terms = Float64Array.of(0, 0, 0, 0, 0, 1, 1);
  for (let bit = 2; bit < levels.length - 1; bit++) {
    for (let age = 0; age < 4; age++) terms[age] = levels[bit + 1 - age];
    visit(bit, terms);
    terms[4] += DROOP_RATE * (levels[bit] - terms[4]);
    terms[6] -= SETTLING_RATE * terms[6];
  }
}

/** The model under which these line levels best explain the audio. */
export function fitAudio(audio: Float32Array, levels: Int8Array): AudioModel {
  const signal = new LeastSquares(7);
  eachSample(levels, (bit, terms) => signal.add(terms, audio[bit]));
  const weights = signal.solve();
  const errors: number[] = [];
  eachSample(levels, (bit, terms) => {
    let error = audio[bit];
    for (let index = 0; index < terms.length; index++) error -= terms[index] * weights[index];
    errors.push(error);
  });
  const limit = CLICK_SIGMAS * Math.sqrt(innerProduct(errors, errors) / errors.length);
  const noise = new LeastSquares(2);
  const recent = new Float64Array(2);
  let bias = 0;
  let squares = 0;
  const products = [0, 0];
  for (const raw of errors) {
    const error = clamp(raw - bias, -limit, limit);
    noise.add(recent, error);
    squares += error * error;
    products[0] += error * recent[0];
    products[1] += error * recent[1];
    bias += BIAS_RATE * error;
    recent[1] = recent[0];
    recent[0] = error;
  }
  const predictor = noise.solve();
  const unexplained = squares - predictor[0] * products[0] - predictor[1] * products[1];
  return {
    pulse: weights.subarray(0, 4),
    droop: weights[4],
    bias: weights[5] + weights[6],
    predictor,
    noiseRms: Math.max(Math.sqrt(unexplained / errors.length), 0.05 * Math.abs(weights[1])),
  };
}

/** Of a level to the noise. Noise that is sliced into levels seems to have about 1.7. */
const LEAST_RATIO = 1.9;

/** Of GMSK in the middle of a bit, for each radian that the phase turns in the bit. */
const IDEAL_PULSE = [0.2, 1.17, 0.2, 0];

const audio = new Float32Array(MOST_BITS);

/** A transmission as a discriminator gives it. */
export class AudioCandidate implements Arrival {
  readonly attempts = 3;
  // Under 1, since the noise is less Gaussian than the model holds.
  readonly natsPerMargin = 0.7;
  private readonly known: Int8Array;
  private model: AudioModel;

  /** `sample` fills `out` with one value for each bit from the start, which follows the frequency. */
  constructor(
    readonly startS: number,
    { known, slope, bias }: Pick<Preamble, "known" | "slope" | "bias">,
    private readonly sample: (out: Float32Array) => void,
    readonly measure: Arrival["measure"] = () => ({ offsetHz: null, cn0DbHz: null }),
  ) {
    this.known = known;
    const pulse = IDEAL_PULSE.map((weight) => weight * slope);
    this.model = { pulse, droop: 0, bias, predictor: [0, 0], noiseRms: 0.4 * slope };
  }

  demodulate(bitCount: number): Int8Array {
    const samples = audio.subarray(0, bitCount);
    this.sample(samples);
    return demodulateAudio(samples, this.known, this.model);
  }

  learn(levels: Int8Array): boolean {
    const model = fitAudio(audio, levels);
    if (!(model.pulse[1] > LEAST_RATIO * model.noiseRms)) return false;
    this.model = model;
    return true;
  }
}
