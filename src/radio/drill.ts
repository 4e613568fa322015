import { coded } from "../common/coded.ts";
import { bytesOf } from "../dsp/samples.ts";
import { scenarioNamed } from "../signals/simulator/scenarios.ts";
import { Scene } from "../signals/simulator/scene.ts";
import { emittersDuring } from "../signals/simulator/staging.ts";
import type { Feed, Radio, RadioContext, RadioSink } from "./radio.ts";
import type { DrillSpec } from "./spec.ts";

const BLOCK_S = 0.025;
// Each band lies just above 0 Hz, in as few samples as will hold it.
const RATE_OVER_WIDTH = 2.4;
const RATE_STEP_HZ = 64_000;
// A machine that was asleep skips ahead instead of catching up.
const MOST_BEHIND_S = 60;
// A scenario may go on for ever, so its bursts are made for this long at a time.
const STAGED_S = 10;

/** A scenario, generated as if each band had a dongle of its own. Noise goes on after it. */
export class Drill implements Radio {
  private timer: Timer | undefined;

  constructor(
    private readonly context: RadioContext,
    private readonly spec: DrillSpec,
  ) {}

  async open(sink: RadioSink): Promise<Feed> {
    const { bands, nowS } = this.context;
    const scenario = scenarioNamed(this.spec.scenario ?? "trial");
    const scene = new Scene({ emitters: [] });
    const streams = bands.map(({ lowHz, highHz }) => {
      const rateHz = RATE_STEP_HZ * Math.ceil((RATE_OVER_WIDTH * (highHz - lowHz)) / RATE_STEP_HZ);
      return { rateHz, centerHz: lowHz - rateHz / 32, iq: new Float32Array(2 * Math.round(BLOCK_S * rateHz)) };
    });
    let index = 0;
    let stagedToS = 0;
    this.timer = setInterval(() => {
      const dueCount = Math.floor(nowS() / BLOCK_S);
      index = Math.max(index, dueCount - MOST_BEHIND_S / BLOCK_S);
      for (; index < dueCount && !sink.backlogged(); index++) {
        if ((index + 1) * BLOCK_S > stagedToS) {
          stagedToS = index * BLOCK_S + STAGED_S;
          scene.emitters.splice(0, Infinity, ...emittersDuring(scenario, this.spec.site, index * BLOCK_S, stagedToS));
        }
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
