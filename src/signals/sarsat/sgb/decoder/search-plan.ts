import { SEARCH_SAMPLES, SEARCH_STEP } from "./code-search.ts";
import type { EnergyGate } from "./energy-gate.ts";
import { BIT_SAMPLES, BURST_SAMPLES, STRETCH_BITS, type Stretch } from "./timing.ts";

/** Noise passes this a quarter of the time, and a burst of 29 dB-Hz 96 times in 100 (`npm run bench -- sgb`). */
export const LEAST_RISE = 0.7;
const FIRST_BIT = 22;
// The second stretch is another chance at a faint burst, and the only one where the first was lost to a wave or a gap.
// A self-test comes from close by.
const STRETCHES: readonly (Stretch & { leastRise: number })[] = [
  { firstBit: FIRST_BIT, selfTest: false, leastRise: LEAST_RISE },
  { firstBit: FIRST_BIT + STRETCH_BITS, selfTest: false, leastRise: 1.3 },
  { firstBit: FIRST_BIT, selfTest: true, leastRise: 2.4 },
];
// The bursts that one search can find are then over, but for a tenth of a second that counts for next to nothing.
const OVER_SAMPLES = SEARCH_STEP - FIRST_BIT * BIT_SAMPLES + 0.9 * BURST_SAMPLES;
// With this much there is no need to wait for the end of the burst.
const PLAIN_RISE = 4;

/** The stretches to seek in `SEARCH_SAMPLES` from one sample on. */
export interface Search {
  from: number;
  stretches: readonly Stretch[];
}

/** Decides which searches are worth making, and when. */
export class SearchPlan {
  // A burst that began before the stream is still found, to be reported as unreadable.
  private next = -SEARCH_STEP / 2;
  private pending: { from: number; stretches: typeof STRETCHES }[] = [];

  constructor(private readonly gate: EnergyGate) {}

  /** Offers `run` each search that is due by the sample `end`. One that it turns down is offered again. */
  advance(end: number, run: (search: Search) => boolean): void {
    for (; this.next + SEARCH_SAMPLES <= end; this.next += SEARCH_STEP) {
      this.pending.push({ from: this.next, stretches: STRETCHES });
    }
    for (const block of this.pending) {
      const verdicts = Object.groupBy(block.stretches, (stretch) => this.judge(block.from, stretch));
      const { seek = [], wait = [] } = verdicts;
      block.stretches = seek.length === 0 || run({ from: block.from, stretches: seek }) ? wait : [...seek, ...wait];
    }
    this.pending = this.pending.filter(({ stretches }) => stretches.length > 0);
  }

  private judge(from: number, { firstBit, leastRise }: (typeof STRETCHES)[number]): "seek" | "wait" | "skip" {
    const earliest = from - firstBit * BIT_SAMPLES;
    const rise = this.gate.rise(earliest, earliest + SEARCH_STEP);
    const isOver = this.gate.end >= from + OVER_SAMPLES;
    if (rise < (isOver ? leastRise : PLAIN_RISE)) return isOver ? "skip" : "wait";
    return "seek";
  }
}
