import { SampleRing } from "../../../../dsp/sample-ring.ts";
import { BURST_SAMPLES, WORK_RATE_HZ } from "./timing.ts";

/** The whitener adjusts its gain once in this many samples. */
export const FRAME_STEP = 512;

// A burst, and the slack of the stages around it.
const HELD_SAMPLES = 1.15 * BURST_SAMPLES;
const HELD_FRAMES = 512;
const HELD_FLOORS = 150;

interface SampleSpan {
  from: number;
  to: number;
}

/** The last second of whitened samples, and what is needed to judge and measure them. Times are sample numbers. */
export class History {
  /** Just after the newest sample. */
  end = 0;
  private readonly ring = new SampleRing(WORK_RATE_HZ, HELD_SAMPLES / WORK_RATE_HZ);
  private readonly gains = new Float64Array(HELD_FRAMES);
  private readonly floors: (SampleSpan & { density: number })[] = [];
  private gaps: SampleSpan[] = [{ from: -Infinity, to: 0 }];

  /** Adds `FRAME_STEP` samples, in which a signal is `gain` times what it was in the slice. */
  append(iq: Float32Array, gain: number): void {
    this.gains[(this.end / FRAME_STEP) % HELD_FRAMES] = gain;
    this.ring.write(iq, this.end / WORK_RATE_HZ);
    this.end += FRAME_STEP;
  }

  addGap(from: number, to: number): void {
    this.gaps = [...this.gaps.filter((gap) => gap.to > this.end - HELD_SAMPLES), { from, to }];
  }

  /** Notes the slice's noise power per hertz. */
  addFloor(from: number, to: number, density: number): void {
    if (this.floors.push({ from, to, density }) > HELD_FLOORS) this.floors.shift();
  }

  read(from: number, out: Float32Array): void {
    this.ring.read(from / WORK_RATE_HZ, out);
  }

  /** The share of a span that was received. */
  heardShare(from: number, to: number): number {
    const missed = this.gaps.reduce(
      (sum, gap) => sum + Math.max(0, Math.min(to, gap.to) - Math.max(from, gap.from)),
      0,
    );
    return Math.max(0, 1 - missed / (to - from));
  }

  /** Whether a gap ends within a span. The carrier's phase is new after one. */
  resumes(from: number, to: number): boolean {
    return this.gaps.some((gap) => gap.to >= from && gap.to < to);
  }

  gainAt(sample: number): number {
    return sample < 0 || sample >= this.end ? 0 : this.gains[Math.floor(sample / FRAME_STEP) % HELD_FRAMES];
  }

  /** The noise density outside a span, or null if none was heard. Other bursts raise it, so a low value is taken. */
  densityOutside(from: number, to: number): number | null {
    const outside = this.floors.filter((floor) => floor.to <= from || floor.from >= to);
    return outside.map(({ density }) => density).sort((a, b) => a - b)[outside.length >> 2] ?? null;
  }
}
