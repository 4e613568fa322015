import { once } from "../../../../common/once.ts";
import { ARM_BITS, CHIPS_PER_BIT } from "../spreading.ts";
import type { History } from "./history.ts";
import { sharedLoops } from "./sample-loops.ts";
import { BIT_SAMPLES, BURST_SAMPLES, type CodePeak, SAMPLES_PER_CHIP, type Timed } from "./timing.ts";
import { FRAME_STEP, GROUP, Whitener } from "./whitener.ts";

// Whitening fades in over one step of its frames.
const MARGIN = FRAME_STEP + 64;
const spanOf = (count: number): number => GROUP * Math.ceil((count + 2 * MARGIN - FRAME_STEP) / GROUP) + FRAME_STEP;
const LONGEST = 2 * spanOf(BURST_SAMPLES + BIT_SAMPLES);
const tools = once(() => ({
  whitener: new Whitener(sharedLoops()),
  plain: sharedLoops().space.allocate(LONGEST),
  white: sharedLoops().space.allocate(LONGEST),
  results: [0, 1].map(() => sharedLoops().space.allocate(2 ** 16)),
}));

// A burst is removed as whatever its chips explain in each run, at these delays. That takes neither its bits nor the
// shape of its pulses, follows its fading, and costs another burst 0.2 dB. Each round leaves a sixteenth.
const REMOVAL = { runChips: 128, taps: 16, rounds: 3 };

export interface DespreadOptions {
  firstBit: number;
  bits: number;
  /** How many chips go into one sum. */
  runChips: number;
  /** How many delays, one sample apart: a multiple of 8. The candidate's own timing is at `taps / 2`. */
  taps: number;
}

/** Up to a second of the history, whitened, and without some bursts. It is valid until the next is made. */
export class Excerpt {
  readonly loops = sharedLoops();
  private readonly from: number;
  private readonly samples: Float32Array;
  private gains: Float64Array;

  constructor(
    readonly history: History,
    from: number,
    count: number,
    without: readonly Timed[],
  ) {
    const { whitener, plain, white } = tools();
    this.from = Math.round(from) - MARGIN;
    this.samples = white.subarray(0, 2 * spanOf(count));
    const input = plain.subarray(0, this.samples.length);
    const heardShare = (first: number, last: number): number => history.heardShare(this.from + first, this.from + last);
    history.read(this.from, input);
    this.gains = whitener.whiten(input, this.samples, history.widthHz, heardShare);
    if (without.length === 0) return;
    // Interference had to go first, or removal would have spread it over the band.
    for (const burst of without) this.remove(burst);
    input.set(this.samples);
    this.gains = whitener
      .whiten(input, this.samples, history.widthHz, heardShare)
      .map((gain, n) => gain * this.gains[n]);
  }

  /** The samples from one on, in the loops' memory. */
  at(sample: number): Float32Array {
    return this.samples.subarray(2 * (sample - this.from));
  }

  /** How many times larger a signal is here than in the slice. */
  gainAt(sample: number): number {
    return this.gains[Math.floor((sample - this.from) / FRAME_STEP)] ?? 0;
  }

  /** Removes a candidate's carrier and code. For I and for Q it gives I/Q by run and delay, valid until the next call. */
  despread(
    { start, offsetHz, selfTest }: CodePeak,
    { firstBit, bits, runChips, taps }: DespreadOptions,
  ): Float32Array[] {
    const { loops } = this;
    const { plain, results } = tools();
    const count = bits * BIT_SAMPLES + taps;
    const first = start + firstBit * BIT_SAMPLES + SAMPLES_PER_CHIP / 2 - taps / 2;
    loops.mix(this.at(first), count, -offsetHz, plain);
    const runs = (bits * CHIPS_PER_BIT) / runChips;
    return results.map((result, arm) => {
      const delayed = plain.subarray(arm * SAMPLES_PER_CHIP).byteOffset;
      loops.kernel.despread(delayed, loops.chipsOf(selfTest, arm, firstBit), runs, runChips, taps, result.byteOffset);
      return result.subarray(0, 2 * runs * taps);
    });
  }

  private remove({ start, pace, offsetHz, selfTest }: Timed): void {
    const { samples, loops } = this;
    const sums = tools().results[0].byteOffset;
    const { runChips, taps, rounds } = REMOVAL;
    const count = samples.length / 2;
    const runSamples = runChips * SAMPLES_PER_CHIP;
    loops.mix(samples, count, -offsetHz, samples);
    for (let round = 0; round < rounds; round++) {
      for (let run = 0; run < (ARM_BITS * CHIPS_PER_BIT) / runChips; run++) {
        for (let arm = 0; arm < 2; arm++) {
          const centre = start + (run * runSamples) / pace + ((1 + arm) * SAMPLES_PER_CHIP) / 2;
          const first = Math.round(centre - this.from - (taps - 1) / 2);
          if (first < 0 || first + runSamples + taps > count) continue;
          const at = samples.byteOffset + 8 * first;
          const chips = loops.chipsOf(selfTest, arm, (run * runChips) / CHIPS_PER_BIT);
          loops.kernel.despread(at, chips, 1, runChips, taps, sums);
          loops.kernel.takeOut(at, chips, runChips, taps, sums);
        }
      }
    }
    loops.mix(samples, count, offsetHz, samples);
  }
}
