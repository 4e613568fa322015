import type { BurstDetection } from "../decoder/detections.ts";
import { endOf } from "../dsp/baseband.ts";
import { hexToBits } from "../message/bits.ts";
import { edgeTime, timeEdges } from "./burst-edges.ts";
import { fitPhase } from "./burst-phase.ts";
import { phasePlot, spectrumPlot } from "./burst-plots.ts";
import { PowerProfile } from "./burst-power.ts";
import { type BurstSamples, Phasor } from "./burst-samples.ts";
import type { BurstPlots, Figure, Figures } from "./figures.ts";

// A short message's last six bits have no code, and those of a long one may not have been read.
const TRUSTED_SHORT_BITS = 106;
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
const CUT = "The samples begin or end with the burst, so that it may be longer.";

/** +1 or -1 for each half bit: a one advances the phase and then retards it. */
function levelsOf(hex: string): Int8Array {
  const bits = hexToBits(hex).subarray(0, hex.length < 36 ? TRUSTED_SHORT_BITS : undefined);
  return Int8Array.from({ length: 2 * bits.length }, (_, half) => (bits[half >> 1] === (half & 1) ? -1 : 1));
}

function millisecondsBetween(from: Figure, to: Figure): Figure {
  const uncertainty = 1000 * Math.hypot(from.uncertainty, to.uncertainty);
  return { value: 1000 * (to.value - from.value), uncertainty, doubt: from.doubt ?? to.doubt };
}

function edgeDoubt(samples: BurstSamples, { cn0DbHz }: BurstDetection): string | undefined {
  if (samples.halfWidthHz < EDGE_WIDTH_HZ) return "The recording is too narrow around the burst to show its edges.";
  return (cn0DbHz ?? 0) < EDGE_DB_HZ ? "The signal is too weak to show its edges." : undefined;
}

/** Measures a first-generation burst whose bits are known. What the samples do not reach is left out. */
export function measureBurst(
  samples: BurstSamples,
  burst: BurstDetection,
): { measured: Figures; plots: BurstPlots } | null {
  const first = { firstBitS: burst.firstBitS, halfBitS: 0.5 / burst.bitRate };
  const levels = levelsOf(burst.hex).subarray(0, Math.floor((endOf(samples) - first.firstBitS) / first.halfBitS));
  const profile = new PowerProfile(samples, first.firstBitS);
  const onS = profile.boundaryS(first.firstBitS - 0.01, -1);
  const offS = profile.boundaryS(first.firstBitS + levels.length * first.halfBitS - 0.02, 1);
  const carrierHalves = Math.floor((first.firstBitS - onS - RAMP_S) / first.halfBitS);
  if (carrierHalves < LEAST_CARRIER_HALVES || levels.length < TRUSTED_SHORT_BITS) return null;

  // A ramp may begin within the last bits.
  const steady = levels.subarray(0, Math.floor((offS - RAMP_S - first.firstBitS) / first.halfBitS));
  const phasor = new Phasor(samples);
  // The decoder's clock is good enough to find the phases, and those to find a better clock.
  const { clock } = timeEdges(phasor, first, steady, fitPhase(phasor, first, steady, carrierHalves));
  const phase = fitPhase(phasor, clock, steady, carrierHalves);
  const timing = timeEdges(phasor, clock, steady, phase);
  const { firstBitS } = timing.clock;
  const cut = (timeS: number, whole: boolean): Figure | null =>
    whole ? { value: timeS, uncertainty: CUT_UNCERTAINTY_S, doubt: CUT } : null;
  const allBitsS = 8 * burst.hex.length * timing.clock.halfBitS;
  const start = profile.ninetyPercentS(onS, -1) ?? cut(onS, firstBitS - onS > WHOLE_CARRIER_S);
  const end = profile.ninetyPercentS(offS, 1) ?? cut(offS, Math.abs(offS - firstBitS - allBitsS) < CUT_UNCERTAINTY_S);
  const edge = (sign: number): Figure => ({
    ...edgeTime({ phasor, samples }, timing, steady, phase, sign),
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
