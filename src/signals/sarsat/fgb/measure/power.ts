import { runningSums } from "../../../../common/numbers.ts";
import { endOf, Integral } from "../../../../dsp/baseband.ts";
import type { Figure } from "../../../measure/measurement.ts";
import { COVERAGE, deviation, mean } from "../../../measure/statistics.ts";
import type { BurstSamples } from "./samples.ts";

const halfCosine = (x: number): number => 0.5 - 0.5 * Math.cos(Math.PI * x);

/** The ways that power may go from 0 to 1, as `x` does. */
const RAMPS: ((x: number) => number)[] = [
  (x) => x,
  (x) => x ** 2,
  halfCosine,
  (x) => halfCosine(x) ** 2,
  (x) => ((1 - Math.exp(-5 * x)) / (1 - Math.exp(-5))) ** 2,
];
// T.001 allows 5 ms from 10 % to 90 %, which is up to 11 ms from end to end.
const RAMP_LENGTHS_MS = [0.05, 0.2, 0.4, 0.6, 0.8, 1, 1.3, 1.6, 2, 2.5, 3, 3.7, 4.5, 5.5, 6.7, 8, 9.5, 11];
const BIN_S = 100e-6;
const REACH_BINS = 100;
const PLATEAU_BINS = 150;
// What binning, and a ramp of another shape, leave however strong the signal.
const METHOD_BINS = 0.45;
// No real ramp is one of these exactly.
const MISFIT = 0.02;
const LEAST_QUIET_S = 0.001;

interface Template {
  /** The power in each bin of the ramp. */
  bins: number[];
  /** Where it passes 90 %, in bins. */
  ninety: number;
}

const TEMPLATES: Template[] = RAMPS.flatMap((ramp) => {
  let x = 0;
  while (ramp(x) < 0.9) x += 0.002;
  return RAMP_LENGTHS_MS.map((lengthMs) => {
    const length = lengthMs / 1000 / BIN_S;
    const bins = Array.from({ length: Math.ceil(length) }, (_, bin) => ramp(Math.min(1, (bin + 0.5) / length)));
    return { bins, ninety: x * length };
  });
});

/**
 * Where levels that go from 0 to 1 pass 0.9, in bins. Every ramp is tried at every place and weighed by its likelihood,
 * so that the uncertainty covers what a weak signal leaves unknown of the ramp's shape.
 */
function ninetyPercent(levels: readonly number[], noise: number, step: number): Figure {
  // What the bins before and after a ramp add to its squared error.
  const errorIfOff = runningSums(levels.map((level) => level ** 2));
  const errorIfOn = runningSums(levels.map((level) => (level - 1) ** 2));
  const places: number[] = [];
  const errors: number[] = [];
  let least = Infinity;
  const hopeless = 20 * (noise ** 2 + MISFIT ** 2);
  const slack = 3 + Math.ceil(40 * noise ** 2);
  for (const { bins, ninety } of TEMPLATES) {
    const last = Math.min(levels.length - bins.length, Math.round(step - 0.1 * bins.length) + slack);
    for (let first = Math.max(0, Math.round(step - 0.75 * bins.length) - slack); first <= last; first++) {
      let error = errorIfOff[first] + errorIfOn[levels.length] - errorIfOn[first + bins.length];
      for (let bin = 0; bin < bins.length && error < least + hopeless; bin++) {
        const miss = levels[first + bin] - bins[bin];
        error += miss * miss;
      }
      if (error >= least + hopeless) continue;
      least = Math.min(least, error);
      places.push(first + ninety);
      errors.push(error);
    }
  }
  const variance = Math.max(noise ** 2, least / levels.length) + MISFIT ** 2;
  const weights = errors.map((error) => Math.exp((least - error) / (2 * variance)));
  const expectation = (of: (place: number) => number): number =>
    mean(places.map((place, i) => weights[i] * of(place))) / mean(weights);
  const value = expectation((place) => place);
  return { value, uncertainty: COVERAGE * Math.sqrt(expectation((place) => (place - value) ** 2) + METHOD_BINS ** 2) };
}

/** A burst's power against time. */
export class PowerProfile {
  private readonly power: Integral;
  /** Noise and interference. */
  private readonly floor: number;

  /** The plain carrier is known to be on for a while before `carrierEndS`. */
  constructor(
    private readonly samples: BurstSamples,
    carrierEndS: number,
  ) {
    const { iq, rateHz, startS } = samples;
    const powers = new Float32Array(iq.length / 2);
    for (let n = 0; n < powers.length; n++) powers[n] = iq[2 * n] * iq[2 * n] + iq[2 * n + 1] * iq[2 * n + 1];
    this.power = new Integral(samples, powers, 1);
    // A plain carrier cancels between samples a little apart.
    const lag = 2 * Math.ceil(rateHz / 5000);
    const to = 2 * Math.floor((carrierEndS - 0.001 - startS) * rateHz);
    const from = Math.max(lag, to - 2 * Math.round(0.04 * rateHz));
    let change = 0;
    for (let at = from; at < to; at++) change += (iq[at] - iq[at - lag]) ** 2;
    this.floor = change / (to - from);
  }

  /** Roughly where the power ends, going one way from a time when it is on. Fades do not end it. */
  boundaryS(onS: number, direction: 1 | -1): number {
    const level = this.power.mean(onS - 0.01, 0.02) - this.floor;
    const threshold = this.floor + level * (level > 3 * this.floor ? 0.15 : 0.4);
    const lastS = endOf(this.samples);
    let [sum, most, boundaryS] = [0, 0, onS];
    for (let timeS = onS; timeS > this.samples.startS && timeS < lastS; timeS += direction * BIN_S) {
      // Capped, so that a later and stronger signal cannot draw the boundary to itself.
      sum += Math.min(this.power.mean(timeS - BIN_S / 2, BIN_S), 3 * threshold) - threshold;
      if (sum > most) [most, boundaryS] = [sum, timeS];
      else if (most - sum > 200 * (threshold - this.floor)) break;
    }
    return boundaryS;
  }

  /** When the power passes 90 % near a boundary; null if the samples do not reach the quiet beyond it. */
  ninetyPercentS(boundaryS: number, direction: 1 | -1): Figure | null {
    const quietS = direction > 0 ? endOf(this.samples) - boundaryS : boundaryS - this.samples.startS;
    if (quietS < LEAST_QUIET_S) return null;
    const outside = Math.min(REACH_BINS, Math.floor(quietS / BIN_S));
    const timeOf = (bin: number): number => boundaryS - direction * (bin - outside) * BIN_S;
    const powers = Array.from(
      { length: outside + REACH_BINS + PLATEAU_BINS },
      (_, bin) => this.power.mean(timeOf(bin + 0.5) - BIN_S / 2, BIN_S) - this.floor,
    );
    const plateau = powers.splice(-PLATEAU_BINS);
    const full = mean(plateau);
    const levels = powers.map((power) => power / full);
    const { value, uncertainty } = ninetyPercent(levels, deviation(plateau) / full, outside);
    return { value: timeOf(value), uncertainty: uncertainty * BIN_S };
  }
}
