import kernelPath from "./downconverter.wasm" with { type: "file" };
import { lowPassTaps } from "./low-pass.ts";
import { SAMPLE_BYTES, SAMPLE_FORMATS, type SampleFormat } from "./samples.ts";
import { loadKernel } from "./wasm.ts";

interface Kernel {
  convert(format: number, source: number, count: number, outI: number, outQ: number): number;
  mix(atI: number, atQ: number, count: number, phasor: number, stepCos: number, stepSin: number): void;
  decimate(i: number, q: number, taps: number, tapCount: number, step: number, count: number, out: number): void;
}

// Short enough to stay in a Pi's cache, and for a float32 oscillator to keep its amplitude within 1e-4.
const PIECE = 4096;
const MAX_TAPS = 32768;
// The output rate over the passband. Lower saves work downstream and costs taps here.
const MIN_OVERSAMPLING = 1.3;

// All instances share one scratch memory, laid out here in floats.
const PLANE = MAX_TAPS + PIECE + 8;
const PHASOR = 0;
const SOURCE = 8;
const OUT = SOURCE + 2 * PIECE + 8;
const TAPS = OUT + 2 * PIECE + 32;
const PLANE_I = TAPS + MAX_TAPS;
const PLANE_Q = PLANE_I + PLANE;
const kernel = loadKernel<Kernel>(kernelPath, 4 * (PLANE_Q + PLANE));
const floats = new Float32Array(kernel.memory.buffer);
const octets = new Uint8Array(kernel.memory.buffer);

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
  private readonly taps: Float32Array;
  private readonly delay: number;
  private readonly stepTurns: number;
  private readonly heldI: Float32Array;
  private readonly heldQ: Float32Array;
  private held = 0;
  private turns = 0;
  private output = new Float32Array(0);

  constructor({ inputRateHz, offsetHz, widthHz, decimation }: DownconverterOptions) {
    this.decimation = decimation ?? decimationFor(inputRateHz, widthHz);
    this.rateHz = inputRateHz / this.decimation;
    this.stepTurns = -offsetHz / inputRateHz;
    const design =
      this.decimation === 1
        ? Float32Array.of(1)
        : lowPassTaps({ rateHz: inputRateHz, passHz: widthHz / 2, stopHz: this.rateHz - widthHz / 2 });
    if (design.length > MAX_TAPS) throw new RangeError(`Decimating by ${this.decimation} needs two stages`);
    this.taps = new Float32Array(Math.ceil(design.length / 8) * 8);
    this.taps.set(design);
    this.delay = (design.length - 1) / 2;
    this.heldI = new Float32Array(this.taps.length);
    this.heldQ = new Float32Array(this.taps.length);
    this.reset();
  }

  /** Starts a new stream, whose oscillator has turned through `skippedSamples` already. */
  reset(skippedSamples = 0): void {
    this.heldI.fill(0);
    this.heldQ.fill(0);
    this.held = this.delay;
    this.turns = (skippedSamples * this.stepTurns) % 1;
  }

  /** Returns interleaved I/Q, times `gain`, in a buffer that the next push reuses. */
  push(bytes: Uint8Array, format: SampleFormat, gain = 1): Float32Array {
    const size = SAMPLE_BYTES[format];
    const count = Math.floor(bytes.length / size);
    const room = 2 * (Math.ceil(count / this.decimation) + 1);
    if (this.output.length < room) this.output = new Float32Array(room);
    floats.set(this.taps, TAPS);
    floats.set(this.heldI, PLANE_I);
    floats.set(this.heldQ, PLANE_Q);
    let written = 0;
    let clipped = 0;
    for (let from = 0; from < count; from += PIECE) {
      const length = Math.min(PIECE, count - from);
      octets.set(bytes.subarray(from * size, (from + length) * size), 4 * SOURCE);
      const atI = 4 * (PLANE_I + this.held);
      const atQ = 4 * (PLANE_Q + this.held);
      clipped += kernel.convert(SAMPLE_FORMATS.indexOf(format), 4 * SOURCE, length, atI, atQ);
      this.mix(atI, atQ, length, gain);
      written += this.filter(this.held + length, written);
    }
    this.heldI.set(floats.subarray(PLANE_I, PLANE_I + this.held));
    this.heldQ.set(floats.subarray(PLANE_Q, PLANE_Q + this.held));
    this.clippedShare = count > 0 ? clipped / (2 * count) : 0;
    return this.output.subarray(0, written);
  }

  private mix(atI: number, atQ: number, count: number, gain: number): void {
    if (this.stepTurns === 0 && gain === 1) return;
    for (let lane = 0; lane < 4; lane++) {
      const phaseRad = 2 * Math.PI * (this.turns + lane * this.stepTurns);
      floats[PHASOR + lane] = gain * Math.cos(phaseRad);
      floats[PHASOR + 4 + lane] = gain * Math.sin(phaseRad);
    }
    const stepRad = 8 * Math.PI * this.stepTurns;
    kernel.mix(atI, atQ, count, 4 * PHASOR, Math.cos(stepRad), Math.sin(stepRad));
    this.turns = (this.turns + count * this.stepTurns) % 1;
  }

  private filter(available: number, written: number): number {
    const count = Math.max(0, Math.floor((available - this.taps.length) / this.decimation) + 1);
    kernel.decimate(4 * PLANE_I, 4 * PLANE_Q, 4 * TAPS, this.taps.length, this.decimation, count, 4 * OUT);
    this.output.set(floats.subarray(OUT, OUT + 2 * count), written);
    const used = count * this.decimation;
    floats.copyWithin(PLANE_I, PLANE_I + used, PLANE_I + available);
    floats.copyWithin(PLANE_Q, PLANE_Q + used, PLANE_Q + available);
    this.held = available - used;
    return 2 * count;
  }
}
