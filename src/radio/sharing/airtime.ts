// Long enough to take in one whole cycle of a beacon.
const MEMORY_S = 60;

/** How much of the last minute one band was heard. */
export class Airtime {
  private readonly heardBySecond = new Map<number, number>();
  private latestS = -Infinity;

  /** Time heard twice, as by two radios, counts once. */
  add(fromS: number, toS: number): void {
    const second = Math.floor(toS);
    const freshS = Math.max(0, toS - Math.max(fromS, this.latestS));
    this.heardBySecond.set(second, (this.heardBySecond.get(second) ?? 0) + freshS);
    this.latestS = Math.max(this.latestS, toS);
  }

  share(nowS: number): number {
    // Whole seconds, except at first, so that samples still on their way do not count as missed.
    const toS = nowS < 2 ? nowS : Math.floor(nowS - 0.5);
    let heardS = 0;
    for (const [second, lengthS] of this.heardBySecond) {
      if (second < toS - MEMORY_S) this.heardBySecond.delete(second);
      else if (second < toS) heardS += lengthS;
    }
    return toS > 0 ? Math.min(1, heardS / Math.min(MEMORY_S, toS)) : 0;
  }
}
