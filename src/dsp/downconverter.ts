import { BytePath } from "./byte-path.ts";
import type { FilterDesign, Path } from "./downconverter-kernel.ts";
import { FloatPath } from "./float-path.ts";
import { lowPassTaps } from "./low-pass.ts";
import { SAMPLE_BYTES, type SampleFormat } from "./samples.ts";

// The output rate over the passband. Lower saves work downstream and costs taps here.
const MIN_OVERSAMPLING = 1.3;

export interface DownconverterOptions {
  inputRateHz: number;
  /** The input frequency that comes out at 0 Hz. */
  offsetHz: number;
  /** The whole width kept flat and free of aliases. */
  widthHz: number;
  /** By default, the most that the width allows. */
  decimation?: number;
}

export function decimationFor(inputRateHz: number, widthHz: number): number {
  return Math.max(1, Math.floor(inputRateHz / (widthHz * MIN_OVERSAMPLING)));
}

/** Converts, mixes and decimates a stream. Output sample n is centred on input sample n × decimation. */
export class Downconverter {
  readonly rateHz: number;
  readonly decimation: number;
  /** The share of the last push's I and Q values that were at the converter's rails. */
  clippedShare = 0;
  private readonly design: FilterDesign;
  private readonly floatPath: FloatPath;
  private bytePath: BytePath | undefined;
  /** The one that holds the stream's history. */
  private path: Path | null = null;
  private position = 0;
  private output = new Float32Array(0);

  constructor({ inputRateHz, offsetHz, widthHz, decimation }: DownconverterOptions) {
    this.decimation = decimation ?? decimationFor(inputRateHz, widthHz);
    this.rateHz = inputRateHz / this.decimation;
    const taps =
      this.decimation === 1
        ? Float32Array.of(1)
        : lowPassTaps({ rateHz: inputRateHz, passHz: widthHz / 2, stopHz: this.rateHz - widthHz / 2 });
    this.design = { taps, decimation: this.decimation, stepTurns: -offsetHz / inputRateHz };
    this.floatPath = new FloatPath(this.design);
  }

  /** Starts a new stream, whose oscillator has turned through `skippedSamples` already. */
  reset(skippedSamples = 0): void {
    this.path = null;
    this.position = skippedSamples;
  }

  /** Returns interleaved I/Q, times `gain`, in a buffer that the next push reuses. */
  push(bytes: Uint8Array, format: SampleFormat, gain = 1): Float32Array {
    const count = Math.floor(bytes.length / SAMPLE_BYTES[format]);
    const room = 2 * (Math.ceil(count / this.decimation) + 1);
    if (this.output.length < room) this.output = new Float32Array(room);
    const path = this.pathFor(format);
    if (path !== this.path) path.reset(this.position);
    this.path = path;
    this.position += count;
    const [written, railed] = path.push(bytes, format, gain, this.output);
    this.clippedShare = count > 0 ? railed / (2 * count) : 0;
    return this.output.subarray(0, written);
  }

  private pathFor(format: SampleFormat): Path {
    if (SAMPLE_BYTES[format] > 2 || !BytePath.suits(this.design)) return this.floatPath;
    this.bytePath ??= new BytePath(this.design);
    return this.bytePath;
  }
}
