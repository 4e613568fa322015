import { Resampler } from "../../../../dsp/resampler.ts";
import { SampleRing } from "../../../../dsp/sample-ring.ts";
import { WORK_RATE_HZ } from "./timing.ts";

// A burst, the wait for its search, and a stronger burst that must be over first.
const HELD_S = 2.7;
// This holds 99 % of a burst's power, 10 kHz off centre.
const BURST_WIDTH_HZ = 108_000;
const piece = new Float32Array(4096);

/** The last seconds of a slice, as they came. Times are numbers of samples at the working rate. */
export class History {
  /** How many of the slice's samples have been pushed or skipped. */
  count = 0;
  /** How much of the spectrum that `read` gives holds anything. */
  readonly widthHz: number;
  private readonly ring: SampleRing;
  private readonly resampler: Resampler;
  private gaps = [{ from: -Infinity, to: 0 }];

  constructor(private readonly rateHz: number) {
    this.widthHz = Math.min(BURST_WIDTH_HZ, 0.85 * rateHz);
    this.ring = new SampleRing(rateHz, HELD_S);
    this.resampler = new Resampler({ inputRateHz: rateHz, outputRateHz: WORK_RATE_HZ, widthHz: this.widthHz });
    this.ring.write(piece.subarray(0, 0), 0);
  }

  /** Just after the newest sample. */
  get end(): number {
    return (this.count * WORK_RATE_HZ) / this.rateHz;
  }

  push(iq: Float32Array): void {
    this.ring.write(iq, this.count / this.rateHz);
    this.count += iq.length / 2;
  }

  /** So many of the slice's samples were missed. */
  skip(count: number): void {
    const held = this.gaps.filter(({ to }) => to > this.end - HELD_S * WORK_RATE_HZ);
    const from = held.at(-1)?.to === this.end ? held.splice(-1)[0].from : this.end;
    this.count += count;
    this.gaps = [...held, { from, to: this.end }];
  }

  /** Fills `out` at the working rate, with zeros for what was missed. Its first few samples are wrong. */
  read(from: number, out: Float32Array): void {
    const first = (from * this.rateHz) / WORK_RATE_HZ;
    this.resampler.reset(first - Math.floor(first));
    let filled = 0;
    const take = (iq: Float32Array): void => {
      out.set(iq.subarray(0, out.length - filled), filled);
      filled = Math.min(out.length, filled + iq.length);
    };
    for (let next = Math.floor(first); filled < out.length; next += piece.length / 2) {
      this.ring.read(next / this.rateHz, piece);
      this.resampler.push(piece, take);
    }
  }

  /** The share of a span that was received. */
  heardShare(from: number, to: number): number {
    let heard = Math.min(to, this.end) - from;
    for (const gap of this.gaps) heard -= Math.max(0, Math.min(to, gap.to) - Math.max(from, gap.from));
    return heard < 1 ? 0 : heard / (to - from);
  }

  /** Whether a gap ends within a span. The carrier's phase is new after one. */
  resumes(from: number, to: number): boolean {
    return this.gaps.some((gap) => gap.to >= from && gap.to < to);
  }
}
