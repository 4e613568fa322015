// A first-generation burst (C/S T.001, section 2): plain carrier, then biphase-L phase modulation.
// A one is a phase advance and then a retard, and a zero the reverse.

import { hexToBits } from "../../../common/bits.ts";
import { UsageError } from "../../../common/errors.ts";
import { Random } from "../../../common/random.ts";
import {
  askedContent,
  asksForContent,
  isSecondGeneration,
  type Simulated,
  type SimulationFlags,
  transmissions,
} from "../../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter } from "../../simulator/scene.ts";
import { halfBitLevels } from "./decoder/frame.ts";
import { encodeStandardLocation } from "./message/encode.ts";
import { NORMAL_SYNC, SELF_TEST_SYNC } from "./message/frame.ts";
import { PLUTO_LEAK_DB, PLUTO_PERIOD_S, PLUTO_TAIL_S, plutoSample } from "./pluto-script.ts";

export interface FgbBurstOptions {
  /** Every bit from the first, sync included: 28 or 36 digits. It is sent as it is, errors and all. */
  hex: string;
  /** At `startS`. */
  frequencyHz: number;
  /** Of the message. */
  cn0DbHz: number;
  /** How much stronger the message is than the plain carrier. */
  stepDb?: number;
  /** The Pluto script's waveform, with its own bit rate, deviation, edges and step. */
  pluto?: boolean;
  /** When the power passes 90 %. The first bit begins `carrierS` later. */
  startS?: number;
  carrierS?: number;
  bitRate?: number;
  /** Stop after this many bits, as a long self-test may after 112. */
  bitCount?: number;
  /** The two deviations, both as positive numbers. */
  positiveRad?: number;
  negativeRad?: number;
  /** From 10 % to 90 % of a phase step, which is a half cosine centred on its nominal time. */
  riseS?: number;
  fallS?: number;
  /** (t1 - t2) / (t1 + t2), where t1 is a half bit at the positive phase and t2 one at the negative. */
  symmetry?: number;
  /** From 10 % to 90 % of the power, at both ends of the burst. */
  powerRiseS?: number;
  /** The carrier's phase at `startS`. */
  phaseRad?: number;
  driftHzPerS?: number;
  /** The modulation as swapped I and Q show it. The frequency stays. */
  mirrored?: boolean;
  /** The level swings by this much either way, `fadingHz` times a second. */
  fadingDb?: number;
  fadingHz?: number;
  /** A random walk of the phase: its root-mean-square change in 100 ms. */
  phaseNoiseRad?: number;
  /** Of the fading and the phase noise. */
  seed?: number;
}

// A half cosine spends this share of its length between 10 % and 90 %.
const TEN_TO_NINETY = 1 - (2 * Math.acos(0.8)) / Math.PI;
// Fading and phase noise are tabulated at this step, and interpolated.
const PATH_STEP_S = 0.001;

/** Goes from 0 to 1 as `x` goes from -0.5 to 0.5. */
function smoothStep(x: number): number {
  if (Math.abs(x) < 0.5) return 0.5 + 0.5 * Math.sin(Math.PI * x);
  return x < 0 ? 0 : 1;
}

/** The modulation's phase, by seconds since the first bit. */
function modulation(options: FgbBurstOptions, signs: Int8Array, bitRate: number): (timeS: number) => number {
  const { positiveRad = 1.1, negativeRad = 1.1, riseS = 150e-6, fallS = riseS, symmetry = 0 } = options;
  const halfS = 0.5 / bitRate;
  const levels = Float64Array.from(signs, (sign) => (sign < 0 ? -negativeRad : positiveRad));
  const skewS = (symmetry * halfS) / 2;
  const sense = options.mirrored ? -1 : 1;
  return (timeS) => {
    const edge = Math.min(Math.round(timeS / halfS), levels.length - 1);
    if (edge < 0) return 0;
    const before = edge > 0 ? levels[edge - 1] : 0;
    const stepRad = levels[edge] - before;
    const fromEdgeS = timeS - edge * halfS + (edge > 0 ? Math.sign(stepRad) * skewS : 0);
    return sense * (before + stepRad * smoothStep((fromEdgeS * TEN_TO_NINETY) / (stepRad > 0 ? riseS : fallS)));
  };
}

/** The amplitude and phase that the path and the oscillator add, in steps of `PATH_STEP_S`. */
function path(options: FgbBurstOptions, lengthS: number): { gains: Float64Array; phasesRad: Float64Array } {
  const { cn0DbHz, fadingDb = 0, fadingHz = 2, phaseNoiseRad = 0, seed = 1 } = options;
  const random = new Random(seed);
  const length = Math.ceil(lengthS / PATH_STEP_S) + 2;
  const fadeTurns = random.uniform();
  const gains = new Float64Array(length).fill(amplitudeFor(cn0DbHz));
  const phasesRad = new Float64Array(length);
  for (let n = 0; n < length && (fadingDb > 0 || phaseNoiseRad > 0); n++) {
    gains[n] *= amplitudeFor(fadingDb * Math.sin(2 * Math.PI * (fadeTurns + n * PATH_STEP_S * fadingHz)));
    if (n > 0) phasesRad[n] = phasesRad[n - 1] + phaseNoiseRad * Math.sqrt(PATH_STEP_S / 0.1) * random.gaussian();
  }
  return { gains, phasesRad };
}

export function fgbBurst(options: FgbBurstOptions): Emitter {
  const { hex, frequencyHz, startS = 0, carrierS = 0.16, bitRate = 400, bitCount = 4 * hex.length } = options;
  const { powerRiseS = options.pluto ? 1e-5 : 0.001, phaseRad = 0, driftHzPerS = 0, stepDb = 0, pluto } = options;
  const lengthS = carrierS + bitCount / bitRate + (pluto ? PLUTO_TAIL_S : 0);
  const signs = halfBitLevels(hexToBits(hex).subarray(0, bitCount));
  const plutoSigns = pluto && signs.map((sign) => (options.mirrored ? -sign : sign));
  const carrierGain = amplitudeFor(-stepDb);
  const rampS = powerRiseS / TEN_TO_NINETY;
  const leadS = (rampS + powerRiseS) / 2;
  const modulationAt = modulation(options, signs, bitRate);
  const { gains, phasesRad } = path(options, lengthS + 2 * leadS);
  return emitter(frequencyHz, startS - leadS, startS + lengthS + leadS, (iq, tuning, from, to) => {
    const offsetHz = frequencyHz - tuning.centerHz;
    for (let n = from; n < to; n++) {
      const timeS = tuning.startS - startS + n / tuning.rateHz;
      const position = Math.max(0, (timeS + leadS) / PATH_STEP_S);
      const step = Math.floor(position);
      const part = position - step;
      const insideS = Math.min(timeS, lengthS - timeS) + leadS;
      const ramp = insideS < rampS ? Math.sqrt(smoothStep(insideS / rampS - 0.5)) : 1;
      const sent = plutoSigns ? plutoSample(plutoSigns, timeS - carrierS, 1 / tuning.rateHz) : null;
      const amplitude =
        ramp *
        (sent?.gain ?? (timeS < carrierS ? carrierGain : 1)) *
        (gains[step] + part * (gains[step + 1] - gains[step]));
      const turns = (offsetHz + (driftHzPerS * timeS) / 2) * timeS;
      const wanderRad = phasesRad[step] + part * (phasesRad[step + 1] - phasesRad[step]);
      const angleRad =
        2 * Math.PI * (turns - Math.round(turns)) +
        phaseRad +
        wanderRad +
        (sent?.rad ?? modulationAt(timeS - carrierS));
      iq[2 * n] += amplitude * Math.cos(angleRad);
      iq[2 * n + 1] += amplitude * Math.sin(angleRad);
    }
  });
}

/** NASA's example message. */
export const EXAMPLE_HEX = "FFFE2F970E00800127299B1E21F600657969";

function fgbMessages(flags: SimulationFlags): string[] {
  const given = flags.hex?.filter((hex) => !isSecondGeneration(hex)) ?? [];
  const messages =
    given.length > 0 ? given : [asksForContent(flags) ? encodeStandardLocation(askedContent(flags)) : EXAMPLE_HEX];
  return messages.map((hex) => {
    const whole = hex.length === 22 || hex.length === 30 ? NORMAL_SYNC + hex : hex;
    return flags.selfTest ? SELF_TEST_SYNC + whole.slice(SELF_TEST_SYNC.length) : whole;
  });
}

const scale = (value: number | undefined, factor: number): number | undefined => value && value * factor;

export function simulateFgb(flags: SimulationFlags): Simulated {
  const { pluto, step, leak = pluto ? PLUTO_LEAK_DB : undefined, period = pluto ? PLUTO_PERIOD_S : undefined } = flags;
  if (pluto && [flags.bitRate, flags.deviation, flags.riseUs, step].some((flag) => flag !== undefined)) {
    throw new UsageError("--pluto is a whole waveform. Leave out --bit-rate, --deviation, --rise-us and --step.");
  }
  const impairments = {
    pluto,
    stepDb: step,
    bitRate: flags.bitRate,
    positiveRad: flags.deviation,
    negativeRad: flags.deviation,
    carrierS: scale(flags.carrierMs, 1e-3),
    riseS: scale(flags.riseUs, 1e-6),
    fadingDb: flags.fading,
    phaseNoiseRad: flags.phaseNoise,
  };
  return {
    name: "first-generation burst",
    channelsHz: [406_025_000, 406_028_000, 406_031_000, 406_037_000, 406_040_000, 406_049_000, 406_076_000],
    halfWidthHz: 2500,
    leakDbHz: leak === undefined ? undefined : flags.cn0 - leak,
    emitters: (frequencyHz) =>
      transmissions(fgbMessages(flags), { ...flags, period }).map((each) =>
        fgbBurst({ ...each, ...impairments, hex: each.message, frequencyHz }),
      ),
  };
}
