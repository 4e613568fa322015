import { type FilterDesign, kernel, MAX_TAPS, type Path, PIECE, PLANE_I, PLANE_Q } from "./downconverter-kernel.ts";
import { SAMPLE_BYTES, SAMPLE_FORMATS, type SampleFormat } from "./samples.ts";
import { workspace } from "./wasm.ts";

const { floats, octets } = workspace;
const PHASOR = workspace.reserve(8);
const SOURCE = workspace.reserve(2 * PIECE + 8);
const OUT = workspace.reserve(2 * PIECE + 32);
const TAPS = workspace.reserve(MAX_TAPS);

/** Any format and any filter, in float32. */
export class FloatPath implements Path {
  private readonly taps: Float32Array;
  private readonly heldI: Float32Array;
  private readonly heldQ: Float32Array;
  private held = 0;
  private turns = 0;

  constructor(private readonly design: FilterDesign) {
    const { taps, decimation } = design;
    if (taps.length > MAX_TAPS) throw new RangeError(`Decimating by ${decimation} needs two stages`);
    this.taps = new Float32Array(Math.ceil(taps.length / 8) * 8);
    this.taps.set(taps);
    this.heldI = new Float32Array(this.taps.length);
    this.heldQ = new Float32Array(this.taps.length);
  }

  reset(skippedSamples: number): void {
    this.heldI.fill(0);
    this.heldQ.fill(0);
    this.held = (this.design.taps.length - 1) / 2;
    this.turns = (skippedSamples * this.design.stepTurns) % 1;
  }

  push(bytes: Uint8Array, format: SampleFormat, gain: number, output: Float32Array): [number, number] {
    const size = SAMPLE_BYTES[format];
    const count = Math.floor(bytes.length / size);
    floats.set(this.taps, TAPS);
    floats.set(this.heldI, PLANE_I);
    floats.set(this.heldQ, PLANE_Q);
    let written = 0;
    let railed = 0;
    for (let from = 0; from < count; from += PIECE) {
      const length = Math.min(PIECE, count - from);
      octets.set(bytes.subarray(from * size, (from + length) * size), 4 * SOURCE);
      const atI = 4 * (PLANE_I + this.held);
      const atQ = 4 * (PLANE_Q + this.held);
      railed += kernel.convert(SAMPLE_FORMATS.indexOf(format), 4 * SOURCE, length, atI, atQ);
      this.mix(atI, atQ, length, gain);
      written += this.filter(this.held + length, output, written);
    }
    this.heldI.set(floats.subarray(PLANE_I, PLANE_I + this.held));
    this.heldQ.set(floats.subarray(PLANE_Q, PLANE_Q + this.held));
    return [written, railed];
  }

  private mix(atI: number, atQ: number, count: number, gain: number): void {
    if (this.design.stepTurns === 0 && gain === 1) return;
    for (let lane = 0; lane < 4; lane++) {
      const phaseRad = 2 * Math.PI * (this.turns + lane * this.design.stepTurns);
      floats[PHASOR + lane] = gain * Math.cos(phaseRad);
      floats[PHASOR + 4 + lane] = gain * Math.sin(phaseRad);
    }
    const stepRad = 8 * Math.PI * this.design.stepTurns;
    kernel.mix(atI, atQ, count, 4 * PHASOR, Math.cos(stepRad), Math.sin(stepRad));
    this.turns = (this.turns + count * this.design.stepTurns) % 1;
  }

  private filter(available: number, output: Float32Array, written: number): number {
    const count = Math.max(0, Math.floor((available - this.taps.length) / this.design.decimation) + 1);
    kernel.decimate(4 * PLANE_I, 4 * PLANE_Q, 4 * TAPS, this.taps.length, this.design.decimation, count, 4 * OUT);
    output.set(floats.subarray(OUT, OUT + 2 * count), written);
    const used = count * this.design.decimation;
    floats.copyWithin(PLANE_I, PLANE_I + used, PLANE_I + available);
    floats.copyWithin(PLANE_Q, PLANE_Q + used, PLANE_Q + available);
    this.held = available - used;
    return 2 * count;
  }
}
