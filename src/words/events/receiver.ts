import type { RadioChange } from "../../radio/status.ts";
import type { CarrierDetection } from "../../signals/carrier.ts";
import type { HomerDetection } from "../../signals/homer/event.ts";
import { dateAndTime } from "../format.ts";
import { say } from "../say.ts";
import type { Describer } from "./description.ts";

export const homer: Describer<HomerDetection> = {
  plural: "homer.plural",
  describe: ({ state, heardT, outOfLimits, resumed, stoppedAfter: after }) => ({
    title: resumed ? say("homerEnd.resumed") : say("homer.title", { state }),
    tag: `HOMER ${state === "on" ? "PRESENT  first heard at" : after === undefined ? "CEASED  last heard at" : "CEASED  gone by"} ${heardT.toFixed(1)} s`,
    lead:
      after !== undefined
        ? say("homerEnd.lead", { after: after ? dateAndTime(after) : "null" })
        : resumed
          ? say("homerEnd.resumedLead")
          : say("homer.moment", { state }),
    notes: [outOfLimits && say("homer.outOfLimits", { faults: outOfLimits })],
    counted: state === "on" && !resumed ? (count) => say("homer.counted", { count }) : undefined,
  }),
};

export const carrier: Describer<CarrierDetection> = {
  plural: "carrier.plural",
  describe: ({ state }) => ({
    title: say("carrier.title", { state }),
    tag: state === "on" ? "CARRIER, NO SWEEP" : "CARRIER CEASED",
    notes: [state === "on" && say("carrier.hint")],
    counted: state === "on" ? (count) => say("carrier.counted", { count }) : undefined,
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
