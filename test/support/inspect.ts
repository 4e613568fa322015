import { Decoder } from "../../src/decoder/decoder.ts";
import { bytesOf, quantize } from "../../src/dsp/samples.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/settings.ts";
import { fgbBurst } from "../../src/signals/sarsat/fgb/simulator.ts";
import { Scene } from "../../src/signals/simulator/scene.ts";
import { modulated, unbroken } from "./homers.ts";

export const NASA_HEX = "FFFE2F970E00800127299B1E21F600657969";
export const SHORT_HEX = "FFFE2F4C972107FA007CEA520F50";

/** How right each figure must be at 75 dB-Hz and 250 kS/s. */
export const TARGETS = {
  frequencyHz: 1,
  bitRate: 0.05,
  carrierMs: 0.3,
  burstMs: 0.5,
  phasePositiveRad: 0.02,
  phaseNegativeRad: 0.02,
  riseUs: 20,
  fallUs: 20,
};

/** Each goes from 0 to 1 as x does, and passes 10 % and 90 % where stated. */
const SHAPES = {
  linear: { at: (x) => x, tenth: 0.1 },
  cosine: { at: (x) => (1 - Math.cos(Math.PI * x)) / 2, tenth: Math.acos(0.8) / Math.PI },
};

/**
 * A burst written straight from T.001, sharing no code with the simulator: the phase is a sum of steps, and the
 * amplitude (not the power) ramps. `startS` and the end of the last bit are the 90 % power points.
 */
export function plainBurst(burst) {
  const { hex, startS, carrierS, bitRate, positiveRad, negativeRad, riseS, fallS, symmetry, rampS } = burst;
  const { at, tenth } = SHAPES[burst.shape];
  const eased = (x) => at(Math.min(1, Math.max(0, x)));
  const bits = [...hex].flatMap((digit) => [...Number.parseInt(digit, 16).toString(2).padStart(4, "0")]);
  const halves = bits.flatMap((bit) => (bit === "1" ? [positiveRad, -negativeRad] : [-negativeRad, positiveRad]));
  const halfS = 0.5 / bitRate;
  const endS = startS + carrierS + halves.length * halfS;
  let ninety = 0;
  while (at(ninety) ** 2 < 0.9) ninety += 1e-4;
  return modulated({
    ...burst,
    envelope: (t) => eased(ninety + Math.min(t - startS, endS - t) / rampS),
    phaseRad(t) {
      const half = Math.min(halves.length - 1, Math.round((t - startS - carrierS) / halfS));
      if (half < 0) return 0;
      const before = halves[half - 1] ?? 0;
      const rising = halves[half] > before;
      const edgeS = startS + carrierS + half * halfS + (half > 0 ? ((rising ? -1 : 1) * symmetry * halfS) / 2 : 0);
      return before + (halves[half] - before) * eased(0.5 + ((t - edgeS) * (1 - 2 * tenth)) / (rising ? riseS : fallS));
    },
  });
}

/** A burst from anywhere within the limits: its emitter, and the true value of each figure. */
export function anyBurst(random, overrides = {}) {
  const riseS = random.uniform(50e-6, 250e-6);
  const burst = {
    hex: random.pick([NASA_HEX, SHORT_HEX]),
    frequencyHz: random.uniform(406_020_000, 406_080_000),
    cn0DbHz: 75,
    startS: random.uniform(0.1, 0.2),
    carrierS: random.uniform(0.1584, 0.1616),
    bitRate: random.uniform(396, 404),
    positiveRad: random.uniform(1, 1.2),
    negativeRad: random.uniform(1, 1.2),
    riseS,
    fallS: riseS * random.uniform(0.9, 1.1),
    symmetry: random.uniform(0, 0.05),
    rampS: random.uniform(0.0001, 0.005),
    shape: random.pick(["linear", "cosine", "simulator"]),
    ...overrides,
  };
  const truth = {
    frequencyHz: burst.frequencyHz,
    bitRate: burst.bitRate,
    carrierMs: 1000 * burst.carrierS,
    burstMs: 1000 * (burst.carrierS + (4 * burst.hex.length) / burst.bitRate),
    phasePositiveRad: burst.positiveRad,
    phaseNegativeRad: -burst.negativeRad,
    riseUs: 1e6 * burst.riseS,
    fallUs: 1e6 * burst.fallS,
    symmetry: burst.symmetry,
  };
  return {
    truth,
    emitter: burst.shape === "simulator" ? fgbBurst({ ...burst, powerRiseS: burst.rampS }) : plainBurst(burst),
  };
}

/** Plays emitters through the whole decoder. Returns what it reported, and the homers still on at the end. */
export function inspect(emitters, options = {}) {
  const {
    rateHz = 250_000,
    centerHz = 406_050_000,
    lengthS = 1,
    seed = 1,
    signals = ["fgb"],
    format,
    noiseRms,
  } = options;
  const detections = [];
  const decoder = new Decoder({
    measure: true,
    settings: { ...DEFAULT_SETTINGS, signals },
    onDetection: (each) => detections.push(each),
  });
  const scene = new Scene({ emitters, seed, noiseRms });
  for (const [startS, spanS] of options.spans ?? unbroken(0, lengthS)) {
    const iq = scene.render(new Float32Array(2 * Math.round(spanS * rateHz)), { startS, rateHz, centerHz });
    const bytes = format ? quantize(iq, format) : bytesOf(iq);
    decoder.push({ kind: "iq", bytes, format: format ?? "cf32", startS, rateHz, centerHz });
  }
  decoder.finish();
  return { detections, homers: decoder.homers() };
}

/** The true value of each figure of a `homerTone`. */
export function homerTruth({ frequencyHz, lowHz, highHz, sweepsPerS, depth, duty, wave }) {
  return {
    frequencyHz,
    sweepLowHz: lowHz,
    sweepHighHz: highHz,
    sweepRangeHz: highHz - lowHz,
    sweepsPerS,
    depthPercent: 100 * depth,
    toneDutyPercent: wave === "sine" ? 50 : 100 * duty,
  };
}
