/** Weighted linear least squares by the normal equations, for a handful of well-scaled terms. */
export class LeastSquares {
  private readonly rows: Float64Array[];

  constructor(private readonly size: number) {
    this.rows = Array.from({ length: size }, () => new Float64Array(size + 1));
  }

  add(terms: ArrayLike<number>, value: number, weight = 1): void {
    const { size, rows } = this;
    for (let i = 0; i < size; i++) {
      const row = rows[i];
      const weighted = weight * terms[i];
      for (let j = i; j < size; j++) row[j] += weighted * terms[j];
      row[size] += weighted * value;
    }
  }

  /** The coefficients; one that the data do not determine is 0. Given `rightSide`, the inverse matrix times that. */
  solve(rightSide?: ArrayLike<number>): Float64Array {
    const { size } = this;
    const rows = this.rows.map((row, i) => row.with(size, rightSide?.[i] ?? row[size]));
    const least = rows.map((row, i) => 1e-12 * row[i]);
    const determined = (i: number): boolean => rows[i][i] > least[i];
    for (let i = 0; i < size; i++) {
      if (!determined(i)) continue;
      for (let j = i + 1; j < size; j++) {
        const factor = rows[i][j] / rows[i][i];
        for (let k = j; k <= size; k++) rows[j][k] -= factor * rows[i][k];
      }
    }
    const solution = new Float64Array(size);
    for (let i = size - 1; i >= 0; i--) {
      let sum = rows[i][size];
      for (let j = i + 1; j < size; j++) sum -= rows[i][j] * solution[j];
      solution[i] = determined(i) ? sum / rows[i][i] : 0;
    }
    return solution;
  }
}
