/** Gathers runs of any length into frames, each of which begins with the last `overlap` values of the one before. */
export class Framer {
  private readonly frame: Float32Array;
  private filled = 0;

  constructor(
    length: number,
    private readonly overlap = 0,
  ) {
    this.frame = new Float32Array(length);
  }

  reset(): void {
    this.filled = 0;
  }

  /** The next frame, as far as it has come. */
  get partial(): Float32Array {
    return this.frame.subarray(0, this.filled);
  }

  /** `taken` is how many of the values lie before the frame's end. */
  push(values: Float32Array, use: (frame: Float32Array, taken: number) => void): void {
    const { frame, overlap } = this;
    for (let from = 0; from < values.length; ) {
      const piece = values.subarray(from, from + frame.length - this.filled);
      frame.set(piece, this.filled);
      this.filled += piece.length;
      from += piece.length;
      if (this.filled < frame.length) return;
      use(frame, from);
      frame.copyWithin(0, frame.length - overlap);
      this.filled = overlap;
    }
  }
}
