export interface LowPassOptions {
  rateHz: number;
  passHz: number;
  stopHz: number;
  /** The default is past the range of an 8-bit converter. */
  rejectionDb?: number;
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** A linear-phase FIR of odd length and unit gain, by Kaiser's window method. */
export function lowPassTaps({ rateHz, passHz, stopHz, rejectionDb = 70 }: LowPassOptions): Float32Array {
  const half = Math.ceil(((rejectionDb - 7.95) * rateHz) / (14.36 * (stopHz - passHz)) / 2);
  const beta = 0.1102 * (rejectionDb - 8.7);
  const cutoffRad = (Math.PI * (passHz + stopHz)) / rateHz;
  const taps = Float64Array.from({ length: 2 * half + 1 }, (_, index) => {
    const n = index - half;
    const sinc = n === 0 ? cutoffRad : Math.sin(cutoffRad * n) / n;
    return sinc * besselI0(beta * Math.sqrt(1 - (n / half) ** 2));
  });
  const gain = taps.reduce((sum, tap) => sum + tap, 0);
  return Float32Array.from(taps, (tap) => tap / gain);
}
