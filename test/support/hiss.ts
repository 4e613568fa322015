import { fromDb } from "../../src/common/numbers.ts";
import { Random } from "../../src/common/random.ts";
import { emitter } from "../../src/signals/simulator/scene.ts";

const REACH = 6;
const STEPS = 32;
const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const PULSE = Float32Array.from({ length: 2 * REACH * STEPS + 1 }, (_, at) => {
  const x = at / STEPS - REACH;
  return sinc(x) * Math.cos((Math.PI * x) / (2 * REACH)) ** 2;
});

/** Gaussian noise that raises the floor by `riseDb` over `widthHz`, and nowhere else. */
export function hiss({ frequencyHz, widthHz, riseDb, startS = 0, endS = Infinity }) {
  const random = new Random(widthHz);
  const rms = Math.sqrt(((fromDb(riseDb) - 1) * widthHz) / 2);
  const draws = Float32Array.from({ length: 2 * 100_003 }, () => rms * random.gaussian());
  return emitter(frequencyHz, startS, endS, (iq, tuning, from, to) => {
    for (let n = from; n < to; n++) {
      const t = tuning.startS + n / tuning.rateHz;
      const [first, step] = [Math.floor(t * widthHz), Math.round(STEPS * (1 - ((t * widthHz) % 1)))];
      let [i, q] = [0, 0];
      for (let tap = 0; tap < 2 * REACH; tap++) {
        const at = (2 * (first + tap)) % draws.length;
        i += draws[at] * PULSE[tap * STEPS + step];
        q += draws[at + 1] * PULSE[tap * STEPS + step];
      }
      const rad = 2 * Math.PI * (((frequencyHz - tuning.centerHz) * t) % 1);
      iq[2 * n] += i * Math.cos(rad) - q * Math.sin(rad);
      iq[2 * n + 1] += i * Math.sin(rad) + q * Math.cos(rad);
    }
  });
}
