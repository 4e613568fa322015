import { amplitudeFor, type Emitter, overlap } from "./scene.ts";

export interface CarrierOptions {
  frequencyHz: number;
  cn0DbHz: number;
  startS?: number;
  endS?: number;
}

/** A steady unmodulated carrier: the commonest interferer. */
export function carrier({ frequencyHz, cn0DbHz, startS = 0, endS = Infinity }: CarrierOptions): Emitter {
  return {
    startS,
    endS,
    frequencyHz,
    addTo(iq, tuning) {
      const [from, to] = overlap(iq, tuning, startS, endS);
      const offsetRadPerS = 2 * Math.PI * (frequencyHz - tuning.centerHz);
      const phaseRad = offsetRadPerS * (tuning.startS + from / tuning.rateHz);
      const stepCos = Math.cos(offsetRadPerS / tuning.rateHz);
      const stepSin = Math.sin(offsetRadPerS / tuning.rateHz);
      let i = amplitudeFor(cn0DbHz) * Math.cos(phaseRad);
      let q = amplitudeFor(cn0DbHz) * Math.sin(phaseRad);
      for (let n = from; n < to; n++) {
        iq[2 * n] += i;
        iq[2 * n + 1] += q;
        const nextI = i * stepCos - q * stepSin;
        q = i * stepSin + q * stepCos;
        i = nextI;
      }
    },
  };
}
