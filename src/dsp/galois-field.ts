/** The arithmetic of GF(2ⁿ), up to bytes, in which BCH and Reed-Solomon codes find their errors. */
export class GaloisField {
  /** Twice over, so that a sum of two logarithms needs no remainder. */
  private readonly powers: Uint8Array;
  private readonly logs: Uint8Array;

  constructor(polynomial: number) {
    const size = 2 ** Math.floor(Math.log2(polynomial));
    this.powers = new Uint8Array(2 * (size - 1));
    this.logs = new Uint8Array(size);
    for (let log = 0, power = 1; log < size - 1; log++) {
      this.powers[log] = this.powers[log + size - 1] = power;
      this.logs[power] = log;
      power = 2 * power >= size ? (2 * power) ^ polynomial : 2 * power;
    }
  }

  /** α^`log`, which may be negative. */
  power(log: number): number {
    const order = this.logs.length - 1;
    return this.powers[(log % order) + order];
  }

  times(a: number, b: number): number {
    return a && b ? this.powers[this.logs[a] + this.logs[b]] : 0;
  }

  over(a: number, b: number): number {
    return this.times(a, this.power(-this.logs[b]));
  }

  /** `terms` has the highest power first, and `x` is not 0. */
  valueAt(terms: ArrayLike<number>, x: number): number {
    const { powers, logs } = this;
    let sum = 0;
    for (let n = 0, log = logs[x]; n < terms.length; n++) sum = (sum && powers[logs[sum] + log]) ^ terms[n];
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
