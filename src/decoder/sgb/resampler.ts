import { lowPassTaps } from "../../dsp/low-pass.ts";
import { loops, scratch } from "./sample-loops.ts";
import { WORK_RATE_HZ } from "./timing.ts";

// The nearest of this many phases is used, which keeps spurs 55 dB under a signal at a quarter of the input rate.
const PHASES = 256;
const PIECE = 2048;
// For input from a quarter of the work rate to four times it.
const MAX_TAPS = 64;
const sharedTaps = scratch(2 * PHASES * MAX_TAPS);
const input = scratch(2 * (PIECE + MAX_TAPS));
const output = scratch(2 * (4 * PIECE + 1));
let loadedTaps: Float32Array | undefined;

/** Brings I/Q of any rate to the work rate. Output sample 0 is centred on input sample 0. */
export class Resampler {
  /** The whole width kept flat and free of aliases: 99 % of a burst's power, where the input is fast enough. */
  readonly widthHz: number;
  private readonly step: number;
  private readonly tapCount: number;
  private readonly taps: Float32Array;
  private readonly held: Float32Array;
  private heldCount: number;
  // The kernel rounds down, so half a phase is added once.
  private position = 0.5 / PHASES;

  constructor(inputRateHz: number) {
    this.step = inputRateHz / WORK_RATE_HZ;
    this.widthHz = Math.min(108_000, 0.85 * inputRateHz);
    const passHz = this.widthHz / 2;
    const stopHz = Math.min(inputRateHz, WORK_RATE_HZ) - passHz;
    const design = lowPassTaps({ rateHz: PHASES * inputRateHz, passHz, stopHz, rejectionDb: 58 });
    this.tapCount = 4 * Math.ceil(design.length / PHASES / 4);
    this.heldCount = this.tapCount / 2 - 1;
    this.held = new Float32Array(2 * this.tapCount);
    this.taps = new Float32Array(2 * PHASES * this.tapCount);
    for (let at = 0; at < PHASES * this.tapCount; at++) {
      const fromCentre = ((at % this.tapCount) - this.heldCount) * PHASES - Math.floor(at / this.tapCount);
      this.taps.fill(PHASES * (design[(design.length - 1) / 2 + fromCentre] ?? 0), 2 * at, 2 * at + 2);
    }
  }

  /** Hands the result to `take` in pieces, each valid only during the call. */
  push(iq: Float32Array, take: (iq: Float32Array) => void): void {
    const { step, tapCount } = this;
    if (loadedTaps !== this.taps) sharedTaps.set(this.taps);
    loadedTaps = this.taps;
    for (let from = 0; from < iq.length; from += 2 * PIECE) {
      const piece = iq.subarray(from, from + 2 * PIECE);
      input.set(this.held);
      input.set(piece, 2 * this.heldCount);
      const available = this.heldCount + piece.length / 2;
      const { position } = this;
      const count = Math.max(0, Math.ceil((available - tapCount + 1 - position) / step));
      loops.resample(
        input.byteOffset,
        position,
        step,
        count,
        sharedTaps.byteOffset,
        tapCount,
        PHASES,
        output.byteOffset,
      );
      const used = Math.floor(position + count * step);
      this.position = position + count * step - used;
      this.held.set(input.subarray(2 * used, 2 * available));
      this.heldCount = available - used;
      take(output.subarray(0, 2 * count));
    }
  }
}
