// Homers as analogue circuits make them. They share no code with the simulator or the decoder.
import { Random } from "../../src/common/random.ts";
import { modulated } from "./homers.ts";

const STEP_S = 0.0005;
const LONGEST_S = 60;
/** From 0 at the start of a sweep to 1 at its end. */
const CURVES = {
  straight: (share) => share,
  // The real ELT in the shared recordings follows this.
  discharging: (share) => Math.expm1(-3 * share) / Math.expm1(-3),
  eased: (share) => Math.expm1(-share) / Math.expm1(-1),
};

/** The tone's cycles at each step. Each sweep's length is off by `jitter`, and its last `flyback` is the way back. */
function cycleTable({ fromHz, toHz, sweepsPerS, curve, jitter, flyback }, lengthS, random) {
  const cycles = new Float64Array(Math.ceil(lengthS / STEP_S) + 2);
  for (let step = 1, place = random.uniform(), perS = sweepsPerS; step < cycles.length; step++) {
    place += perS * STEP_S;
    if (place >= 1) [place, perS] = [place - 1, sweepsPerS * (1 + jitter * random.uniform(-1, 1))];
    const height = place < 1 - flyback ? CURVES[curve](place / (1 - flyback)) : (1 - place) / flyback;
    cycles[step] = cycles[step - 1] + (fromHz + (toHz - fromHz) * height) * STEP_S;
  }
  return cycles;
}

/**
 * A transmitter keyed by a swept tone, drawn from the legal range but for the options given. One that `restarts` has a
 * new phase in each cycle of the tone, and so no carrier; `pullHz` is how far its frequency slides within a pulse.
 */
export function wornHomer(random, options) {
  const spanHz = random.uniform(700, 1300);
  const lowHz = random.uniform(300, 1600 - spanHz);
  const [fromHz, toHz] = random.below(3) ? [lowHz + spanHz, lowHz] : [lowHz, lowHz + spanHz];
  const homer = {
    ...{ fromHz, toHz, sweepsPerS: random.uniform(2, 4), curve: random.pick(Object.keys(CURVES)) },
    ...{ duty: random.uniform(0.33, 0.55), flyback: random.pick([0, 0.02, 0.05]), jitter: 0, pullHz: 0 },
    ...{ startS: 0, endS: LONGEST_S, restarts: false },
    ...options,
  };
  const { startS, endS, duty, pullHz } = homer;
  const table = cycleTable(homer, endS - startS, random);
  const phases = new Random(random.bits());
  const phasesRad = Float32Array.from({ length: 8191 }, () => phases.uniform(0, 2 * Math.PI));
  const cyclesAt = (t) => {
    const at = (t - startS) / STEP_S;
    const step = Math.floor(at);
    return table[step] + (at - step) * (table[step + 1] - table[step]);
  };
  const envelope = (t) => (cyclesAt(t) % 1 < duty ? Math.sqrt(1 / duty) : 0);
  const phaseRad = (t) => {
    const cycles = cyclesAt(t) || 0;
    const pulseS = (duty * STEP_S) / (cyclesAt(t + STEP_S) - cycles || 1);
    const share = (cycles % 1) / duty;
    return phasesRad[Math.floor(cycles) % phasesRad.length] + Math.PI * pullHz * pulseS * (share - 0.5) ** 2;
  };
  return { ...modulated({ ...homer, envelope, ...(homer.restarts && { phaseRad }) }), startS, endS };
}

/** A flat battery slows the sweep and narrows it. */
export function dyingHomer(random, options) {
  return wornHomer(random, { fromHz: 900, toHz: 350, sweepsPerS: random.uniform(1.1, 1.4), ...options });
}
