import { verbatim } from "../../src/common/coded.ts";
import { newsOfDetection, newsOfHomers } from "../../src/decoder/cues.ts";
import { Decoder } from "../../src/decoder/decoder.ts";
import { Radios } from "../../src/radio/radios.ts";
import { parseRadioSpec } from "../../src/radio/spec.ts";
import { centerOf, planTunings } from "../../src/radio/tuning-plan.ts";
import { SimulatedTuner } from "./simulated-tuner.ts";

const TICK_S = 0.25;

/** For `openCase({ receive })`: the real radios and decoders over one simulated tuner, in one thread and in its time. */
export const simulatedReceiver = (tunerOptions) => (options, clock) => {
  const { settings, onReport, onStatus, onYardsticks } = options;
  const decoder = new Decoder({
    settings,
    onDetection: (detection) => {
      onReport(detection);
      const cue = newsOfDetection(detection, decoder.bands);
      if (cue) radios.expectations.take(cue);
    },
  });
  const { bands } = decoder;
  const plan = planTunings(bands);
  const tuner = new SimulatedTuner([], plan, centerOf(plan, bands[0]), {
    description: verbatim("Simulated"),
    reachesBroadcasts: true,
    openS: 0,
    ...tunerOptions,
  });
  let [sink, tuned, tickS] = [null, null, 0];
  const open = async (given) => {
    sink = given;
    return tuner;
  };
  const radios = new Radios({
    specs: [parseRadioSpec("rtlsdr:0")],
    context: { settings, bands, nowS: () => tuner.nowS },
    queue: { fullShare: 0, putBlock: (block) => decoder.push(block) ?? true },
    createRadio: () => ({ open, close: async () => {} }),
    yardsticks: options.yardsticks ?? {},
    onLearned: ({ yardsticks }) => onYardsticks(yardsticks),
    onChange: onReport,
    onStatus: (status) => {
      tuned = status;
    },
  });
  clearInterval(radios.timer);
  const [slot] = radios.slots;
  return {
    tuner,
    /** Goes on to the next status. The station's clock moves as far. */
    async tick() {
      const clockAtZeroS = clock.nowS - tuner.nowS;
      for (tickS += TICK_S; tuner.nowS < tickS; clock.nowS = clockAtZeroS + tuner.nowS) {
        await null;
        const wakeS = slot.session?.wakeS > tuner.nowS ? slot.session.wakeS : Infinity;
        tuner.nowS = Math.max(tuner.nowS, Math.min(tuner.nextBlockS, wakeS));
        while (tuner.nextBlockS <= tuner.nowS) sink.stream(...tuner.delivery());
        slot.session?.steer();
      }
      radios.tick();
      radios.expectations.take(newsOfHomers(decoder));
      onStatus({ t: tuner.nowS, ...tuned, homers: decoder.homers(), carriers: decoder.carriers(), rejections: {} });
    },
    hearing: (wish) => radios.grant(wish),
    hold: (band) => radios.hold(band),
    wantSpectra() {},
    lockOn() {},
    stop: () => radios.stop(),
  };
};
