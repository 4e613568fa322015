import type { Figure } from "./figures.ts";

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
