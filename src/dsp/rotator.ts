// Turning interleaved I/Q by an oscillator that is stepped by multiplication, with no sine taken for each sample.

/** In place. The first sample is turned by `phaseRad`, and the step itself grows by `bendRad` with each. */
export function rotate(iq: Float32Array, phaseRad: number, stepRad: number, bendRad = 0): void {
  const bendCos = Math.cos(bendRad);
  const bendSin = Math.sin(bendRad);
  let cos = Math.cos(phaseRad);
  let sin = Math.sin(phaseRad);
  let stepCos = Math.cos(stepRad);
  let stepSin = Math.sin(stepRad);
  for (let at = 0; at < iq.length; at += 2) {
    const i = iq[at];
    iq[at] = i * cos - iq[at + 1] * sin;
    iq[at + 1] = i * sin + iq[at + 1] * cos;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = cos * stepSin + sin * stepCos;
    cos = nextCos;
    const nextStepCos = stepCos * bendCos - stepSin * bendSin;
    stepSin = stepCos * bendSin + stepSin * bendCos;
    stepCos = nextStepCos;
  }
}

type Samples = Float32Array | Float64Array;

/** Fills `sums` with the sum of each `count` samples, of which the nth is first turned by n steps. */
export function turnedSums<Sums extends Samples>(iq: Samples, stepRad: number, count: number, sums: Sums): Sums {
  const stepCos = Math.cos(stepRad);
  const stepSin = Math.sin(stepRad);
  let cos = 1;
  let sin = 0;
  for (let to = 0, from = 0; to < sums.length; to += 2) {
    let i = 0;
    let q = 0;
    for (const end = from + 2 * count; from < end; from += 2) {
      i += iq[from] * cos - iq[from + 1] * sin;
      q += iq[from] * sin + iq[from + 1] * cos;
      const nextCos = cos * stepCos - sin * stepSin;
      sin = cos * stepSin + sin * stepCos;
      cos = nextCos;
    }
    sums[to] = i;
    sums[to + 1] = q;
  }
  return sums;
}

/** An oscillator whose frequency may change from one run of samples to the next, with no jump in its phase. */
export class Mixer {
  private phaseRad = 0;

  constructor(private readonly rateHz: number) {}

  /** Moves `byHz` to 0 Hz, in place. */
  lower(iq: Float32Array, byHz: number): Float32Array {
    const stepRad = (-2 * Math.PI * byHz) / this.rateHz;
    rotate(iq, this.phaseRad, stepRad);
    this.phaseRad = (this.phaseRad + (stepRad * iq.length) / 2) % (2 * Math.PI);
    return iq;
  }
}
