import type { RadioChange } from "../../radio/status.ts";
import type { HomerDetection } from "../../signals/homer/event.ts";
import { say } from "../say.ts";
import type { Describer } from "./description.ts";

export const homer: Describer<HomerDetection> = {
  plural: "homer.plural",
  describe: ({ state, heardT, outOfLimits }) => ({
    title: say("homer.title", { state }),
    tag: `HOMER ${state === "on" ? "PRESENT  first" : "CEASED  last"} heard at ${heardT.toFixed(1)} s`,
    lead: say("homer.moment", { state }),
    notes: [outOfLimits && say("homer.outOfLimits", { faults: outOfLimits })],
    counted: state === "on" ? (count) => say("homer.counted", { count }) : undefined,
  }),
};

export const radio: Describer<RadioChange> = {
  plural: "radioChange.plural",
  describe: ({ state, detail }) => ({
    title: say("radioChange.title", { state }),
    tag: `RADIO ${state.toUpperCase()}`,
    notes: [say(detail)],
  }),
};
