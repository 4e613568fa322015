import { lowPassTaps } from "./low-pass.ts";
import kernelPath from "./resampler.wasm" with { type: "file" };
import { workspace } from "./wasm.ts";

interface Kernel {
  resample(
    source: number,
    first: number,
    step: number,
    count: number,
    taps: number,
    tapCount: number,
    phases: number,
    out: number,
  ): void;
  filter(source: number, count: number, taps: number, tapCount: number, out: number): void;
}

// The nearest of this many phases is used, which keeps spurs 55 dB under a signal at a quarter of the input rate.
const PHASES = 256;
const PIECE = 2048;
const MAX_TAPS = 512;
const MAX_GROWTH = 8;

// All instances share this scratch memory.
const TAPS = workspace.reserve(2 * PHASES * MAX_TAPS);
const OWN_TAPS = workspace.reserve(MAX_TAPS);
const input = workspace.allocate(2 * (PIECE + MAX_TAPS));
const output = workspace.allocate(2 * (MAX_GROWTH * PIECE + 2));
const kernel = workspace.load<Kernel>(kernelPath);
const { floats } = workspace;

export interface ResamplerOptions {
  inputRateHz: number;
  outputRateHz: number;
  /** The whole width kept flat and free of aliases. It must be less than both rates. */
  widthHz: number;
}

const designs = new Map<string, Float32Array>();
let loadedTaps: Float32Array | undefined;

/** One row for each phase, with each tap twice: for I and for Q. */
function design({ inputRateHz, outputRateHz, widthHz }: ResamplerOptions): Float32Array {
  const passHz = widthHz / 2;
  const stopHz = Math.min(inputRateHz, outputRateHz) - passHz;
  const taps = lowPassTaps({ rateHz: PHASES * inputRateHz, passHz, stopHz, rejectionDb: 58 });
  const tapCount = 4 * Math.ceil(taps.length / PHASES / 4);
  if (tapCount > MAX_TAPS || outputRateHz > MAX_GROWTH * inputRateHz) {
    throw new RangeError(`Resampling ${inputRateHz} to ${outputRateHz} needs two stages`);
  }
  const rows = new Float32Array(2 * PHASES * tapCount);
  for (let at = 0; at < PHASES * tapCount; at++) {
    const fromCentre = ((at % tapCount) - tapCount / 2 + 1) * PHASES - Math.floor(at / tapCount);
    rows[2 * at] = rows[2 * at + 1] = PHASES * (taps[(taps.length - 1) / 2 + fromCentre] ?? 0);
  }
  return rows;
}

/** Fills `out` with I/Q through real taps, the first of which lies on each sample in turn. */
export function filterInto(out: Float32Array, iq: Float32Array, taps: Float32Array): void {
  floats.set(taps, OWN_TAPS);
  for (let done = 0; done < out.length; done += 2 * PIECE) {
    const values = Math.min(2 * PIECE, out.length - done);
    input.set(iq.subarray(done, done + values + 2 * taps.length));
    kernel.filter(input.byteOffset, values / 2, 4 * OWN_TAPS, taps.length, output.byteOffset);
    out.set(output.subarray(0, values), done);
  }
}

/** Changes the rate of interleaved I/Q by any ratio. Output sample 0 is centred on input sample 0. */
export class Resampler {
  private readonly taps: Float32Array;
  private readonly tapCount: number;
  private readonly step: number;
  private readonly held: Float32Array;
  private heldCount = 0;
  private position = 0;

  constructor(options: ResamplerOptions) {
    const key = `${options.inputRateHz} ${options.outputRateHz} ${options.widthHz}`;
    this.taps = designs.getOrInsertComputed(key, () => design(options));
    this.tapCount = this.taps.length / 2 / PHASES;
    this.step = options.inputRateHz / options.outputRateHz;
    this.held = new Float32Array(2 * this.tapCount);
    this.reset();
  }

  /** Output sample 0 will lie this fraction of a sample after input sample 0. */
  reset(fraction = 0): void {
    this.held.fill(0);
    this.heldCount = this.tapCount / 2 - 1;
    // The kernel rounds down, so half a phase is added once.
    this.position = fraction + 0.5 / PHASES;
  }

  /** Hands the result to `take` in pieces, each valid only during the call. */
  push(iq: Float32Array, take: (iq: Float32Array) => void): void {
    const { taps, tapCount } = this;
    for (let from = 0; from < iq.length; from += 2 * PIECE) {
      const piece = iq.subarray(from, from + 2 * PIECE);
      if (loadedTaps !== taps) floats.set(taps, TAPS);
      loadedTaps = taps;
      input.set(this.held);
      input.set(piece, 2 * this.heldCount);
      const available = this.heldCount + piece.length / 2;
      const count = Math.max(0, Math.ceil((available - tapCount + 1 - this.position) / this.step));
      kernel.resample(input.byteOffset, this.position, this.step, count, 4 * TAPS, tapCount, PHASES, output.byteOffset);
      const used = Math.floor(this.position + count * this.step);
      this.position += count * this.step - used;
      this.held.set(input.subarray(2 * used, 2 * available));
      this.heldCount = available - used;
      take(output.subarray(0, 2 * count));
    }
  }
}
