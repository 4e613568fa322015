import type { SampleRing } from "../../dsp/sample-ring.ts";
import { AIS_BIT_RATE } from "../../message/ais/frame.ts";
import { fitAudio } from "./audio-fit.ts";
import { type AudioModel, demodulateAudio } from "./audio-trellis.ts";
import { cut } from "./baseband.ts";
import { type Candidate, MOST_BITS, RATE_HZ, SAMPLES_PER_BIT, type Search } from "./burst.ts";
import { findPreambles, KNOWN_SAMPLES, type Preamble, SEARCH_SAMPLES } from "./preamble.ts";

// From 0.5 up to this the off-air recording gives the same messages, in ever less time.
const LEAST_CORRELATION = 0.75;
/** Of a level to the noise. Noise that is sliced into levels seems to have about 1.7. */
const LEAST_RATIO = 1.9;

/** Of GMSK in the middle of a bit, for each radian that the phase turns in the bit. */
const IDEAL_PULSE = [0.2, 1.17, 0.2, 0];

const searched = new Float32Array(2 * (SEARCH_SAMPLES + SAMPLES_PER_BIT));
const turns = new Float32Array(SEARCH_SAMPLES);
const pairs = new Float32Array(2 * (MOST_BITS + 1));
const audio = new Float32Array(MOST_BITS);

class AudioCandidate implements Candidate {
  readonly attempts = 3;
  // Under 1, since the noise is less Gaussian than the model holds.
  readonly natsPerMargin = 0.7;
  private readonly known: Int8Array;
  private model: AudioModel;

  constructor(
    private readonly ring: SampleRing,
    readonly startS: number,
    private readonly isDeemphasised: boolean,
    { known, slope, bias }: Preamble,
  ) {
    this.known = known;
    const pulse = IDEAL_PULSE.map((weight) => weight * slope);
    this.model = { pulse, droop: 0, bias, predictor: [0, 0], noiseRms: 0.4 * slope };
  }

  demodulate(bitCount: number): Int8Array {
    const { isDeemphasised } = this;
    const firstS = this.startS + (isDeemphasised ? 0 : 0.5 / AIS_BIT_RATE);
    cut(this.ring, firstS, 0, pairs.subarray(0, 2 * (bitCount + 1)), SAMPLES_PER_BIT);
    for (let bit = 0; bit < bitCount; bit++)
      audio[bit] = isDeemphasised ? pairs[2 * bit + 2] - pairs[2 * bit] : pairs[2 * bit];
    return demodulateAudio(audio.subarray(0, bitCount), this.known, this.model);
  }

  learn(levels: Int8Array): boolean {
    const model = fitAudio(audio, levels);
    if (!(model.pulse[1] > LEAST_RATIO * model.noiseRms)) return false;
    this.model = model;
    return true;
  }

  measure(): { offsetHz: null; cn0DbHz: null } {
    return { offsetHz: null, cn0DbHz: null };
  }
}

function turnInFlatAudio(at: number): number {
  return (searched[at] + searched[at + 2] + searched[at + 4] + searched[at + 6]) / SAMPLES_PER_BIT;
}

/** De-emphasis sums the frequency, so what comes out follows the phase. */
function turnInDeemphasisedAudio(at: number): number {
  return searched[at + 2 * SAMPLES_PER_BIT] - searched[at];
}

/** The ring holds FM audio as its I. */
export function audioSearch(ring: SampleRing): Search {
  return (startS) => {
    const fromS = ring.read(startS - KNOWN_SAMPLES / RATE_HZ, searched);
    return [false, true].flatMap((isDeemphasised) => {
      for (let n = 0; n < turns.length; n++)
        turns[n] = isDeemphasised ? turnInDeemphasisedAudio(2 * n) : turnInFlatAudio(2 * n);
      const firstS = fromS - (isDeemphasised ? 0 : 0.5 / RATE_HZ);
      return findPreambles(turns, LEAST_CORRELATION).map(
        (preamble) => new AudioCandidate(ring, firstS + preamble.at / RATE_HZ, isDeemphasised, preamble),
      );
    });
  };
}
