/** Long beside a transmission, so that little of one is taken for the spike. */
const MEMORY_S = 0.25;

/** Takes a radio's DC spike out of I/Q, wherever the slice has moved it. */
export class SpikeCanceller {
  private readonly stepRad: number;
  private readonly memorySamples: number;
  private output = new Float32Array(0);
  /** The spike as it is expected in the next sample. */
  private i = 0;
  private q = 0;
  private count = 0;

  constructor(rateHz: number, spikeHz: number) {
    this.stepRad = (2 * Math.PI * spikeHz) / rateHz;
    this.memorySamples = MEMORY_S * rateHz;
  }

  /** Returns a buffer that the next push reuses. */
  push(iq: Float32Array, afterGap: boolean): Float32Array {
    if (this.output.length < iq.length) this.output = new Float32Array(iq.length);
    if (afterGap) this.count = 0;
    const { output, memorySamples } = this;
    const stepCos = Math.cos(this.stepRad);
    const stepSin = Math.sin(this.stepRad);
    let { i, q, count } = this;
    for (let at = 0; at < iq.length; at += 2) {
      if (count < memorySamples) count++;
      const meanI = i + (iq[at] - i) / count;
      const meanQ = q + (iq[at + 1] - q) / count;
      output[at] = iq[at] - meanI;
      output[at + 1] = iq[at + 1] - meanQ;
      i = meanI * stepCos - meanQ * stepSin;
      q = meanI * stepSin + meanQ * stepCos;
    }
    Object.assign(this, { i, q, count });
    return output.subarray(0, iq.length);
  }
}
