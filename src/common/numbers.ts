export function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function toDb(powerRatio: number): number {
  return 10 * Math.log10(Math.max(powerRatio, 1e-30));
}

export function fromDb(db: number): number {
  return 10 ** (db / 10);
}

export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** At n, the sum of the first n values. */
export function runningSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let at = 0; at < values.length; at++) sums[at + 1] = sums[at] + values[at];
  return sums;
}
