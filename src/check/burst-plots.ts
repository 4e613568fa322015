import { round, toDb } from "../common/numbers.ts";
import { Fft, hannWindow, nextPowerOfTwo } from "../dsp/fft.ts";
import type { PhaseFit } from "./burst-phase.ts";
import type { BurstSamples, Phasor } from "./burst-samples.ts";
import type { Series } from "./figures.ts";

const PHASE_STEP_S = 50e-6;
const PHASE_POINTS = 600;
const CARRIER_SHOWN_S = 0.005;
// The spectrum mask of T.001 is given in this bandwidth.
const RESOLUTION_HZ = 100;

/** The end of the plain carrier and the first ten bits. */
export function phasePlot(phasor: Phasor, phase: PhaseFit, burstStartS: number, firstBitS: number): Series {
  const fromS = firstBitS - CARRIER_SHOWN_S;
  const values = Array.from({ length: PHASE_POINTS }, (_, n) => {
    const timeS = fromS + n * PHASE_STEP_S;
    const [along, across] = phasor.around(timeS, PHASE_STEP_S / 2, phase.carrierRad(timeS));
    return Math.round(100 * Math.atan2(across, along)) / 100;
  });
  return { start: round(1000 * (fromS - burstStartS), 2), step: 1000 * PHASE_STEP_S, values };
}

export function spectrumPlot({ iq, rateHz, halfWidthHz }: BurstSamples): Series {
  const fft = Fft.of(nextPowerOfTwo(rateHz / RESOLUTION_HZ));
  const window = hannWindow(fft.size);
  const binHz = rateHz / fft.size;
  const reach = Math.min(fft.size / 2 - 1, Math.floor(halfWidthHz / binHz));
  const powers = new Float64Array(2 * reach + 1);
  for (let from = 0; from + 2 * fft.size <= iq.length; from += 2 * fft.size) {
    for (let i = 0; i < 2 * fft.size; i++) fft.input[i] = window[i >> 1] * iq[from + i];
    const spectrum = fft.run();
    for (let i = 0; i < powers.length; i++) {
      const at = 2 * ((i - reach + fft.size) % fft.size);
      powers[i] += spectrum[at] ** 2 + spectrum[at + 1] ** 2;
    }
  }
  const peak = Math.max(...powers);
  const values = Array.from(powers, (power) => Math.round(10 * toDb(power / peak)) / 10 || 0);
  return { start: round(-reach * binHz, 1), step: round(binHz, 3), values };
}
