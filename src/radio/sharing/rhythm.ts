import type { Interval } from "../../signals/event-type.ts";

// For a beacon a little outside its limits, and for the time it takes to notice a burst.
const MARGIN_S = 0.3;
// No beacon repeats sooner, and a longer interval follows a miss.
const LEARNED_S: Interval = [4, 90];
const REMEMBERED_INTERVALS = 3;

/** When one beacon's next burst may start. A window that passes in silence leaves the later ones to try. */
export class Rhythm {
  private intervalsS: number[] = [];
  private windows: readonly Interval[];

  constructor(
    private readonly standard: readonly Interval[],
    private lastS: number,
  ) {
    this.windows = standard;
  }

  get expiresS(): number {
    return this.lastS + Math.max(...this.windows.map(([, toS]) => toS)) + MARGIN_S;
  }

  hear(startS: number): void {
    const intervalS = startS - this.lastS;
    this.lastS = Math.max(this.lastS, startS);
    if (intervalS < LEARNED_S[0] || intervalS > LEARNED_S[1]) return;
    this.intervalsS = [...this.intervalsS, intervalS].slice(-REMEMBERED_INTERVALS);
    this.windows = this.learn();
  }

  isDue(fromS: number, toS: number): boolean {
    return this.windows.some(
      ([earliestS, latestS]) => toS >= this.lastS + earliestS - MARGIN_S && fromS <= this.lastS + latestS + MARGIN_S,
    );
  }

  private learn(): readonly Interval[] {
    const { standard } = this;
    const shortestS = Math.min(...this.intervalsS);
    const longestS = Math.max(...this.intervalsS);
    const rung = standard.findIndex(
      ([fromS, toS]) => shortestS > fromS - MARGIN_S / 2 && shortestS < toS + MARGIN_S / 2,
    );
    // One interval of 53 s may still be a beacon at the edge of the usual spread.
    const steady = this.intervalsS.length > 1 && longestS - shortestS < MARGIN_S;
    const exact = rung >= 0 && standard[rung][0] === standard[rung][1];
    if (rung >= 0) return standard.slice(exact && !steady ? rung - 1 : rung);
    const own = [1, 2, 3].map((count): Interval => [count * shortestS, count * (steady ? longestS : shortestS)]);
    return steady ? own : [...own, ...standard];
  }
}
