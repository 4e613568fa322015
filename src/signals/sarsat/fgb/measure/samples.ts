import { type Baseband, type Integrals, integralsOf } from "../../../../dsp/baseband.ts";

/** A burst's I/Q, with its carrier near 0 Hz. */
export interface BurstSamples extends Baseband {
  /** How far either side of the carrier the samples are true. */
  halfWidthHz: number;
}

/** When the first bit began, and how long a half bit lasts. */
export interface HalfBits {
  firstBitS: number;
  halfBitS: number;
}

/** The complex mean between two times, as it looks from a phase: along it and across it. */
export class Phasor {
  private readonly integrals: Integrals;

  constructor(readonly samples: BurstSamples) {
    this.integrals = integralsOf(samples);
  }

  around(timeS: number, halfS: number, phaseRad: number): [along: number, across: number] {
    const i = this.integrals.i.mean(timeS - halfS, 2 * halfS);
    const q = this.integrals.q.mean(timeS - halfS, 2 * halfS);
    return [i * Math.cos(phaseRad) + q * Math.sin(phaseRad), q * Math.cos(phaseRad) - i * Math.sin(phaseRad)];
  }

  /** Adds evenly spaced moments to interleaved `sums`. Catmull-Rom blurs an edge far less than a straight line would. */
  addTo(sums: Float64Array, fromS: number, stepS: number, phaseRad: number): void {
    const { iq, startS, rateHz } = this.samples;
    const cos = Math.cos(phaseRad);
    const sin = Math.sin(phaseRad);
    for (let to = 0, place = (fromS - startS) * rateHz; to < sums.length; to += 2, place += stepS * rateHz) {
      const at = 2 * Math.floor(place);
      const i = catmullRom(iq, at, place - at / 2);
      const q = catmullRom(iq, at + 1, place - at / 2);
      sums[to] += i * cos + q * sin;
      sums[to + 1] += q * cos - i * sin;
    }
  }
}

function catmullRom(iq: Float32Array, at: number, x: number): number {
  const a = iq[at - 2];
  const b = iq[at];
  const c = iq[at + 2];
  const d = iq[at + 4];
  return b + (x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)))) / 2;
}
