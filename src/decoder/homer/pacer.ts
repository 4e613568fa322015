import type { Chunk } from "../signal-module.ts";

const PIECE_S = 0.045;
const JUDGE_EVERY_S = 0.2;
// A shared tuner's look is judged once it holds a frame.
const FIRST_FRAME_S = 0.024;

/** Feeds chunks of any length in short pieces, and calls for a judgement a few times a second. */
export class Pacer {
  /** In samples. */
  readonly longestPiece: number;
  private dueS = 0;

  constructor(
    private readonly rateHz: number,
    private readonly valuesPerSample: 1 | 2,
  ) {
    this.longestPiece = Math.ceil(PIECE_S * rateHz);
  }

  run(chunk: Chunk, feed: (samples: Float32Array, startS: number, endS: number) => void, judge: () => void): void {
    const { samples, startS } = chunk;
    const valuesPerS = this.rateHz * this.valuesPerSample;
    const length = this.longestPiece * this.valuesPerSample;
    if (chunk.afterGap) this.dueS = startS + FIRST_FRAME_S;
    for (let from = 0; from < samples.length; from += length) {
      const piece = samples.subarray(from, from + length);
      const endS = startS + (from + piece.length) / valuesPerS;
      feed(piece, startS + from / valuesPerS, endS);
      if (endS < this.dueS) continue;
      this.dueS = endS + JUDGE_EVERY_S;
      judge();
    }
  }
}
