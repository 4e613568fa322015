// Reads bits through a path that changes too fast for any carrier to be followed. Each piece of a bit is predicted from
// those before it, along every way through the bits.
import { median } from "../../../common/numbers.ts";
import { LeastSquares } from "../../../dsp/least-squares.ts";
import { bitOdds } from "../../../dsp/trellis.ts";

// Errors follow Student's t, so that a click or a jump of phase costs only its own bit.
const FREEDOM = 8;
// A fade spoils neighbouring bits together, and the decoder takes each for separate evidence.
const INDEPENDENT_SHARE = 0.8;

/** The weights of the last pieces, latest first, that best predict a path with an even spread of Doppler shifts. */
export function predictor(order: number, pieceS: number, spreadHz: number, noiseShare: number): Float64Array {
  const sums = new LeastSquares(order);
  const each = (term: (lag: number) => number): number[] => Array.from({ length: order }, (_, n) => term(n + 1));
  for (let n = 1; n <= order; n++) {
    const stepRad = (2 * Math.PI * spreadHz * pieceS * (2 * n - 1)) / (2 * order - 1);
    const [cosines, sines] = [Math.cos, Math.sin].map((part) => each((lag) => part(lag * stepRad)));
    const noise = each((lag) => Number(lag === n));
    sums.add(cosines, 1, 1 / order);
    sums.add(sines, 0, 1 / order);
    sums.add(noise, 0, noiseShare);
  }
  return sums.solve();
}

/** What the best run leaves in a typical bit, of those that have any samples. */
function usualError(errors: Float32Array, runs: number): number {
  const least = Array.from({ length: errors.length / runs }, (_, bit) =>
    Math.min(...errors.subarray(bit * runs, (bit + 1) * runs)),
  );
  return median(least.filter((error) => error > 0)) || 1;
}

/**
 * Each bit's log-odds of being a one, by the predictor that fits best. A predictor's errors are laid out as `bitOdds` takes
 * likelihoods, and each is the sum of so many complex `values`, squared.
 */
export function oddsThroughFading(byPredictor: Float32Array[], states: number, values: number): Float32Array {
  const [{ errors, usual }] = byPredictor
    .map((errors) => ({ errors, usual: usualError(errors, 2 * states) }))
    .sort((a, b) => a.usual - b.usual);
  const scale = (values - 0.5) / (FREEDOM * usual);
  const likelihoods = Float64Array.from(errors, (error) => (1 + scale * error) ** -(FREEDOM + values));
  return bitOdds(likelihoods, states, 0).map((odds) => INDEPENDENT_SHARE * odds);
}
