import { turnedSums } from "../../../dsp/rotator.ts";

// The station's phase is judged this often, from about so much of the past. That spares a homer 20 Hz away.
const SEGMENT_S = 0.004;
const MEMORY_S = 0.012;
// Settles the frequency within one short look.
const PULL = 0.04;
// Below this share of its usual amplitude, the station is between two calls.
const KEYED_SHARE = 0.3;

/**
 * Takes an AM station out of a slice. All that it says lies on both sides of its carrier alike, so it goes when the slice's
 * mirror image is subtracted. What else is there stays, but gains a twin on the station's other side, and 3 dB of noise.
 */
export class Canceller {
  private output = new Float32Array(0);
  private readonly sum = new Float64Array(2);
  /** The carrier as it will stand at the next sample, and how many samples' worth that is. */
  private carrierI = 0;
  private carrierQ = 0;
  private weight = 0;
  private wasKeyed = false;

  /** `power` is that of the station's carrier. */
  constructor(
    private readonly rateHz: number,
    public hz: number,
    public power: number,
  ) {}

  restart(): void {
    this.carrierI = this.carrierQ = this.weight = 0;
    this.wasKeyed = false;
  }

  /** Returns a buffer that the next push reuses. */
  push(iq: Float32Array): Float32Array {
    if (this.output.length < iq.length) this.output = new Float32Array(iq.length);
    const count = iq.length / 2;
    const segments = Math.ceil(count / this.rateHz / SEGMENT_S);
    const edge = (segment: number): number => 2 * Math.round((segment * count) / segments);
    for (let segment = 0; segment < segments; segment++) this.cancel(iq, edge(segment), edge(segment + 1));
    return this.output.subarray(0, iq.length);
  }

  private cancel(iq: Float32Array, from: number, to: number): void {
    const { output, rateHz } = this;
    const stepRad = (2 * Math.PI * this.hz) / rateHz;
    const [stepCos, stepSin] = [Math.cos(stepRad), Math.sin(stepRad)];
    const count = (to - from) / 2;
    const [sumI, sumQ] = turnedSums(iq.subarray(from, to), -stepRad, count, this.sum);
    const kept = Math.exp(-count / rateHz / MEMORY_S);
    const [i, q] = [kept * this.carrierI + sumI, kept * this.carrierQ + sumQ];
    this.weight = kept * this.weight + count;
    const size = Math.hypot(i, q);
    const isKeyed = size > KEYED_SHARE * Math.sqrt(this.power) * this.weight;
    const turnRad = Math.atan2(q * this.carrierI - i * this.carrierQ, i * this.carrierI + q * this.carrierQ);
    if (isKeyed && this.wasKeyed) this.hz += (PULL * turnRad) / (2 * Math.PI * SEGMENT_S);
    this.wasKeyed = isKeyed;
    let [cos, sin] = isKeyed ? [i / size, q / size] : [0, 0];
    for (let at = from; at < to; at += 2) {
      const twice = 2 * (iq[at + 1] * cos - iq[at] * sin);
      output[at] = isKeyed ? -twice * sin : iq[at];
      output[at + 1] = isKeyed ? twice * cos : iq[at + 1];
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    const [endCos, endSin] = [Math.cos(stepRad * count), Math.sin(stepRad * count)];
    [this.carrierI, this.carrierQ] = [i * endCos - q * endSin, i * endSin + q * endCos];
  }
}
