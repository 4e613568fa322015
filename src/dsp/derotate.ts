/** A stretch of complex samples with no gap. */
export interface Baseband {
  /** Interleaved I/Q. */
  iq: Float32Array;
  rateHz: number;
  /** The time of the first sample. */
  startS: number;
}

/** A frequency that changes steadily. */
export interface Sweep {
  hz: number;
  /** When it has that value. */
  atS: number;
  driftHzPerS: number;
}

/** Turns the samples in place, so that a sweep comes to rest at 0 Hz. */
export function derotate({ iq, rateHz, startS }: Baseband, { hz, atS, driftHzPerS }: Sweep): void {
  const fromS = startS - atS;
  const phaseRad = -2 * Math.PI * (hz + (driftHzPerS * fromS) / 2) * fromS;
  const stepRad = (-2 * Math.PI * (hz + driftHzPerS * (fromS + 0.5 / rateHz))) / rateHz;
  const bendRad = (-2 * Math.PI * driftHzPerS) / rateHz ** 2;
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
