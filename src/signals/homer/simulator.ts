import { fromDb } from "../../common/numbers.ts";
import { FIRST_S, type Simulated, type SimulationFlags } from "../simulator/flags.ts";
import { amplitudeFor, type Emitter, emitter, type Tuning } from "../simulator/scene.ts";

export interface HomerToneOptions {
  frequencyHz: number;
  /** Of carrier and sidebands together, while the transmitter is on. */
  cn0DbHz: number;
  startS?: number;
  endS?: number;
  direction?: "up" | "down";
  sweepsPerS?: number;
  lowHz?: number;
  highHz?: number;
  /** A curved sweep is exponential, as an analogue oscillator's is. */
  curve?: "straight" | "curved";
  wave?: "rectangular" | "sine";
  /** The high share of each cycle of a rectangular wave. */
  duty?: number;
  /** (peak − trough) / (peak + trough) of the envelope. */
  depth?: number;
  /** The level swings this far either way, `fadingHz` times a second. */
  fadingDb?: number;
  fadingHz?: number;
  driftHzPerS?: number;
  /** The transmitter runs for `onS`, rests for `offS`, and starts its sweep afresh. */
  onS?: number;
  offS?: number;
  /** Spans of silence, from and to, such as those for 406 MHz bursts. */
  pausesS?: readonly (readonly [number, number])[];
}

const DEFAULTS = {
  startS: 0,
  endS: Infinity,
  direction: "down",
  sweepsPerS: 3,
  lowHz: 400,
  highHz: 1400,
  curve: "straight",
  wave: "rectangular",
  duty: 0.37,
  depth: 1,
  fadingDb: 0,
  fadingHz: 0.4,
  driftHzPerS: 0,
  onS: Infinity,
  offS: 0,
  pausesS: [],
} as const;

type HomerShape = Required<HomerToneOptions>;

// Pitch, level and carrier frequency are held for this long: the tone's phase then errs by under 0.001 cycle.
const STEP_S = 0.0005;

/** Cycles of the tone since the sweeping began. */
function toneCycles({ direction, sweepsPerS, lowHz, highHz, curve }: HomerShape, sinceS: number): number {
  const [fromHz, toHz] = direction === "up" ? [lowHz, highHz] : [highHz, lowHz];
  const growth = Math.log(toHz / fromHz);
  const within = (share: number): number =>
    curve === "curved" && growth !== 0
      ? (fromHz * Math.expm1(growth * share)) / growth
      : share * (fromHz + ((toHz - fromHz) * share) / 2);
  const sweeps = sinceS * sweepsPerS;
  return (Math.floor(sweeps) * within(1) + within(sweeps - Math.floor(sweeps))) / sweepsPerS;
}

function meanPower({ wave, duty, depth }: HomerShape): number {
  return wave === "sine" ? 1 + depth ** 2 / 2 : duty * (1 + depth) ** 2 + (1 - duty) * (1 - depth) ** 2;
}

/** Adds samples `from` to `to`. */
function addStep(homer: HomerShape, iq: Float32Array, from: number, to: number, tuning: Tuning): void {
  const { rateHz } = tuning;
  const sinceS = Math.max(0, tuning.startS + from / rateHz - homer.startS);
  const offsetHz = homer.frequencyHz - tuning.centerHz;
  const { duty, depth, driftHzPerS } = homer;
  const runS = sinceS % (homer.onS + homer.offS);
  const timeS = homer.startS + sinceS;
  if (runS >= homer.onS || homer.pausesS.some(([fromS, toS]) => timeS >= fromS && timeS < toS)) return;
  const cycles = toneCycles(homer, runS);
  const cycleStep = (toneCycles(homer, runS + (to - from) / rateHz) - cycles) / (to - from);
  const fading = fromDb(homer.fadingDb * Math.sin(2 * Math.PI * homer.fadingHz * sinceS));
  const amplitude = amplitudeFor(homer.cn0DbHz) * Math.sqrt(fading / meanPower(homer));
  const phaseRad = 2 * Math.PI * sinceS * (offsetHz + (driftHzPerS * sinceS) / 2);
  const stepRad = (2 * Math.PI * (offsetHz + driftHzPerS * sinceS)) / rateHz;
  const stepCos = Math.cos(stepRad);
  const stepSin = Math.sin(stepRad);
  const sine = homer.wave === "sine";
  let i = amplitude * Math.cos(phaseRad);
  let q = amplitude * Math.sin(phaseRad);
  let cycle = cycles - Math.floor(cycles);
  let wave = Math.sin(2 * Math.PI * cycle);
  let previous = Math.sin(2 * Math.PI * (cycle - cycleStep));
  const recurrence = 2 * Math.cos(2 * Math.PI * cycleStep);
  for (let n = from; n < to; n++) {
    let envelope = 1 + depth * wave;
    if (sine) {
      const next = recurrence * wave - previous;
      previous = wave;
      wave = next;
    } else {
      // An edge inside a sample counts in proportion, which keeps the harmonics' aliases down.
      const end = cycle + cycleStep;
      let high = cycle < duty ? 1 : 0;
      if (end > duty && cycle < duty) high = (duty - cycle) / cycleStep;
      else if (end >= 1) high = (end - 1) / cycleStep;
      envelope = 1 + depth * (2 * high - 1);
      cycle = end >= 1 ? end - 1 : end;
    }
    iq[2 * n] += envelope * i;
    iq[2 * n + 1] += envelope * q;
    const nextI = i * stepCos - q * stepSin;
    q = i * stepSin + q * stepCos;
    i = nextI;
  }
}

/** A swept-tone homer: a carrier, amplitude-modulated by a tone that sweeps one way and flies back. */
export function homerTone(options: HomerToneOptions): Emitter {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const homer: HomerShape = { ...options, ...DEFAULTS, ...Object.fromEntries(given) };
  return emitter(homer.frequencyHz, homer.startS, homer.endS, (iq, tuning, from, to) => {
    const length = Math.ceil(STEP_S * tuning.rateHz);
    for (let n = from; n < to; n += length) addStep(homer, iq, n, Math.min(to, n + length), tuning);
  });
}

export function simulateHomer(flags: SimulationFlags): Simulated {
  const { at: startS = FIRST_S, until: endS, sweep: direction, sweepRate: sweepsPerS, wave, cn0: cn0DbHz } = flags;
  const { fading: fadingDb, drift: driftHzPerS } = flags;
  const chosen = { startS, endS, direction, sweepsPerS, wave, cn0DbHz, fadingDb, driftHzPerS };
  return {
    name: "homer",
    channelsHz: [121_650_000, 121_500_000, 121_775_000, 243_000_000],
    tailS: 10,
    halfWidthHz: 2500,
    emitters: (frequencyHz) => [homerTone({ ...chosen, frequencyHz, curve: flags.curved ? "curved" : "straight" })],
  };
}
