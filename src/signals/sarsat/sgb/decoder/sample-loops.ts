import { once } from "../../../../common/once.ts";
import { Workspace } from "../../../../dsp/wasm.ts";
import { ARM_CHIPS, CHIPS_PER_BIT, spreadingCode } from "../spreading.ts";
import kernelPath from "./sample-loops.wasm" with { type: "file" };
import { WORK_RATE_HZ } from "./timing.ts";

interface Kernel {
  blank(samples: number, count: number, limit: number): number;
  weigh(source: number, weights: number, count: number, scaleI: number, scaleQ: number, out: number): void;
  addPowers(source: number, count: number, out: number, totals: number): void;
  addConjugate(source: number, count: number, target: number): void;
  mix(
    source: number,
    count: number,
    turns: number,
    period: number,
    stepCos: number,
    stepSin: number,
    out: number,
  ): void;
  despread(samples: number, chips: number, runs: number, runChips: number, taps: number, out: number): void;
  takeOut(samples: number, chips: number, runChips: number, taps: number, sums: number): void;
  screen(
    samples: number,
    chipsI: number,
    chipsQ: number,
    bits: number,
    stepRad: number,
    side: number,
    shiftRad: number,
    room: number,
  ): number;
}

const PERIOD = 64;

/** The loops, and the memory that all of a thread's second-generation decoders share. Nothing of theirs is kept in it. */
export class Loops {
  readonly space = new Workspace(12_000_000);
  readonly kernel = this.space.load<Kernel>(kernelPath);
  /** For `screen`. */
  readonly room = this.space.allocate(1024);
  private readonly turns = this.space.allocate(2 * PERIOD);
  private readonly codes = [0, 1].map(() => [0, 1].map(() => this.space.allocate(ARM_CHIPS)));

  /** Moves `count` samples up in frequency. */
  mix(source: Float32Array, count: number, byHz: number, out: Float32Array): void {
    const { turns } = this;
    const stepRad = (2 * Math.PI * byHz) / WORK_RATE_HZ;
    for (let n = 0; n < PERIOD; n++) {
      turns[2 * n] = Math.cos(n * stepRad);
      turns[2 * n + 1] = Math.sin(n * stepRad);
    }
    const [cos, sin] = [Math.cos(PERIOD * stepRad), Math.sin(PERIOD * stepRad)];
    this.kernel.mix(source.byteOffset, count, turns.byteOffset, PERIOD, cos, sin, out.byteOffset);
  }

  /** Where one arm's chips lie, from a bit on. */
  chipsOf(selfTest: boolean, arm: number, bit: number): number {
    const chips = this.codes[Number(selfTest)][arm];
    if (chips[0] === 0) chips.set(spreadingCode(selfTest)[arm]);
    return chips.byteOffset + 4 * CHIPS_PER_BIT * bit;
  }
}

/** A thread that searches for nothing never makes them, nor anything else in their memory. */
export const sharedLoops = once(() => new Loops());
