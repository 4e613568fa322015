import type { Chunk } from "../../decoding.ts";

const PIECE_S = 0.045;
const JUDGE_EVERY_S = 0.2;
// A shared tuner's look is judged once it holds a frame.
const FIRST_FRAME_S = 0.024;

/** Feeds chunks of any length as short pieces of I/Q, and calls for a judgement a few times a second. */
export class Pacer {
  private readonly pieceLength: number;
  private readonly widened: Float32Array;
  private dueS = 0;

  /** Audio has one value a sample, and is given a Q of zero. */
  constructor(
    private readonly rateHz: number,
    private readonly valuesPerSample: 1 | 2,
  ) {
    this.pieceLength = Math.ceil(PIECE_S * rateHz) * valuesPerSample;
    this.widened = new Float32Array(valuesPerSample === 1 ? 2 * this.pieceLength : 0);
  }

  run(chunk: Chunk, feed: (iq: Float32Array, startS: number, endS: number) => void, judge?: () => void): void {
    const { samples, startS } = chunk;
    const valuesPerS = this.rateHz * this.valuesPerSample;
    const length = this.pieceLength;
    if (chunk.afterGap) this.dueS = startS + FIRST_FRAME_S;
    for (let from = 0; from < samples.length; from += length) {
      const piece = samples.subarray(from, from + length);
      const endS = startS + (from + piece.length) / valuesPerS;
      feed(this.valuesPerSample === 1 ? this.widen(piece) : piece, startS + from / valuesPerS, endS);
      if (endS < this.dueS) continue;
      this.dueS = endS + JUDGE_EVERY_S;
      judge?.();
    }
  }

  private widen(audio: Float32Array): Float32Array {
    for (let n = 0; n < audio.length; n++) this.widened[2 * n] = audio[n];
    return this.widened.subarray(0, 2 * audio.length);
  }
}
