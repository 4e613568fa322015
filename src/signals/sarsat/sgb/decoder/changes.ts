// A burst whose path fades, or breaks off, shows no steady phase to read bits against. What it still shows is where its
// bits change: whether each bit of I differs from the one before, and whether Q's differs from I's. Those need only the
// phase of the moment, and so can also be added from one burst to the next.
import { clamp } from "../../../../common/numbers.ts";
import { oddsThroughFading, predictor } from "../../shared/fading.ts";
import { ARM_BITS } from "../spreading.ts";
import { BIT_NOISE, type Symbols } from "./chip-clock.ts";
import { BIT_S } from "./timing.ts";

/** Log-odds of a change: at 2n from bit n - 1 of I to bit n, and at 2n + 1 from that to Q's as it arrived. */
export type Changes = Float32Array;

/** Each bit is despread in this many parts, which follow a path through its nulls at up to 100 Hz. */
export const PARTS = 4;
// Two bits' worth of parts, which 16 states remember.
const ORDER = 2 * PARTS;
const STATES = 16;
// The widest Doppler shifts to choose from. The least covers the carrier's own drift.
const SPREADS_HZ = [10, 30, 70, 130];
// What the whitener's changes of gain leave unpredicted, as a share of the power.
const LEAST_ERROR = 0.01;
// Where three bits have this little more power than noise they count for nothing, and from this much in full.
const PRESENT = { from: 1.1, to: 2 };
// A sliver between two gaps fits no predictor, so Q's change may go only so far against what its own energy says.
const ENERGY_SLACK = 6;

/** For Q equal to I and for Q unlike it: the path's gain times I's bit, in each part, after two bits of silence. */
function pathsOf({ re, im }: Symbols): Float64Array[] {
  const scale = Math.sqrt(PARTS / BIT_NOISE / 2);
  return [1, -1].map((sign) => {
    const path = new Float64Array(2 * ORDER + re.length);
    for (let i = 0; i < re.length; i += 2) {
      path[2 * ORDER + i] = scale * (re[i] + sign * im[i + 1]);
      path[2 * ORDER + i + 1] = scale * (im[i] - sign * re[i + 1]);
    }
    return path;
  });
}

function energyOf(path: Float64Array, bit: number): number {
  let energy = 0;
  for (let at = 2 * (ORDER + bit * PARTS), end = at + 2 * PARTS; at < end; at++) energy += path[at] * path[at];
  return energy;
}

/** For each bit, and each run of five changes that ends in its Q: what is left unexplained. I's own step has none. */
function errorsOf(paths: Float64Array[], weights: Float64Array): Float32Array {
  const errors = new Float32Array(2 * ARM_BITS * 2 * STATES);
  const path = new Float64Array(2 * (ORDER + PARTS));
  for (let bit = 0; bit < ARM_BITS; bit++) {
    for (let run = 0; run < 2 * STATES; run++) {
      for (let age = 0, sign = 1; age < 3; age++) {
        const source = paths[(run >> (2 * age)) & 1];
        for (let at = 2 * PARTS * (2 - age), end = at + 2 * PARTS; at < end; at++) {
          path[at] = sign * source[2 * PARTS * bit + at];
        }
        if ((run >> (2 * age + 1)) & 1) sign = -sign;
      }
      let sum = energyOf(paths[1 - (run & 1)], bit);
      for (let lane = 2 * ORDER; lane < path.length; lane++) {
        let error = path[lane];
        for (let lag = 1; lag <= ORDER; lag++) error -= weights[lag - 1] * path[lane - 2 * lag];
        sum += error * error;
      }
      errors[(2 * bit + 1) * 2 * STATES + run] = sum;
    }
  }
  return errors;
}

/** `parts` has `PARTS` symbols for each bit. The carrier's phase is new somewhere within each of the bits in `breaks`. */
export function readChanges(parts: Symbols, breaks: readonly number[]): Changes {
  const paths = pathsOf(parts);
  const powers = Array.from(
    { length: ARM_BITS },
    (_, bit) => (energyOf(paths[0], bit) + energyOf(paths[1], bit)) / (2 * PARTS),
  );
  const meanOf = (values: number[]): number => Math.sumPrecise(values) / values.length;
  const noiseShare = LEAST_ERROR + 1 / (2 * Math.max(0.2, meanOf(powers) - 1));
  const errors = SPREADS_HZ.map((spreadHz) => errorsOf(paths, predictor(ORDER, BIT_S / PARTS, spreadHz, noiseShare)));
  // The predictor takes noise for a faded path, and reads something even where nothing came.
  const present = powers.map((_, bit) => {
    const power = Math.min(meanOf(powers.slice(Math.max(0, bit - 2), bit + 1)), meanOf(powers.slice(bit, bit + 3)));
    return clamp((power - PRESENT.from) / (PRESENT.to - PRESENT.from), 0, 1);
  });
  const changes = oddsThroughFading(errors, STATES, 2 * PARTS).map((odds, n) => {
    const bit = n >> 1;
    if (n === 2 * bit) return odds * Math.min(present[bit], present[bit - 1] ?? 0);
    const byEnergy = energyOf(paths[1], bit) - energyOf(paths[0], bit);
    return clamp(odds, Math.min(0, byEnergy - ENERGY_SLACK), Math.max(0, byEnergy + ENERGY_SLACK)) * present[bit];
  });
  for (const bit of breaks) changes[2 * bit] = changes[2 * bit + 2] = 0;
  return changes;
}
