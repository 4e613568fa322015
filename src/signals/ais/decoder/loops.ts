import { workspace } from "../../../dsp/wasm.ts";
import kernelPath from "./loops.wasm" with { type: "file" };

interface Kernel {
  runTrellis(
    iq: number,
    bits: number,
    known: number,
    knownBits: number,
    decay: number,
    waves: number,
    paths: number,
    next: number,
    margins: number,
  ): number;
  strip(iq: number, levels: number, bits: number, waves: number, out: number): void;
  normalize(from: number, to: number): number;
  correlate(turns: number, count: number, shapes: number, bits: number, least: number, out: number): boolean;
}

export const loops = workspace.load<Kernel>(kernelPath);
