import { coded } from "../common/coded.ts";
import { bytesOf } from "../dsp/samples.ts";
import { exerciseEmitters } from "../signals/simulator/exercise.ts";
import { practiceEmitters } from "../signals/simulator/practice.ts";
import { Scene } from "../signals/simulator/scene.ts";
import type { Feed, Radio, RadioContext, RadioSink } from "./radio.ts";

const BLOCK_S = 0.025;
// Each band lies just above 0 Hz, in as few samples as will hold it.
const RATE_OVER_WIDTH = 2.4;
const RATE_STEP_HZ = 64_000;
// A machine that was asleep skips ahead instead of catching up.
const MOST_BEHIND_S = 60;
// Leaves room under full scale for the beacon at its closest.
const HUNT_NOISE_RMS = 0.002;

/** The exercise or the hunt, generated as if each band had a dongle of its own. Noise goes on after the exercise. */
export class Drill implements Radio {
  private timer: Timer | undefined;

  constructor(
    private readonly context: RadioContext,
    private readonly hunt = false,
  ) {}

  async open(sink: RadioSink): Promise<Feed> {
    const { bands, nowS, practiceDbHz } = this.context;
    const scene = new Scene(this.hunt ? { emitters: [], noiseRms: HUNT_NOISE_RMS } : { emitters: exerciseEmitters() });
    const homerHz = bands.find(({ traffic }) => traffic === "steady")?.channels.at(-1)?.centerHz ?? 0;
    const streams = bands.map(({ lowHz, highHz }) => {
      const rateHz = RATE_STEP_HZ * Math.ceil((RATE_OVER_WIDTH * (highHz - lowHz)) / RATE_STEP_HZ);
      return { rateHz, centerHz: lowHz - rateHz / 32, iq: new Float32Array(2 * Math.round(BLOCK_S * rateHz)) };
    });
    let index = 0;
    this.timer = setInterval(() => {
      const dueCount = Math.floor(nowS() / BLOCK_S);
      index = Math.max(index, dueCount - MOST_BEHIND_S / BLOCK_S);
      for (; index < dueCount && !sink.backlogged(); index++) {
        const cn0DbHz = practiceDbHz?.() ?? null;
        if (cn0DbHz !== null)
          scene.emitters.splice(0, Infinity, ...practiceEmitters(homerHz, cn0DbHz, index * BLOCK_S));
        for (const { iq, rateHz, centerHz } of streams) {
          const tuning = { startS: index * BLOCK_S, rateHz, centerHz };
          sink.block({ kind: "iq", bytes: bytesOf(scene.render(iq, tuning)), format: "cf32", ...tuning });
        }
      }
    }, 1000 * BLOCK_S);
    return { kind: "feed", description: coded("radio.drill"), bands: bands.map(({ name }) => name) };
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
  }
}
