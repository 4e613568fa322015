import { type FilterDesign, kernel, type Path, PIECE, PLANE_I, PLANE_Q } from "./downconverter-kernel.ts";
import type { SampleFormat } from "./samples.ts";
import { workspace } from "./wasm.ts";

// With more taps than this, their rounding would show above the filter's stopband.
const MAX_TAPS = 512;
const OSCILLATOR_ONE = 16384;
// A step of the converter after mixing, and the largest value that a sample can then have.
const STEP = 128;
const LARGEST = 128 * Math.SQRT2 * STEP;
const { floats, words, octets } = workspace;
// So many samples are copied in at once. `SOURCE` counts bytes, and `OUT` floats.
const LOAD = 4 * PIECE;
const SOURCE = 4 * workspace.reserve((LOAD + MAX_TAPS) / 2 + 8);
const OUT = workspace.reserve(LOAD + MAX_TAPS + 8);
// Each keeps one path's taps and oscillator, which are too large to copy in for every block.
const SHELVES = Array.from({ length: 16 }, () => ({
  at: workspace.reserve(PIECE + 1.5 * MAX_TAPS),
  holder: null as BytePath | null,
}));
let pathCount = 0;

/**
 * A dongle's 8-bit samples, in 16-bit arithmetic: eight products to an instruction, where floats give four. Every piece
 * is mixed from phase 0 by one table, its history included, and turned to the true phase after decimation.
 */
export class BytePath implements Path {
  private readonly taps: Int16Array;
  private readonly tapScale: number;
  private readonly table: Int16Array;
  private readonly heldBytes: Uint8Array;
  private readonly shelf = SHELVES[pathCount++ % SHELVES.length];
  private held = 0;
  /** How many of the held samples lie before the start of the stream. */
  private silent = 0;
  /** At the first held sample. */
  private turns = 0;

  static suits({ taps, decimation }: FilterDesign): boolean {
    return decimation > 1 && taps.length <= MAX_TAPS;
  }

  constructor(private readonly design: FilterDesign) {
    const { taps, stepTurns } = design;
    const tapSum = taps.reduce((sum, tap) => sum + Math.abs(tap), 0);
    this.tapScale = Math.min(32767 / Math.max(...taps), (0.99 * 2 ** 31) / (LARGEST * tapSum));
    this.taps = new Int16Array(Math.ceil(taps.length / 16) * 16);
    this.taps.set(taps.map((tap) => Math.round(tap * this.tapScale)));
    this.heldBytes = new Uint8Array(2 * this.taps.length);
    this.table = new Int16Array(2 * (PIECE + this.taps.length));
    const stepCos = Math.cos(2 * Math.PI * stepTurns);
    const stepSin = Math.sin(2 * Math.PI * stepTurns);
    for (let n = 0, cos = OSCILLATOR_ONE, sin = 0; n < this.table.length / 2; n++) {
      const at = 16 * (n >> 3) + (n & 7);
      this.table[at] = Math.round(cos);
      this.table[at + 8] = Math.round(sin);
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
  }

  reset(skippedSamples: number): void {
    this.held = this.silent = (this.design.taps.length - 1) / 2;
    this.turns = ((skippedSamples - this.held) * this.design.stepTurns) % 1;
  }

  push(bytes: Uint8Array, format: SampleFormat, gain: number, output: Float32Array): [number, number] {
    const flip = format === "cu8" ? 0x80 : 0;
    const scale = gain / (this.tapScale * STEP * (flip ? 127.5 : 128));
    if (this.shelf.holder !== this) {
      this.shelf.holder = this;
      words.set(this.taps, 2 * this.shelf.at);
      words.set(this.table, 2 * this.shelf.at + this.taps.length);
    }
    octets.set(this.heldBytes, SOURCE);
    const count = bytes.length >> 1;
    let written = 0;
    let railed = 0;
    for (let from = 0; from < count; from += LOAD) {
      const length = Math.min(LOAD, count - from);
      const available = this.held + length;
      octets.set(bytes.subarray(2 * from, 2 * (from + length)), SOURCE + 2 * this.held);
      railed += kernel.countRailed(SOURCE + 2 * this.held, 2 * length, flip);
      const made = this.filter(available, flip, scale);
      output.set(floats.subarray(OUT, OUT + 2 * made), written);
      written += 2 * made;
      this.held = available - made * this.design.decimation;
      octets.copyWithin(SOURCE, SOURCE + 2 * (available - this.held), SOURCE + 2 * available);
    }
    this.heldBytes.set(octets.subarray(SOURCE, SOURCE + 2 * this.held));
    return [written, railed];
  }

  /** From `SOURCE` to `OUT`. Returns how many samples that made. */
  private filter(available: number, flip: number, scale: number): number {
    const { decimation, stepTurns } = this.design;
    const tapCount = this.taps.length;
    const taps = 4 * this.shelf.at;
    const total = Math.max(0, Math.floor((available - tapCount) / decimation) + 1);
    for (let made = 0; made < total; ) {
      const count = Math.min(total - made, Math.floor(PIECE / decimation));
      const used = count * decimation;
      const source = SOURCE + 2 * made * decimation;
      kernel.mixBytes(source, used - decimation + tapCount, flip, taps + 2 * tapCount, 4 * PLANE_I, 4 * PLANE_Q);
      if (this.silent > 0) for (const plane of [PLANE_I, PLANE_Q]) words.fill(0, 2 * plane, 2 * plane + this.silent);
      const cos = scale * Math.cos(2 * Math.PI * this.turns);
      const sin = scale * Math.sin(2 * Math.PI * this.turns);
      kernel.decimateWords(4 * PLANE_I, 4 * PLANE_Q, taps, tapCount, decimation, count, 4 * OUT + 8 * made, cos, sin);
      made += count;
      this.silent = Math.max(0, this.silent - used);
      const turns = this.turns + used * stepTurns;
      this.turns = turns - Math.floor(turns);
    }
    return total;
  }
}
