/** An oscillator whose frequency may change from one run of samples to the next, with no jump in its phase. */
export class Mixer {
  private phaseRad = 0;

  constructor(private readonly rateHz: number) {}

  /** Moves `byHz` to 0 Hz, in place. */
  lower(iq: Float32Array, byHz: number): Float32Array {
    const stepRad = (-2 * Math.PI * byHz) / this.rateHz;
    const [stepCos, stepSin] = [Math.cos(stepRad), Math.sin(stepRad)];
    let [cos, sin] = [Math.cos(this.phaseRad), Math.sin(this.phaseRad)];
    for (let at = 0; at < iq.length; at += 2) {
      const i = iq[at];
      iq[at] = i * cos - iq[at + 1] * sin;
      iq[at + 1] = i * sin + iq[at + 1] * cos;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    this.phaseRad = (this.phaseRad + (stepRad * iq.length) / 2) % (2 * Math.PI);
    return iq;
  }
}
