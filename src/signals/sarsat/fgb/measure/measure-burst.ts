import { hexToBits } from "../../../../common/bits.ts";
import type { Coded } from "../../../../common/coded.ts";
import { round, toDb } from "../../../../common/numbers.ts";
import { endOf } from "../../../../dsp/baseband.ts";
import { Fft, nextPowerOfTwo } from "../../../../dsp/fft.ts";
import type { InSlice } from "../../../decoding.ts";
import { type BurstPlots, doubtOf, type Figure, type Figures, type Series } from "../../../measure/measurement.ts";
import type { BurstDetection } from "../../shared/facts.ts";
import { FIRST_FIELD_END, halfBitLevels } from "../decoder/frame.ts";
import { edgeTime, timeEdges } from "./edges.ts";
import { fitPhase, type PhaseFit } from "./phase.ts";
import { PowerProfile } from "./power.ts";
import { type BurstSamples, Phasor } from "./samples.ts";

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
  const binHz = rateHz / fft.size;
  const reach = Math.min(fft.size / 2 - 1, Math.floor(halfWidthHz / binHz));
  const powers = new Float64Array(2 * reach + 1);
  for (let from = 0; from + 2 * fft.size <= iq.length; from += 2 * fft.size) {
    fft.input.set(iq.subarray(from, from + 2 * fft.size));
    const spectrum = fft.hannSpectrum();
    for (let i = 0; i < powers.length; i++) {
      const at = 2 * ((i - reach + fft.size) % fft.size);
      powers[i] += spectrum[at] ** 2 + spectrum[at + 1] ** 2;
    }
  }
  const peak = Math.max(...powers);
  const values = Array.from(powers, (power) => Math.round(10 * toDb(power / peak)) / 10 || 0);
  return { start: round(-reach * binHz, 1), step: round(binHz, 3), values };
}

const RAMP_S = 0.008;
const LEAST_CARRIER_HALVES = 16;
// Edges of 150 µs have little beyond 5 kHz, and the fastest legal ones little beyond this.
const EDGE_WIDTH_HZ = 10_000;
const EDGE_DB_HZ = 52;
// What rounding and filtering leave even with no noise at all.
const LEAST_UNCERTAINTY: Record<string, number> = {
  offsetHz: 0.002,
  bitRate: 0.001,
  phasePositiveRad: 0.002,
  phaseNegativeRad: 0.002,
  symmetry: 0.0004,
};
// With this much plain carrier in them, samples that begin on the air have probably lost none.
const WHOLE_CARRIER_S = 0.15;
const CUT_UNCERTAINTY_S = 0.002;

function millisecondsBetween(from: Figure, to: Figure): Figure {
  const uncertainty = 1000 * Math.hypot(from.uncertainty, to.uncertainty);
  return { value: 1000 * (to.value - from.value), uncertainty, doubt: from.doubt ?? to.doubt };
}

function edgeDoubt(samples: BurstSamples, { cn0DbHz }: InSlice<BurstDetection>): Coded | undefined {
  if (samples.halfWidthHz < EDGE_WIDTH_HZ) return doubtOf("narrowForEdges");
  return (cn0DbHz ?? 0) < EDGE_DB_HZ ? doubtOf("weakForEdges") : undefined;
}

/** Measures a first-generation burst whose bits are known. What the samples do not reach is left out. */
export function measureBurst(
  samples: BurstSamples,
  burst: InSlice<BurstDetection>,
): { measured: Figures; plots: BurstPlots } | null {
  const first = { firstBitS: burst.firstBitS, halfBitS: 0.5 / burst.bitRate };
  // A short message's last six bits have no code, and those of a long one may not have been read.
  const bits = hexToBits(burst.hex).subarray(0, burst.hex.length < 36 ? FIRST_FIELD_END : undefined);
  const levels = halfBitLevels(bits).subarray(0, Math.floor((endOf(samples) - first.firstBitS) / first.halfBitS));
  const profile = new PowerProfile(samples, first.firstBitS);
  const onS = profile.boundaryS(first.firstBitS - 0.01, -1);
  const offS = profile.boundaryS(first.firstBitS + levels.length * first.halfBitS - 0.02, 1);
  const carrierHalves = Math.floor((first.firstBitS - onS - RAMP_S) / first.halfBitS);
  if (carrierHalves < LEAST_CARRIER_HALVES || levels.length < FIRST_FIELD_END) return null;

  // A ramp may begin within the last bits.
  const steady = levels.subarray(0, Math.floor((offS - RAMP_S - first.firstBitS) / first.halfBitS));
  const phasor = new Phasor(samples);
  // The decoder's clock is good enough to find the phases, and those to find a better clock.
  const { clock } = timeEdges(phasor, first, steady, fitPhase(phasor, first, steady, carrierHalves));
  const phase = fitPhase(phasor, clock, steady, carrierHalves);
  const timing = timeEdges(phasor, clock, steady, phase);
  const { firstBitS } = timing.clock;
  const cut = (timeS: number, whole: boolean): Figure | null =>
    whole ? { value: timeS, uncertainty: CUT_UNCERTAINTY_S, doubt: doubtOf("cut") } : null;
  const allBitsS = 8 * burst.hex.length * timing.clock.halfBitS;
  const start = profile.ninetyPercentS(onS, -1) ?? cut(onS, firstBitS - onS > WHOLE_CARRIER_S);
  const end = profile.ninetyPercentS(offS, 1) ?? cut(offS, Math.abs(offS - firstBitS - allBitsS) < CUT_UNCERTAINTY_S);
  const edge = (sign: number): Figure => ({
    ...edgeTime(phasor, timing, steady, phase, sign),
    doubt: edgeDoubt(samples, burst),
  });
  const measured: Figures = {
    offsetHz: phase.offsetHz,
    bitRate: timing.bitRate,
    ...(start && {
      carrierMs: millisecondsBetween(start, { value: firstBitS, uncertainty: timing.firstBitUncertaintyS }),
    }),
    ...(start && end && { burstMs: millisecondsBetween(start, end) }),
    phasePositiveRad: phase.positiveRad,
    phaseNegativeRad: phase.negativeRad,
    riseUs: edge(1),
    fallUs: edge(-1),
    symmetry: timing.symmetry,
  };
  for (const [name, least] of Object.entries(LEAST_UNCERTAINTY)) {
    measured[name].uncertainty = Math.max(least, measured[name].uncertainty);
  }
  const plots = {
    phase: phasePlot(phasor, phase, start?.value ?? burst.t, firstBitS),
    spectrum: spectrumPlot(samples),
  };
  return { measured, plots };
}
