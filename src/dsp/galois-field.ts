/** The arithmetic of GF(2ⁿ), in which BCH and Reed-Solomon codes find their errors. */
export class GaloisField {
  private readonly powers: number[] = [];
  private readonly logs: number[] = [];

  constructor(polynomial: number) {
    const size = 2 ** Math.floor(Math.log2(polynomial));
    for (let log = 0, power = 1; log < size - 1; log++) {
      this.powers[log] = power;
      this.logs[power] = log;
      power = 2 * power >= size ? (2 * power) ^ polynomial : 2 * power;
    }
  }

  /** α^`log`, which may be negative. */
  power(log: number): number {
    return this.powers.at(log % this.powers.length) as number;
  }

  times(a: number, b: number): number {
    return a && b ? this.powers[(this.logs[a] + this.logs[b]) % this.powers.length] : 0;
  }

  over(a: number, b: number): number {
    return this.times(a, this.power(-this.logs[b]));
  }

  /** `terms` has the highest power first. */
  valueAt(terms: ArrayLike<number>, x: number): number {
    let sum = 0;
    for (let index = 0; index < terms.length; index++) sum = this.times(sum, x) ^ terms[index];
    return sum;
  }

  /** Berlekamp-Massey. Read highest power first, the result has a root for the place of each error. */
  errorLocator(syndromes: number[]): number[] {
    let locator = [1];
    let previous = [1];
    for (let step = 0; step < syndromes.length; step++) {
      previous = [0, ...previous];
      const miss = locator.reduce((sum, term, index) => sum ^ this.times(term, syndromes[step - index]), 0);
      if (miss === 0) continue;
      const longer = previous.length > locator.length ? previous : locator;
      const next = longer.map((_, index) => (locator[index] ?? 0) ^ this.times(previous[index] ?? 0, miss));
      if (longer === previous) previous = locator.map((term) => this.over(term, miss));
      locator = next;
    }
    return locator;
  }
}
