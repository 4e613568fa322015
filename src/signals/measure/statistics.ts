import { LeastSquares } from "../../dsp/least-squares.ts";
import type { Figure } from "./measurement.ts";

/** Standard deviations in a 95 % interval. */
export const COVERAGE = 1.96;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of a sample; 0 for a single value. */
export function deviation(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - middle) ** 2, 0) / Math.max(1, values.length - 1));
}

/** Student's t for 95 %, within 5 % from two degrees of freedom up. */
export function student(freedom: number): number {
  return freedom < 2 ? 12.7 : COVERAGE + 2.4 / freedom + 4 / freedom ** 2;
}

/** The weighted mean of repeated measurements. Those in doubt are used only when there are no others. */
export function pool(figures: readonly Figure[]): Figure {
  const sure = figures.filter(({ doubt }) => !doubt);
  const used = sure.length > 0 ? sure : figures;
  const weights = used.map(({ uncertainty }) => 1 / (uncertainty ** 2 + 1e-18));
  const total = weights.reduce((sum, weight) => sum + weight);
  const value =
    used[0].value + used.reduce((sum, each, i) => sum + weights[i] * (each.value - used[0].value), 0) / total;
  const scatter = used.reduce((sum, each, i) => sum + weights[i] * (each.value - value) ** 2, 0) / total;
  const best = used[weights.indexOf(weights.reduce((most, weight) => Math.max(most, weight)))];
  // Part of each uncertainty is the method's own, and does not average away.
  const least = Math.max(Math.sqrt(1 / total), best.uncertainty / 2);
  const uncertainty = Math.max(least, COVERAGE * Math.sqrt(scatter / Math.max(1, used.length - 1)));
  return { value, uncertainty, doubt: best.doubt };
}

export interface Regression {
  coefficients: Float64Array;
  residuals: number[];
  /** Of one value, from the residuals. */
  noise: number;
  /** The standard error of a weighted sum of the coefficients, for values whose noise is 1. */
  spread(weights: readonly number[]): number;
}

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Fits `values` as a weighted sum of each row's terms. */
export function regress(rows: readonly number[][], values: readonly number[]): Regression {
  const size = rows[0].length;
  const sums = new LeastSquares(size);
  for (let i = 0; i < rows.length; i++) sums.add(rows[i], values[i]);
  const coefficients = sums.solve();
  const residuals = rows.map((row, i) => values[i] - innerProduct(row, coefficients));
  return {
    coefficients,
    residuals,
    noise: Math.sqrt(innerProduct(residuals, residuals) / Math.max(1, rows.length - size)),
    spread: (weights) => Math.sqrt(innerProduct(weights, sums.solve(weights))),
  };
}
