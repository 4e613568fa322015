import { lowPassTaps } from "../../../../dsp/low-pass.ts";

// Positions are rounded to 2 µs or less, a hundredth of a cycle at the top of the band.
const FINE_RATE_HZ = 500_000;

/** Reads a real signal between its samples, through a low-pass filter. */
export class Interpolator {
  /** How many samples either side of a position are read. */
  readonly reach: number;
  private readonly phases: number;
  private readonly taps: Float32Array;

  constructor(rateHz: number, passHz: number, stopHz: number) {
    this.phases = Math.ceil(FINE_RATE_HZ / rateHz);
    const fine = lowPassTaps({ rateHz: rateHz * this.phases, passHz, stopHz, rejectionDb: 52 });
    const middle = (fine.length - 1) / 2;
    this.reach = Math.ceil(middle / this.phases);
    const length = 2 * this.reach;
    this.taps = Float32Array.from({ length: this.phases * length }, (_, index) => {
      const fromMiddle = ((index % length) + 1 - this.reach) * this.phases - Math.floor(index / length);
      return this.phases * (fine[middle + fromMiddle] ?? 0);
    });
  }

  /** Zero where the filter would reach past either end. */
  at(samples: Float32Array, position: number): number {
    const { taps, phases, reach } = this;
    const fine = Math.round(position * phases);
    const whole = Math.floor(fine / phases);
    const first = whole + 1 - reach;
    if (first < 0 || whole + reach >= samples.length) return 0;
    const row = 2 * reach * (fine - whole * phases);
    let sum = 0;
    for (let tap = 0; tap < 2 * reach; tap++) sum += taps[row + tap] * samples[first + tap];
    return sum;
  }
}
