import { LeastSquares } from "../dsp/least-squares.ts";

export interface Regression {
  coefficients: Float64Array;
  residuals: number[];
  /** Of one value, from the residuals. */
  noise: number;
  /** The standard error of a weighted sum of the coefficients, for values whose noise is 1. */
  spread(weights: readonly number[]): number;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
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
  const residuals = rows.map((row, i) => values[i] - dot(row, coefficients));
  return {
    coefficients,
    residuals,
    noise: Math.sqrt(dot(residuals, residuals) / Math.max(1, rows.length - size)),
    spread: (weights) => Math.sqrt(dot(weights, sums.solve(weights))),
  };
}
