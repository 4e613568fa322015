import { asIq } from "../../../dsp/samples.ts";
import type { Chunk } from "../../decoding.ts";

const PIECE_S = 0.045;
const JUDGE_EVERY_S = 0.2;
// A shared tuner's look is judged once it holds a frame.
const FIRST_FRAME_S = 0.024;
// Nothing tells when a short look ends, so one that may settle something is judged as it grows.
const EAGER = { forS: 0.15, everyS: 0.02 };

/** Feeds chunks of any length as short pieces of I/Q, and calls for a judgement a few times a second. */
export class Pacer {
  private dueS = 0;
  private lookS = -Infinity;

  /** Audio has one value a sample, and is given a Q of zero. */
  constructor(
    private readonly rateHz: number,
    private readonly valuesPerSample: 1 | 2,
  ) {}

  /** `judge` says whether it is eager for more. */
  run(chunk: Chunk, feed: (iq: Float32Array, startS: number, endS: number) => void, judge?: () => unknown): void {
    const { samples, startS } = chunk;
    const valuesPerS = this.rateHz * this.valuesPerSample;
    const length = Math.ceil(PIECE_S * this.rateHz) * this.valuesPerSample;
    if (chunk.afterGap) [this.lookS, this.dueS] = [startS, startS + FIRST_FRAME_S];
    for (let from = 0; from < samples.length; from += length) {
      const piece = samples.subarray(from, from + length);
      const endS = startS + (from + piece.length) / valuesPerS;
      feed(this.valuesPerSample === 1 ? asIq(piece) : piece, startS + from / valuesPerS, endS);
      if (endS < this.dueS) continue;
      this.dueS = endS + (judge?.() && endS - this.lookS < EAGER.forS ? EAGER.everyS : JUDGE_EVERY_S);
    }
  }
}
