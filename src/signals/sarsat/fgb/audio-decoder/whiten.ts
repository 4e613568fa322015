import { dot } from "../../../../dsp/baseband.ts";

const ORDER = 8;

/** The prediction-error filter of `noise`, by Levinson's recursion. White noise of `floorPower` is taken to lie under it. */
function whiteningTaps(noise: Float32Array, floorPower: number): Float64Array {
  const lags = Array.from({ length: ORDER + 1 }, (_, lag) => dot(noise, 0, noise, lag, noise.length - lag));
  let error = lags[0] + floorPower * noise.length + 1e-30;
  let taps = new Float64Array(ORDER + 1);
  taps[0] = 1;
  for (let order = 1; order <= ORDER; order++) {
    let miss = 0;
    for (let lag = 0; lag < order; lag++) miss += taps[lag] * lags[order - lag];
    const reflection = -miss / error;
    taps = taps.map((tap, lag, old) => tap + reflection * (old[order - lag] ?? 0));
    error *= 1 - reflection ** 2;
  }
  return taps;
}

/** `signal` through the filter that makes `noise` white, and that lifts no quiet band by more than 30 dB or so. */
export function whiten(signal: Float32Array, noise: Float32Array): Float32Array {
  const taps = whiteningTaps(noise, (1e-3 * dot(signal, 0, signal, 0, noise.length)) / noise.length);
  const white = new Float32Array(signal.length);
  for (let n = ORDER; n < signal.length; n++) {
    let sum = 0;
    for (let lag = 0; lag <= ORDER; lag++) sum += taps[lag] * signal[n - lag];
    white[n] = sum;
  }
  return white;
}
