/** The last few seconds of an I/Q stream, addressed by time. Gaps read as zeros. */
export class SampleRing {
  private readonly data: Float32Array;
  private readonly capacity: number;
  private originS: number | null = null;
  private end = 0;

  constructor(
    readonly rateHz: number,
    lengthS: number,
  ) {
    this.capacity = Math.ceil(rateHz * lengthS);
    this.data = new Float32Array(2 * this.capacity);
  }

  /** The time of the oldest sample still held. */
  get startS(): number {
    return this.timeOf(Math.max(0, this.end - this.capacity));
  }

  /** The time just after the newest sample. */
  get endS(): number {
    return this.timeOf(this.end);
  }

  write(iq: Float32Array, startS: number): void {
    this.originS ??= startS;
    const start = Math.max(this.end, this.indexOf(startS));
    this.eachRun(Math.max(this.end, start - this.capacity), start, (at, _done, length) =>
      this.data.fill(0, at, at + length),
    );
    this.end = start + iq.length / 2;
    this.eachRun(start, this.end, (at, done, length) => this.data.set(iq.subarray(done, done + length), at));
  }

  /** Fills `out` from the sample nearest `startS`, with zeros where nothing is held. Returns that sample's time. */
  read(startS: number, out: Float32Array): number {
    const start = this.indexOf(startS);
    const from = Math.max(start, this.end - this.capacity, 0);
    const to = Math.min(this.end, start + out.length / 2);
    if (2 * (to - from) < out.length) out.fill(0);
    this.eachRun(from, to, (at, done, length) =>
      out.set(this.data.subarray(at, at + length), 2 * (from - start) + done),
    );
    return this.timeOf(start);
  }

  private indexOf(timeS: number): number {
    return Math.round((timeS - (this.originS ?? 0)) * this.rateHz);
  }

  private timeOf(index: number): number {
    return (this.originS ?? 0) + index / this.rateHz;
  }

  /** Splits samples `from` to `to` where the ring wraps. The callback's numbers count floats. */
  private eachRun(from: number, to: number, visit: (at: number, done: number, length: number) => void): void {
    for (let index = from; index < to; ) {
      const at = index % this.capacity;
      const length = Math.min(to - index, this.capacity - at);
      visit(2 * at, 2 * (index - from), 2 * length);
      index += length;
    }
  }
}
