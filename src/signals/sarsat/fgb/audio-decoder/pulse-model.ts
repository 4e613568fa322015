// What a radio, its audio filters and a recorder made of the bits, learnt from the burst itself: each bit's samples are
// a sum of waveforms, one for that bit, one for each near neighbour, and one that is always there (lopsided clipping).

/** Samples in a bit. */
export const ROW = 16;
/** The neighbours that colour a bit, by their distance from it. */
export const NEIGHBOURS = [1, 0, -1, -2];
const TERMS = NEIGHBOURS.length + 1;
// Holds the neighbours' waveforms near zero while only the sync is known.
const CAUTION_BITS = [...NEIGHBOURS.map((distance) => (distance === 0 ? 1e-3 : 0.5)), 1];

/** The factor of each waveform in a bit. Signs are -1 to 1, and 0 where unknown. */
function factorsAt(signs: Float32Array, bit: number, factors: Float64Array): void {
  for (let term = 0; term < NEIGHBOURS.length; term++) factors[term] = signs[bit + NEIGHBOURS[term]] ?? 0;
  factors[TERMS - 1] = 1;
}

export class PulseModel {
  private readonly waveforms = new Float32Array(TERMS * ROW);

  /** Fits by least squares. Each bit counts by its weight, and those beyond `weights` not at all. */
  constructor(samples: Float32Array, signs: Float32Array, weights: Float32Array) {
    const width = TERMS + ROW;
    const system = new Float64Array(TERMS * width);
    const factors = new Float64Array(TERMS);
    for (let bit = 0; bit < weights.length; bit++) {
      factorsAt(signs, bit, factors);
      for (let term = 0; term < TERMS; term++) {
        const weighted = weights[bit] * factors[term];
        // A sign's square is 1 however doubtful the sign is.
        for (let other = 0; other < TERMS; other++) {
          system[term * width + other] += other === term ? weights[bit] : weighted * factors[other];
        }
        for (let n = 0; n < ROW; n++) system[term * width + TERMS + n] += weighted * samples[bit * ROW + n];
      }
    }
    for (let term = 0; term < TERMS; term++) system[term * width + term] += CAUTION_BITS[term];
    for (let pivot = 0; pivot < TERMS; pivot++) {
      for (let term = 0; term < TERMS; term++) {
        const ratio = term === pivot ? 0 : system[term * width + pivot] / system[pivot * width + pivot];
        for (let at = 0; at < width; at++) system[term * width + at] -= ratio * system[pivot * width + at];
      }
    }
    for (let term = 0; term < TERMS; term++) {
      for (let n = 0; n < ROW; n++)
        this.waveforms[term * ROW + n] = system[term * width + TERMS + n] / system[term * width + term];
    }
  }

  /** The samples that these signs would give, for the bits `from` to `to`. */
  render(signs: Float32Array, from: number, to: number): Float32Array {
    const samples = new Float32Array((to - from) * ROW);
    const factors = new Float64Array(TERMS);
    for (let bit = from; bit < to; bit++) {
      factorsAt(signs, bit, factors);
      for (let term = 0; term < TERMS; term++) {
        for (let n = 0; n < ROW; n++) samples[(bit - from) * ROW + n] += factors[term] * this.waveforms[term * ROW + n];
      }
    }
    return samples;
  }
}
