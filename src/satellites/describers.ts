import { asBurst, type Downlink } from "../signals/sarp/event.ts";
import { describeBurst } from "../words/events/burst.ts";
import type { Describer } from "../words/events/description.ts";
import { say } from "../words/say.ts";
import type { CounterDated, DopplerSolved } from "./sightings/events.ts";
import { candidateWords, passWarnings, passWords } from "./views/doppler-words.ts";

const downlink: Describer<Downlink> = {
  plural: "downlink.plural",
  describe(message) {
    const { tag, facts, notes = [], ...burst } = describeBurst(asBurst(message));
    return {
      ...burst,
      tag: `SATELLITE  ${tag}`,
      facts: { ...facts, route: say("downlink.route", { live: message.live }) },
      notes: [say("downlink.tick", { tick: message.tick }), ...notes],
      counted: (count) => say("downlink.counted", { count }),
    };
  },
};

const counter: Describer<CounterDated> = {
  plural: "counter.plural",
  describe: ({ zero, referenceId }) => ({
    title: say("counter.title"),
    tag: "SATELLITE'S COUNTER",
    notes: [say("counter.read", { zero, reference: referenceId ?? "null" })],
  }),
};

const doppler: Describer<DopplerSolved> = {
  plural: "dopplerSolved.plural",
  describe: ({ hexId, pass, reason }) => ({
    title: say("dopplerSolved.title"),
    tag: "DOPPLER",
    notes: pass
      ? [hexId, ...pass.candidates.map(candidateWords), passWords(pass), ...passWarnings(pass)]
      : [hexId, say("event.noPosition"), reason && say(reason)],
    counted: pass ? (count) => say("dopplerSolved.counted", { count }) : undefined,
  }),
};

export const SATELLITE_DESCRIBERS = { downlink, counter, doppler };
