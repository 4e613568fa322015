// The gate of the second generation's search, alone.

import { SEARCH_STEP } from "../../src/signals/sarsat/sgb/decoder/code-search.ts";
import { EnergyGate } from "../../src/signals/sarsat/sgb/decoder/energy-gate.ts";
import { LEAST_RISE } from "../../src/signals/sarsat/sgb/decoder/search-plan.ts";
import { WORK_RATE_HZ } from "../../src/signals/sarsat/sgb/decoder/timing.ts";
import { sgbBurst } from "../../src/signals/sarsat/sgb/simulator.ts";
import { carrier, Scene } from "../../src/signals/simulator/scene.ts";
import { anyAlert } from "./sgb-sea.ts";
import { SGB_HZ } from "./sgb-trial.ts";

const RATE_HZ = 204_800;
const BLOCK_S = 0.02;
const ROUND_S = 6;

/** What else is on the air, and the receiver's gain in dB. */
export const NOISES = {
  "steady noise": {},
  "a gain that drifts by 1 dB": { gainDb: (timeS) => Math.sin(0.4 * timeS) },
  "a gain that steps by 0.3 dB": { gainDb: (timeS) => 0.3 * (Math.floor(timeS / 17) % 2) },
  "two carriers of 60 dB-Hz": {
    others: [-9000, 47_000].map((hz) => carrier({ frequencyHz: SGB_HZ + hz, cn0DbHz: 60 })),
  },
};

/** The shares of bursts that it passes, and of the quiet between them. */
export function gateTrial(random, cn0DbHz, count, { others = [], gainDb = () => 0 } = {}) {
  const bursts = Array.from({ length: count }, (_, index) => ({
    ...anyAlert(random, cn0DbHz),
    startS: ROUND_S * (index + 2) + random.uniform(0, 0.4),
  }));
  const scene = new Scene({ emitters: [...bursts.map(sgbBurst), ...others], seed: random.bits() });
  const gate = new EnergyGate(RATE_HZ);
  const iq = new Float32Array(2 * BLOCK_S * RATE_HZ);
  let block = 0;
  const opens = (fromS) => {
    for (; block * BLOCK_S < fromS + 1.45; block++) {
      scene.noiseRms = 0.04 * 10 ** (gainDb(block * BLOCK_S) / 20);
      const startS = block * BLOCK_S;
      gate.push(scene.render(iq, { startS, rateHz: RATE_HZ, centerHz: SGB_HZ }), startS * WORK_RATE_HZ);
    }
    return Number(gate.rise(fromS * WORK_RATE_HZ, fromS * WORK_RATE_HZ + SEARCH_STEP) >= LEAST_RISE);
  };
  const shares = { bursts: 0, quiet: 0 };
  for (const { startS } of bursts) {
    const roundS = Math.floor(startS);
    shares.bursts += opens(roundS) / count;
    gate.forget(startS * WORK_RATE_HZ);
    for (const laterS of [1.5, 3, 4.5]) shares.quiet += opens(roundS + laterS) / (3 * count);
  }
  return shares;
}
