import { Random } from "../../src/common/random.ts";
import { type Emitter, overlap } from "../../src/signals/simulator/scene.ts";

export interface ImpulseOptions {
  /** Any frequency in the band: impulses cover all of it. */
  frequencyHz: number;
  perS: number;
  /** Their mean power density, over that of the noise. */
  overNoiseDb: number;
  seed?: number;
}

/** Ignition noise: clicks one sample long, at random times and phases. */
export function impulses({ frequencyHz, perS, overNoiseDb, seed = 1 }: ImpulseOptions): Emitter {
  return {
    startS: 0,
    endS: Infinity,
    frequencyHz,
    addTo(iq, tuning) {
      const [from, to] = overlap(iq, tuning, 0, Infinity);
      const amplitude = tuning.rateHz * Math.sqrt(10 ** (overNoiseDb / 10) / perS);
      const endS = tuning.startS + to / tuning.rateHz;
      // One click falls anywhere in each period, drawn from the period's number so that any block can be rendered.
      for (let period = Math.floor(tuning.startS * perS); period < endS * perS; period++) {
        const random = new Random(seed + 7919 * period);
        const n = Math.floor(((period + random.uniform()) / perS - tuning.startS) * tuning.rateHz);
        if (n < from || n >= to) continue;
        const phaseRad = random.uniform(0, 2 * Math.PI);
        iq[2 * n] += amplitude * Math.cos(phaseRad);
        iq[2 * n + 1] += amplitude * Math.sin(phaseRad);
      }
    },
  };
}
