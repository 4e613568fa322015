/** A burst's I/Q, with its carrier near 0 Hz. */
export interface BurstSamples {
  iq: Float32Array;
  rateHz: number;
  startS: number;
  /** How far either side of the carrier the samples are true. */
  halfWidthHz: number;
}

/** When the first bit began, and how long a half bit lasts. */
export interface BitClock {
  firstBitS: number;
  halfBitS: number;
}

export function endOf({ iq, rateHz, startS }: BurstSamples): number {
  return startS + (iq.length / 2 - 1) / rateHz;
}

/** Means of a sampled quantity between any two times, each sample standing for the time around it. */
export class Integral {
  private readonly sums: Float64Array;

  constructor(
    private readonly samples: BurstSamples,
    valueAt: (index: number) => number,
  ) {
    this.sums = new Float64Array(samples.iq.length / 2 + 1);
    for (let n = 1; n < this.sums.length; n++) this.sums[n] = this.sums[n - 1] + valueAt(n - 1);
  }

  mean(fromS: number, toS: number): number {
    return (this.upTo(toS) - this.upTo(fromS)) / ((toS - fromS) * this.samples.rateHz);
  }

  private upTo(timeS: number): number {
    const { sums, samples } = this;
    const place = Math.max(0, Math.min(sums.length - 1.000001, (timeS - samples.startS) * samples.rateHz + 0.5));
    const whole = Math.floor(place);
    return sums[whole] + (place - whole) * (sums[whole + 1] - sums[whole]);
  }
}

/** The complex mean between two times, as it looks from a phase: along it and across it. */
export class Phasor {
  private readonly i: Integral;
  private readonly q: Integral;

  constructor(private readonly samples: BurstSamples) {
    const { iq } = samples;
    this.i = new Integral(samples, (n) => iq[2 * n]);
    this.q = new Integral(samples, (n) => iq[2 * n + 1]);
  }

  around(timeS: number, halfS: number, phaseRad: number): [along: number, across: number] {
    const [fromS, toS] = [timeS - halfS, timeS + halfS];
    return turnedBack(this.i.mean(fromS, toS), this.q.mean(fromS, toS), phaseRad);
  }

  /** At one moment, by Catmull-Rom interpolation, which blurs an edge far less than a straight line would. */
  at(timeS: number, phaseRad: number): [along: number, across: number] {
    const { iq, startS, rateHz } = this.samples;
    const place = Math.max(1, Math.min(iq.length / 2 - 3, (timeS - startS) * rateHz));
    const x = place % 1;
    const curve = (at: number): number => {
      const [a, b, c, d] = [iq[at - 2], iq[at], iq[at + 2], iq[at + 4]];
      return b + (x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)))) / 2;
    };
    return turnedBack(curve(2 * Math.floor(place)), curve(2 * Math.floor(place) + 1), phaseRad);
  }
}

function turnedBack(i: number, q: number, phaseRad: number): [number, number] {
  const cos = Math.cos(phaseRad);
  const sin = Math.sin(phaseRad);
  return [i * cos + q * sin, q * cos - i * sin];
}
